using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>
/// A compartment, species, parameter, stoichiometry or reaction, with all that the document says about its value. Its formulas
/// are not linked yet.
/// </summary>
internal sealed class SbmlQuantity(string id, Element element)
{
    /// <summary>Its identifier. A local parameter has its reaction's before it, as in reaction1.k.</summary>
    public string Id { get; } = id;

    public Element Element { get; } = element;

    /// <summary>For a species, its compartment. Null in a compartment that has no size, where there are only amounts.</summary>
    public SbmlQuantity? Compartment { get; set; }

    /// <summary>An assignment rule, or a reaction's kinetic law.</summary>
    public Stated? Rule { get; set; }

    public Stated? RateRule { get; set; }

    public Stated? InitialAssignment { get; set; }

    /// <summary>For a species, what each reaction adds to its amount in a unit of time.</summary>
    public List<Expression> Fluxes { get; } = [];

    public bool IsSetByEvent { get; set; }

    /// <summary>Whether its assignment rule uses, however indirectly, something that an event sets.</summary>
    public bool FollowsEvent { get; set; }

    public bool IsSpecies => Element.Name == "species";

    /// <summary>Whether its identifier means a concentration in formulas, rules and assignments.</summary>
    public bool MeansConcentration => Compartment is not null && Element.Flag("hasOnlySubstanceUnits") != true;

    /// <summary>
    /// A species is kept as an amount, which an event that resizes its compartment leaves alone. The exception is a concentration
    /// with a rate rule, where an assignment rule that no event affects gives the size: that may depend on the concentration.
    /// </summary>
    public bool IsKeptAsConcentration =>
        MeansConcentration && RateRule is not null && Compartment is { Rule: not null, FollowsEvent: false };

    /// <summary>The name of its variable or parameter.</summary>
    public string KeptName => IsKeptAsConcentration ? $"[{Id}]" : Id;

    /// <summary>What turns the value of its identifier into what is kept. Null where they are the same.</summary>
    public Expression? Scale => MeansConcentration && !IsKeptAsConcentration ? new Mention(Compartment!.Id) : null;
}

/// <summary>A formula, and the element that states it.</summary>
internal sealed record Stated(Expression Formula, Element Place);

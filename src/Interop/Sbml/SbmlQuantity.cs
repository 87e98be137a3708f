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
    /// A species' variable is usually its amount, because an event that resizes the compartment leaves the amount alone. It is
    /// the concentration only if that has a rate rule, and the size has an assignment rule that no event affects. Such a rule
    /// may use the concentration, which would be circular if the concentration were computed as amount over size.
    /// </summary>
    public bool IsKeptAsConcentration =>
        MeansConcentration && RateRule is not null && Compartment is { Rule: not null, FollowsEvent: false };

    /// <summary>The name of its variable or parameter.</summary>
    public string KeptName => IsKeptAsConcentration ? $"[{Id}]" : Id;

    /// <summary>The size of its compartment, if formulas mean its concentration but its variable is the amount.</summary>
    public Expression? Scale => MeansConcentration && !IsKeptAsConcentration ? new Mention(Compartment!.Id) : null;
}

/// <summary>A formula, and the element that states it.</summary>
internal sealed record Stated(Expression Formula, Element Place);

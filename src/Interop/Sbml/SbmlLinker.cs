using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>
/// Replaces each mention of a quantity by its variable, its parameter or its formula, which all its users then share.
/// </summary>
/// <param name="content">What the model states.</param>
/// <param name="leaves">The variable, parameter or number of each quantity that has a value and no assignment rule.</param>
internal sealed class SbmlLinker(SbmlContent content, Dictionary<SbmlQuantity, Expression> leaves)
{
    private readonly Dictionary<Mention, Expression> linked = [];

    /// <param name="formula">A formula as it was read.</param>
    /// <param name="place">Where it stands, for messages.</param>
    public Expression Link(Expression formula, Element place)
    {
        var meanings = new Dictionary<Mention, Expression>();
        IEnumerable<Mention> Unlinked(Expression user) => user.Nodes().OfType<Mention>().Where(used => !linked.ContainsKey(used));
        formula = WithRates(formula);
        foreach (var mention in Dependencies.Order(Unlinked(formula).ToList(), m => Unlinked(meanings[m] = Meaning(m)), Cycle))
        {
            linked[mention] = MathReader.Limited(PlaceOf(mention), Substituted(meanings[mention]));
        }

        return MathReader.Limited(place, Substituted(formula));
    }

    public Expression Link(SbmlQuantity quantity, Aspect aspect) => Link(new Mention(quantity.Id, aspect), quantity.Element);

    private static Expression Sum(List<Expression> fluxes)
    {
        const int LongestChain = 16;
        return fluxes.Count is 0 or > LongestChain
            ? MathOperators.Sum(fluxes)
            : fluxes.Aggregate((sum, flux) => flux is Negation(var loss) ? sum - loss : sum + flux);
    }

    private Element PlaceOf(Mention mention) => content.Quantities[mention.Id] is var quantity && mention.Aspect == Aspect.Value
        ? quantity.Rule?.Place ?? quantity.Element
        : quantity.RateRule?.Place ?? quantity.Element;

    private InputException Cycle(List<Mention> cycle) => PlaceOf(cycle[0]).Fault(
        "These quantities define one another, which makes an algebraic rule and is not supported: "
        + $"{Dependencies.Describe([.. cycle.Select(m => m.Aspect == Aspect.Value ? m.Id : $"rateOf({m.Id})").Distinct()])}.");

    private Expression Meaning(Mention mention)
    {
        var quantity = content.Quantities[mention.Id];
        return WithRates(mention.Aspect switch
        {
            Aspect.Value => Value(quantity),
            Aspect.Rate => Rate(quantity),
            _ => Equation(quantity),
        });
    }

    private Expression Value(SbmlQuantity quantity)
    {
        if (quantity.Rule is { } rule)
        {
            return rule.Formula;
        }

        var leaf = leaves.GetValueOrDefault(quantity)
            ?? throw quantity.Element.Fault($"{quantity.Element.Title} is used, and has no value or initial assignment.");
        return quantity.Scale is { } size ? leaf / size : leaf;
    }

    private Expression Rate(SbmlQuantity quantity)
    {
        if (quantity.RateRule is { } stated)
        {
            return stated.Formula;
        }

        var value = Value(quantity);
        return value.Nodes().OfType<Deferred>().FirstOrDefault() is { } deferred
            ? throw deferred.Place.Fault(
                $"The rate of '{quantity.Id}' is needed, and that of a delay or a rateOf is not supported.")
            : value.Derivative(leaf => leaf switch
            {
                Time => 1,
                Variable => new Mention(quantity.Id, Aspect.Equation),
                Mention other when !IsFixed(other) => other with { Aspect = Aspect.Rate },
                _ => (Expression)0,
            });
    }

    private Expression Equation(SbmlQuantity quantity)
    {
        if (quantity.RateRule is not { Formula: var rate })
        {
            return Sum(quantity.Fluxes);
        }

        // The rule gives the rate of a concentration, and the amount also grows with the compartment.
        return quantity.Scale is not Mention size ? rate
            : IsFixed(size) ? rate * size
            : rate * size + new Mention(quantity.Id) * (size with { Aspect = Aspect.Rate });
    }

    private bool IsFixed(Mention mention) => content.Quantities[mention.Id] is { Rule: null, RateRule: null, IsSpecies: false };

    private Expression WithRates(Expression formula) => Formulas.Rewrite([formula], node => node switch
    {
        // Nothing moves before the start, which a delay can look back to.
        Deferred(_, [Mention { Aspect: Aspect.Value } target]) => content.HasDelays
            ? Switches.If(Expression.Time >= 0, target with { Aspect = Aspect.Rate }, 0)
            : target with { Aspect = Aspect.Rate },
        Deferred(var place, [_]) => throw place.Fault("The symbol rateOf takes the identifier of a quantity, and not a formula."),
        _ => node,
    })[0];

    private Expression Substituted(Expression formula) => Formulas.Rewrite([formula], node => node switch
    {
        Mention mention => linked[mention],
        Deferred(_, [var value, Number(0)]) => value,
        Deferred(_, [var value, { Kind: FormulaKind.Constant } lag]) => value.Earlier(lag),
        Deferred(var place, _) =>
            throw place.Fault("The lag of this delay varies in time, and only constant lags are supported."),
        Relation(Comparator.Unequal, { IsCondition: true } condition, Number(0)) => condition,
        _ => node,
    })[0];
}

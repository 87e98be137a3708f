using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>The values of a model's parameters, the starts of its variables, and their pasts.</summary>
/// <remarks>An initial assignment holds at all times up to the start, so one that uses the time gives a past as well.</remarks>
internal sealed class SbmlStarts
{
    private readonly Dictionary<Expression, SbmlQuantity> owners;
    private readonly Dictionary<Expression, Expression> formulas;
    private readonly Dictionary<Expression, Expression> pasts = [];

    /// <param name="leaves">Each quantity's variable or parameter.</param>
    /// <param name="linker">What links their formulas.</param>
    public SbmlStarts(Dictionary<SbmlQuantity, Expression> leaves, SbmlLinker linker)
    {
        owners = leaves.Where(entry => entry.Value is not Number).ToDictionary(entry => entry.Value, entry => entry.Key);
        formulas = owners.ToDictionary(entry => entry.Key, entry => linker.Link(Stated(entry.Value)!, PlaceOf(entry.Value)));
        CancelSizes();
        foreach (var leaf in Dependencies.Order(owners.Keys, Uses, Cycle))
        {
            var past = formulas[leaf].ReplaceLeaves(used => used switch
            {
                Variable => PastOf(used),
                Delayed(var index, var lag) => PastOf(new Variable(index)).ReplaceLeaves(t => t is Time ? t - lag : t),
                _ => used,
            });
            if (leaf is Variable && past.Nodes().Contains(Expression.Time))
            {
                pasts[leaf] = MathReader.Limited(PlaceOf(owners[leaf]), past);
            }

            // The start follows the other starts, and not their formulas, so that they can be set.
            formulas[leaf] = (formulas[leaf].Kind == FormulaKind.WithDelays ? past : formulas[leaf])
                .ReplaceLeaves(used => used is Time ? 0 : used);
        }
    }

    /// <summary>The first value of a quantity's variable or parameter, not yet linked. Null if none is stated.</summary>
    public static Expression? Stated(SbmlQuantity quantity)
    {
        var (element, size) = (quantity.Element, quantity.Compartment is { } home ? new Mention(home.Id) : null);
        if (quantity.InitialAssignment is { Formula: var assigned })
        {
            return quantity.Scale is null ? assigned : assigned * quantity.Scale;
        }

        return (element.Name, element.Number("initialAmount"), element.Number("initialConcentration")) switch
        {
            ("species", { }, { }) => throw element.Fault($"{element.Title} has both an initial amount and a concentration."),
            ("species", { } amount, _) => quantity.IsKeptAsConcentration ? amount / size! : amount,
            ("species", _, { } concentration) =>
                quantity.IsKeptAsConcentration || size is null ? concentration : concentration * size,
            ("compartment", _, _) => element.Number("size") ?? 1,
            ("speciesReference", _, _) => element.Number("stoichiometry") ?? 1,
            _ => element.Number("value") is { } value ? new Number(value) : null,
        };
    }

    public static Element PlaceOf(SbmlQuantity quantity) => quantity.InitialAssignment?.Place ?? quantity.Element;

    public Quantity QuantityOf(Expression leaf) => formulas[leaf] is Number(var value)
        ? new(owners[leaf].KeptName, value)
        : new(owners[leaf].KeptName, 0) { Formula = formulas[leaf] };

    /// <summary>A variable before the start, in the form of <see cref="Model.History"/>.</summary>
    public Expression PastOf(Expression variable) => pasts.GetValueOrDefault(variable, variable);

    private IEnumerable<Expression> Uses(Expression leaf) => formulas[leaf].Nodes()
        .SelectMany(node => node is Delayed(var index, var lag) ? lag.Nodes().Append(new Variable(index)) : [node])
        .Where(owners.ContainsKey);

    private InputException Cycle(List<Expression> cycle) => PlaceOf(owners[cycle[0]]).Fault(
        $"These initial values depend on one another: {Dependencies.Describe(cycle.ConvertAll(leaf => owners[leaf].Id))}.");

    // A compartment's size may be assigned from the concentration of a species in it. That is no cycle, although the amount
    // depends on the size: where it seems to be one, (concentration * size) / size is replaced by the concentration.
    private void CancelSizes()
    {
        const int MostRounds = 20;
        for (var round = 0; round < MostRounds && FindCycle() is { } cycle; round++)
        {
            foreach (var leaf in cycle)
            {
                formulas[leaf] = Formulas.Rewrite(
                    [formulas[leaf]],
                    node => node is Binary(Operator.Divide, var amount, var size) && amount != leaf
                        && formulas.GetValueOrDefault(amount) is Binary(Operator.Multiply, var concentration, var same)
                        && same == size
                            ? concentration
                            : node)[0];
            }
        }
    }

    private List<Expression>? FindCycle()
    {
        List<Expression>? found = null;
        try
        {
            Dependencies.Order(owners.Keys, Uses, cycle => Cycle(found = cycle));
            return null;
        }
        catch (InputException)
        {
            return found;
        }
    }
}

namespace PopVerify.Models;

/// <summary>Gives a model other default values.</summary>
internal static class Settings
{
    /// <summary>The model with these values. What derives from them follows, unless it is set too.</summary>
    /// <param name="model">The model.</param>
    /// <param name="values">Formulas in numbers, each for a parameter or a start, or for either form of a species.</param>
    /// <param name="refuse">Makes the error for a reason.</param>
    public static Model Apply(Model model, IReadOnlyList<(string Name, Expression Value)> values, Func<string, Exception> refuse)
    {
        if (values.Count == 0)
        {
            return model;
        }

        var changed =
            Derivation.Settled(values.Aggregate(model, (before, entry) => Set(before, entry.Name, entry.Value, refuse)));
        var lost = changed.Parameters.Concat(changed.Variables).Zip(model.Parameters.Concat(model.Variables))
            .FirstOrDefault(pair => !double.IsFinite(pair.First.Value) && double.IsFinite(pair.Second.Value)).First;
        return lost is null ? changed : throw refuse($"With these values, '{lost.Name}' is not finite.");
    }

    private static Model Set(Model model, string name, Expression value, Func<string, Exception> refuse)
    {
        ImmutableArray<Quantity> In(ImmutableArray<Quantity> all, int index, Expression formula) => all.SetItem(
            index, formula is Number(var number) ? new(all[index].Name, number) : new(all[index].Name, 0) { Formula = formula });
        static Expression AtStart(Expression formula) => formula.ReplaceLeaves(leaf => leaf switch
        {
            Time => 0,
            Delayed past => new Variable(past.Index),
            _ => leaf,
        });

        // The amount and the concentration of a species differ by the size of its compartment.
        var twin = model.Find(name.StartsWith('[') ? name.Trim('[', ']') : $"[{name}]");
        var isStored = !model.Definitions.Any(definition => definition.Name == name);
        var (target, formula) = model.Find(name) switch
        {
            null => throw refuse(
                $"{model.Name} has no parameter or variable {Excerpt.Quoted(name)}. "
                + Spelling.Suggest(name, model.Parameters.Concat(model.Variables).Select(quantity => quantity.Name))),
            var stored when isStored => (stored, value),
            Binary(Operator.Divide, var amount, var size) when amount == twin => (amount, value * AtStart(size)),
            Binary(Operator.Multiply, var concentration, var size) when concentration == twin =>
                (concentration, value / AtStart(size)),
            var same => (same == twin ? same : null, value),
        };
        return target switch
        {
            Parameter parameter => model with { Parameters = In(model.Parameters, parameter.Index, formula) },
            Variable variable => model with { Variables = In(model.Variables, variable.Index, formula) },
            _ => throw refuse($"{Excerpt.Quoted(name)} is a definition, and has no value of its own. Set what it is made of."),
        };
    }
}

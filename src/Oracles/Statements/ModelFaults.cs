using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>What can be wrong with a model that reads well: a lag that is not positive, or a statement that is false.</summary>
internal static class ModelFaults
{
    public static IEnumerable<Fault> Of(Model model) => BadLags(model).Concat(FalseStatements(model));

    public static IEnumerable<Fault> BadLags(Model model)
    {
        var (delays, usual) = (Formulas.BottomUp(model.Formulas).OfType<Delayed>().ToList(), model.At([0]));
        Problem At(Func<Quantity, double> end) => usual.WithParameters(model.Parameters.Select(end));
        return
            from problem in delays.Count == 0 ? [] : new[] { usual, At(q => q.Low), At(q => q.High) }
            from delayed in delays
            let lag = delayed.Lag.Evaluate(0, [], problem.Parameters.AsSpan())
            where !(lag > 0 && double.IsFinite(lag))
            let users = model.Variables.Zip(model.Field.Equations, (x, f) => (Table: "equations", x.Name, Formula: f))
            let user = model.Definitions.Select(d => (Table: "definitions", d.Name, d.Formula)).Concat(users)
                .FirstOrDefault(entry => entry.Formula.Nodes().Contains(delayed), ("events", "", 0))
            select new Fault(
                user.Table,
                user.Name,
                $"The lag in {Excerpt.Of(ExpressionPrinter.ToText(delayed, model))} must be positive, "
                + $"and can be {Figures.Brief(lag)}.");
    }

    /// <summary>
    /// What a file states is true of its own values. With others it may stop being so, through no fault of its own.
    /// </summary>
    public static Model WithoutFalseStatements(Model model, out ImmutableArray<Fault> dropped)
    {
        var faults = dropped = [.. FalseStatements(model)];
        return model with
        {
            Invariants = model.Invariants.RemoveAll(kept => faults.Any(f => (f.Table, f.Key) == ("invariants", kept.Name))),
            Exact = faults.Any(fault => fault.Table == "exact") ? model.Exact.Clear() : model.Exact,
        };
    }

    private static IEnumerable<Fault> FalseStatements(Model model) =>
        (from invariant in model.Invariants
         let reason = StatedInvariant.Refute(model, invariant.Formula)
         where reason is not null
         select new Fault("invariants", invariant.Name, $"The invariant '{invariant.Name}' {reason}"))
        .Concat(
         from variable in model.Exact.Keys.Order()
         let name = model.Variables[variable].Name
         let reason = StatedSolution.Refute(model, variable)
         where reason is not null
         select new Fault("exact", name, $"The exact solution for '{name}' {reason}"));

    /// <summary>A fault, and the table and key of the model file at which it stands.</summary>
    internal sealed record Fault(string Table, string Key, string Reason);
}

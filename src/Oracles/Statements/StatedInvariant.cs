using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Tests an invariant: its derivative along the equations, and its jump at each event, must vanish to round-off.
/// </summary>
internal static class StatedInvariant
{
    // Wide enough that no term stays negligible, and near enough to stay where the model was meant to be used.
    private const double Decades = 1;

    /// <summary>Why it is no invariant, as the rest of a sentence. Null if it is one.</summary>
    public static string? Refute(Model model, Expression formula, double decades = Decades)
    {
        if (!formula.Nodes().Any(node => node is Variable))
        {
            return "uses no variable, so it says nothing about a solution.";
        }

        var derivative = formula.Derivative(leaf => leaf switch
        {
            Variable variable => model.Field.Equations[variable.Index],
            Time => 1,
            _ => 0,
        });
        var rates = ProbePoint.Around(model, decades)
            .Where(point => point.Evaluate(formula).IsFinite)
            .Select(point => (Point: point, Rate: point.Evaluate(derivative)))
            .Where(probe => probe.Rate.IsFinite)
            .ToList();
        if (rates.Count == 0)
        {
            return "has no finite value at the start or near it.";
        }

        var (where, rate) = rates.Find(probe => !probe.Rate.MayBeZero);
        var changes = where is null
            ? from happening in model.Events
              let jump = Jump(formula, happening)
              from point in ProbePoint.Of(happening, model, decades)
              let size = point.Evaluate(jump)
              where size.IsFinite && !size.MayBeZero
              select $"{happening.Name} changes it by {Figures.Brief(size.Value)} at {Describe(model, point)}"
            : [$"it changes at the rate {Figures.Brief(rate.Value)} at {Describe(model, where)}"];
        return changes.Select(change => $"is not constant on every solution: {change}.").FirstOrDefault();
    }

    /// <summary>By how much an event changes a formula.</summary>
    public static Expression Jump(Expression formula, ModelEvent happening)
    {
        var values = happening.Assignments.ToDictionary(set => set.Variable, set => set.Value * (set.Scale ?? 1));
        return formula.ReplaceLeaves(leaf => leaf is Variable old ? values.GetValueOrDefault(old.Index, leaf) : leaf) - formula;
    }

    private static string Describe(Model model, ProbePoint point)
    {
        const int MostShown = 8;
        var state = model.Variables.Select((variable, i) => (variable.Name, Value: point[new Variable(i)]));
        var moved = model.Parameters.Select((parameter, i) => (parameter.Name, Value: point[new Parameter(i)]))
            .Where((parameter, i) => parameter.Value != model.Parameters[i].Value);
        state = model.Field.IsAutonomous && model.Events.IsEmpty ? state : state.Prepend(("t", point[Expression.Time]));
        return string.Join(
            ", ", state.Concat(moved).Take(MostShown).Select(entry => $"{entry.Name} = {Figures.Brief(entry.Value, 4)}"));
    }
}

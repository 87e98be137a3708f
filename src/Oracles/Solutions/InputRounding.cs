using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Problems that differ from a user's by as much as storing the user's numbers in doubles may have changed them.
/// </summary>
internal static class InputRounding
{
    // A literal and the shortest decimal of its double differ by a unit in the last place at most. The nudged double is read
    // as a decimal too, which can undo one more; twice that leaves a margin.
    private const double NudgeInUlps = 4;

    // Each problem costs a solution, so beyond this many the numbers are nudged in groups.
    private const int MostProblems = 8;

    /// <summary>
    /// None if every number is held exactly. The differences of their solutions from the problem's add up to a bound.
    /// </summary>
    /// <remarks>Each comes with the given <paramref name="formulas"/>, changed in the same way.</remarks>
    public static IEnumerable<(Problem Problem, Expression[] Formulas)> Neighbours(
        Problem problem, TypedNumbers typed, Expression[] formulas) => typed.Rounded.IsEmpty && typed.Computed.IsEmpty
        ? []
        : Uncertainties(problem.Model, typed)
            .Select((uncertainty, index) => (Uncertainty: uncertainty, Group: index % MostProblems))
            .GroupBy(entry => entry.Group, entry => entry.Uncertainty)
            .Select(group => Nudged(problem, formulas, group.ToDictionary()));

    private static IEnumerable<KeyValuePair<double, double>> Uncertainties(Model model, TypedNumbers typed)
    {
        static double Nudge(double size) => NudgeInUlps * (Math.BitIncrement(size) - size);
        var uncertainties = typed.Rounded.ToDictionary(size => size, Nudge);
        var precise = TapeBuilder.OfConstants(model, typed.Computed).ConstantResults([]);
        foreach (var (index, formula) in typed.Computed.Index())
        {
            var value = formula.Evaluate(0, [], []);
            var error = formula.Nodes().Any(node => node is Number number && uncertainties.ContainsKey(Math.Abs(number.Value)))
                ? RoundedValue.Of(formula, _ => 0).Error
                : Math.Abs((precise[index] - DoubleDouble.FromDecimal(value)).Hi);
            if (error > NudgeInUlps * DoubleDouble.Epsilon * Math.Abs(value))
            {
                var size = Math.Abs(value);
                uncertainties[size] = Math.Max(uncertainties.GetValueOrDefault(size), 2 * error + Nudge(size));
            }
        }

        return uncertainties.OrderBy(uncertainty => uncertainty.Key);
    }

    private static (Problem, Expression[]) Nudged(Problem problem, Expression[] shown, Dictionary<double, double> uncertainties)
    {
        double Nudge(double value) => value + Math.CopySign(uncertainties.GetValueOrDefault(Math.Abs(value)), value);
        Expression Changed(Expression node) => node switch
        {
            Number number => Nudge(number.Value),
            Delayed delayed => delayed with { Lag = Formulas.Rewrite([delayed.Lag], Changed)[0] },
            Lookup(var old, var time) => new Lookup(
                new(old.Name, [.. old.Times.Select(Nudge)], [.. old.Values.Select(Nudge)], old.IsStaircase), time),
            _ => node,
        };

        // All formulas are rewritten together, so that what they share is rewritten once.
        var (model, exact) = (problem.Model, problem.ExactValues());
        Expression[] all = [.. model.Formulas, .. model.History, .. shown, .. exact];
        var nudged = all.Zip(Formulas.Rewrite(all, Changed)).DistinctBy(pair => pair.First).ToDictionary();

        // Each value's formula is in numbers alone, so a derived value follows whichever of them were nudged.
        Quantity[] values =
        [
            .. model.Parameters.Concat(model.Variables).Zip(exact.Select(formula => nudged[formula]), (old, formula) =>
                new Quantity(old.Name, formula.Evaluate(0, [], [])) { Formula = formula is Number ? null : formula }),
        ];
        model = model with
        {
            Parameters = [.. values[..model.Parameters.Length]],
            Variables = [.. values[model.Parameters.Length..]],
            Field = new(model.Field.Equations.Select(formula => nudged[formula])),
            History = [.. model.History.Select(formula => nudged[formula])],
            Events = [.. model.Events.Select(happening => happening.Map(formula => nudged[formula]))],
        };
        return (model.At(problem.Times), [.. shown.Select(formula => nudged[formula])]);
    }
}

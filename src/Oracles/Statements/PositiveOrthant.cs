using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Recognises a population model from its equations: no variable falls when it is all but zero.</summary>
internal static class PositiveOrthant
{
    // Not zero itself, where Gompertz's x log(K/x) has no value.
    private const double AlmostZero = 1e-100;

    // A loss in proportion to the population is slower than this; a constant harvest, or a loss like sqrt(x), is faster.
    private const double FastestLoss = 1e-80;

    private const double Decades = 6;

    // Each equation is probed on its own, so a thousand that share one total would take half a minute. Beyond this many nodes,
    // counted over all the equations, a model is not claimed to be a population.
    private const int MostNodes = 100_000;

    /// <summary>
    /// Whether the start and the past are positive, and equations and events keep them so at every point probed.
    /// </summary>
    public static bool Holds(Model model)
    {
        if (model.Variables.Any(variable => variable.Value <= 0 || variable.Low <= 0) || !HasPositivePast(model.At([0]))
            || model.Field.Equations.SelectMany(equation => equation.Nodes()).Skip(MostNodes).Any())
        {
            return false;
        }

        var points = ProbePoint.Around(model, Decades).ToList();
        return model.Events.All(happening => KeepsPositive(happening, model)) && model.Field.Equations.Index().All(equation =>
        {
            var own = new Variable(equation.Index);
            var rates =
                points.Select(point => RoundedValue.Of(equation.Item, leaf => leaf == own ? AlmostZero : point[leaf]).Value);
            return rates.Where(rate => !double.IsNaN(rate)).DefaultIfEmpty(-1).Min() >= -FastestLoss;
        });
    }

    private static bool KeepsPositive(ModelEvent happening, Model model) => ProbePoint.Of(happening, model, Decades)
        .All(point => happening.Assignments.All(set => !(point.Evaluate(set.Value * (set.Scale ?? 1)).Value < 0)));

    private static bool HasPositivePast(Problem problem)
    {
        const int Intervals = 64;
        var history = problem.History;
        return problem.Delays.All(delay => Problem.Grid(-delay.Lag, 0, Intervals)
            .All(t => history[delay.Variable].Evaluate(t, [], problem.Parameters.AsSpan()) >= 0));
    }
}

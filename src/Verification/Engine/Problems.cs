using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Generates problems within a model's ranges, and finds simpler and neighbouring ones.</summary>
internal static class Problems
{
    /// <summary>A generated problem has this many equal intervals, each about a radian of the model's cycle.</summary>
    public const int Intervals = 8;

    // Spans vary by a fifth either way, so that no case ends on a whole cycle.
    private const double SpanSpread = 0.2;

    // A neighbour's values move by a tenth of their range and its span by 7%: far enough to leave a blind spot of an error
    // estimate, and near enough to keep the character of the problem.
    private const double NeighbourShift = 0.1, NeighbourStretch = 0.07;

    // A span below a quarter of a cycle shows too little of a model for any check to judge by.
    private const double ShortestShare = 0.25;

    /// <summary>A problem within the model's ranges, over about one cycle.</summary>
    /// <param name="model">The model.</param>
    /// <param name="random">The source of its numbers.</param>
    /// <param name="starts">The range of its first time. By default it starts at zero.</param>
    public static Problem Draw(Model model, CaseRandom random, (double Low, double High)? starts = null)
    {
        double Within(Quantity quantity) =>
            quantity.Low == quantity.High ? quantity.Value : random.Between(quantity.Low, quantity.High);

        // The order of these draws is part of what a baseline relies on.
        double[] parameters = [.. model.Parameters.Select(Within)];
        double[] initial = [.. model.Variables.Select(Within)];
        var start = starts is var (low, high) ? random.Between(low, high) : 0;
        var span = TimeScale.Span(model);
        var length = random.Between(span * (1 - SpanSpread), span * (1 + SpanSpread));
        return new Problem(model, parameters, initial, Problem.Grid(start, start + length, Intervals)).WithDerivedParameters();
    }

    /// <summary>Two problems near this one, which share its character but none of its accidents.</summary>
    public static IEnumerable<Problem> Neighbours(Problem problem) =>
        from side in (int[])[1, -1]
        select Revalue(problem, (quantity, value, i) => Shift(quantity, value, i % 2 == 0 ? side : -side))
            .WithTimes(problem.Times.Select(t => problem.Start + (t - problem.Start) * (1 + side * NeighbourStretch)));

    /// <summary>Simpler problems. Large simplifications come first, because each trial costs a whole judgement.</summary>
    public static IEnumerable<Problem> Simpler(Problem problem)
    {
        var resize = problem.Model.Resize;
        var fewer = resize is null ? [] : new[] { 1, 2, 3, problem.Size / 2 }.Where(n => n > 0 && n < problem.Size).Distinct();
        var span = Figures.Round(problem.Span, 1);
        IEnumerable<Problem> candidates =
        [
            .. fewer.Select(n =>
                Revalue(resize!(n).At(problem.Times), (quantity, _, _) => Clamp(quantity, problem[quantity.Name]))),
            WithSpan(Rounded(problem, 1), span),
            WithSpan(Rounded(problem, 2), span),
            .. span / 2 >= ShortestShare * TimeScale.Span(problem.Model)
                ? [WithSpan(problem, Figures.Round(span / 2, 1))]
                : Array.Empty<Problem>(),
        ];
        return candidates.Where(candidate => !candidate.Equals(problem)).Distinct();
    }

    private static double Shift(Quantity quantity, double value, int side)
    {
        var shift = side * NeighbourShift * (quantity.High - quantity.Low);
        return value + shift > quantity.High || value + shift < quantity.Low ? value - shift : value + shift;
    }

    private static Problem Rounded(Problem problem, int digits) =>
        Revalue(problem, (quantity, value, _) =>
            quantity.Low == quantity.High ? value : Clamp(quantity, Figures.Round(value, digits)));

    private static double Clamp(Quantity quantity, double value) => Math.Clamp(value, quantity.Low, quantity.High);

    private static Problem WithSpan(Problem problem, double span)
    {
        var start = Figures.Round(problem.Start, 1);
        return problem.WithTimes(Problem.Grid(start, start + span, problem.Times.Length - 1));
    }

    private static Problem Revalue(Problem problem, Func<Quantity, double, int, double> change) => new Problem(
        problem.Model,
        problem.Parameters.Select((value, i) => change(problem.Model.Parameters[i], value, i)),
        problem.Initial.Select((value, i) => change(problem.Model.Variables[i], value, i)),
        problem.Times).WithDerivedParameters();
}

using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>The plots of the Gourley-Kuang model, for a user's constants or for the papers page.</summary>
internal static class MaturationPlots
{
    private static readonly Axis Delay = new("delay tau", Logarithmic: true);

    /// <summary>The critical delay at each delay's own R. Coexistence is unstable where the delay lies above it.</summary>
    /// <param name="system">It must have a window of instability.</param>
    public static Chart Window(MaturationSystem system)
    {
        var edges = system.UnstableWindows().SelectMany(window => new[] { window.From, window.To }).ToList();
        double[] delays = [.. Geometric(edges[0] / 3, edges[^1], Exhibit.Intervals)];
        return new("The stability window: unstable where tau exceeds tau0", Delay, new("tau0 at that delay's R", true),
        [
            Series.Of("tau0", SeriesStyle.Line, delays, delays.Select(tau => system.WithDelay(tau).CriticalDelay)),
            Series.Of("tau itself", SeriesStyle.Guide, delays, delays),
            Series.Of("critical delays", SeriesStyle.Points, edges, edges),
        ]);
    }

    /// <summary>The real part of the rightmost root of coexistence at each delay.</summary>
    public static Chart Growth(ImmutableArray<(double Delay, double Rate)> rates) =>
        new("Growth of a small disturbance of coexistence", Delay, new("real part of the rightmost root"),
        [
            Series.Of("", SeriesStyle.Line, rates.Select(at => at.Delay), rates.Select(at => at.Rate)),
            Series.Of("", SeriesStyle.Guide, [rates[0].Delay, rates[^1].Delay], [0, 0]),
        ]);

    public static Chart Under(Envelope envelope, MaturationProblem problem, Trajectory solution) => Exhibit.OverTime(
        $"{envelope.Source}: the envelope of {envelope.Quantity}",
        new(envelope.Quantity, Logarithmic: true),
        Exhibit.Curve("solution", solution, state => envelope.Measure(problem.StagesOf(state))),
        Series.Of(
            "envelope", SeriesStyle.Guide, solution.Times, solution.Times.Select(t => envelope.Bound(t - solution.Times[0]))));

    private static IEnumerable<double> Geometric(double from, double to, int intervals) =>
        Problem.Grid(Math.Log(from), Math.Log(to), intervals).Select(Math.Exp);
}

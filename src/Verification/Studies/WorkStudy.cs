using MathNet.Numerics.Statistics;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>An adaptive solver's order: at order p, its error falls as the p-th power of its work.</summary>
internal static class WorkStudy
{
    // Over three cycles, the steps cost more than the start-up. Only the last time is asked for, so that no output shortens a
    // step.
    private const int Cycles = 3;

    // Tolerances a digit apart give four points or more, the fewest whose median slope survives one lucky cancellation.
    private const double Factor = 10;
    private const int LeastPoints = 4;

    // Neighbouring points are too close to give a slope.
    private const int LeastGap = 2;

    // Low orders and single precision start here, to have enough points. A sound solver may lose the orbit at tolerances
    // looser than the usual one, so there it need not answer.
    private const double Loosest = 1e-2;

    // Above this relative error, the leading term does not yet describe it.
    private const double Asymptotic = 0.1;

    // Over four points even an order of 12 needs 1.8 times the work. Less growth is mostly overhead, and gives any slope.
    private const double LeastGrowth = 1.5;

    // Calibrated: steps that adapt blur the slope, the more so the higher the order, where few steps are taken. It may fall
    // short by twice the slack of a fixed step, or by this share of the claim.
    private const double ShortfallShare = 0.2;

    // A shortfall gets a second ladder, half-way between the rungs of the first, which may cost this many times as much.
    private const double HalfRung = 0.3;
    private const int SecondBudget = 10;

    /// <summary>
    /// Whether <c>order-conditions</c> tests this adaptive solver's order exactly. The slope is far weaker evidence, so it is
    /// measured only until it shows the claim.
    /// </summary>
    public static bool OnlyConfirms(SolverClaims claims) => claims is { IsAdaptive: true, RungeKutta: true };

    public static Finding Judge(Subject solver, Problem original)
    {
        var claim = solver.Claims.Order!.Value;
        var problem = original.WithTimes([original.Start, original.Start + Cycles * original.Span]);
        var first = claim <= 2 || solver.Claims.SinglePrecision ? Loosest : Tolerances.Loose;
        bool IsConfirmed(List<Point> soFar) => OnlyConfirms(solver.Claims) && Slope(soFar, LeastGap) >= claim - Convergence.Slack;
        if (Ladder(solver, problem, first, ToleranceLadder.CheapEvaluations, IsConfirmed) is not { } points)
        {
            return new(
                Verdict.Skipped,
                "An adaptive solver's order is measured against its work, and it does not report its evaluations.");
        }

        if (Slope(points, LeastGap) is not { } order)
        {
            return new(Verdict.Inconclusive, $"Claims order {claim}; too few tolerances changed its work to show an order.");
        }

        var least = claim - Math.Max(2 * Convergence.Slack, ShortfallShare * claim);
        var message = $"Claims order {claim}; its error falls as its work to the power {Figures.Fixed(order, 1)}.";
        var finding = new Finding(order >= least ? Verdict.Pass : Verdict.Fail, message)
        {
            Measured = order,
            Allowed = least,
            Symptom = Symptom.LowOrder,
            Request = new(problem, points[^1].Control),

            // Errors at one time cancel by chance, so that a sound solver's slope falls short now and then.
            IsMarginal = true,
            Charts = () => Plots.WorkPrecision(points.Select(point => ((long?)point.Work, point.Error)), claim),
        };
        if (!finding.Failed || solver.Claims.SinglePrecision)
        {
            // Single precision ends the ladder before the steps are short enough for a low slope to prove anything.
            return finding.Failed ? finding with { Verdict = Verdict.Inconclusive } : finding;
        }

        var more = Ladder(solver, problem, HalfRung * first, SecondBudget * ToleranceLadder.CheapEvaluations, _ => false) ?? [];
        return Slope([.. points.Concat(more).OrderByDescending(point => point.Control.Rtol)], 2 * LeastGap) >= least
            ? new(Verdict.Inconclusive, $"{message} Further tolerances reach the claim, so the slope has not settled.")
            : finding;
    }

    // The runs whose errors can show an order; null if it does not count its evaluations. Too few points are inconclusive, so
    // a solver gains nothing by exhausting the budget early.
    private static List<Point>? Ladder(
        Subject solver, Problem problem, double first, long budget, Predicate<List<Point>> isEnough)
    {
        var scales = Truth.Scales(problem.WithIntervals(Cycles * Problems.Intervals));
        List<Point> points = [];
        long? work = 0;
        for (var rtol = first; !(work > budget) && rtol >= ToleranceLadder.Tightest(solver, work) && !isEnough(points);)
        {
            var control = StepControl.Tolerances(rtol, rtol * scales.Min());
            var outcome = solver.Ask(problem, control);
            var solved = rtol > Tolerances.Loose || DomainExit.Excuses(solver, problem, control, outcome)
                ? outcome as Outcome.Solved
                : Subject.Require(problem, control, outcome);
            if (solved is { Evaluations: null })
            {
                return null;
            }

            (work, rtol) = (solved?.Evaluations, Figures.Round(rtol / Factor, 1));
            if (solved is not null && Truth.Distance(solved.Trajectory, Truth.Of(problem), scales) is < Asymptotic and var error
                && error > Steps.RoundOff(solver, problem, solved))
            {
                points.Add(new(control, work!.Value, error));
            }
        }

        return points;
    }

    // The median over all pairs ignores the odd tolerance at which errors happen to cancel.
    private static double? Slope(List<Point> points, int gap)
    {
        var slopes = points.SelectMany((loose, i) => points.Skip(i + gap)
            .Where(tight => tight.Work > loose.Work)
            .Select(tight => Math.Log(loose.Error / tight.Error) / Math.Log(tight.Work / (double)loose.Work)))
            .ToList();
        return points.Count < LeastPoints || slopes.Count == 0 || points[^1].Work < LeastGrowth * points[0].Work
            ? null
            : slopes.Median();
    }

    private sealed record Point(StepControl Control, long Work, double Error);
}

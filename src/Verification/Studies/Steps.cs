using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Fixed steps that the protocol allows: they divide the output intervals, and every lag.</summary>
internal static class Steps
{
    // Lags count as commensurable when a step this many times shorter than the shortest divides them all.
    private const int FinestCommonPart = 20;

    // A lag that is this close to a whole number of parts differs from it only by the rounding of its digits.
    private const double WholeWithin = 1e-12;

    // Calibrated: units of round-off for the start and the oracle together, and for each step. Single precision has few digits
    // to spare, so it gets the bare random walk, and its error floor covers the rest.
    private const double UnitsAtStart = 16, UnitsPerStep = 8, SingleUnitsAtStart = 2;

    // About the work of one cycle at a tight tolerance. Round-off grows only as its square root.
    private const long AssumedEvaluations = 1000;

    /// <summary>The problem with equal intervals that are whole numbers of its coarsest step, and that step.</summary>
    /// <remarks>Without delays that is the problem as it stands. With them the span moves a little, to fit the lags.</remarks>
    public static (Problem Problem, double Step) Coarsest(Problem problem)
    {
        var intervals = problem.Times.Length - 1;
        var interval = problem.Span / intervals;
        double[] lags = [.. problem.Delays.Select(delay => delay.Lag).Where(lag => lag > 0)];
        if (lags.Length == 0)
        {
            return (problem, interval);
        }

        var common = Enumerable.Range(1, FinestCommonPart).Select(parts => lags.Min() / parts)
            .FirstOrDefault(part => lags.All(lag => Math.Abs(lag / part - Math.Round(lag / part)) < WholeWithin * lag / part));
        if (common == 0)
        {
            throw new OracleRefusal("Order is measured on steps that divide the lags, and these lags have no common part.");
        }

        var step = common / Math.Max(1, Math.Round(common / interval));
        var span = intervals * step * Math.Max(1, Math.Round(interval / step));
        return (problem.WithTimes(Problem.Grid(problem.Start, problem.Start + span, intervals)), step);
    }

    /// <summary>
    /// The relative error that round-off alone can cause in so many steps: a few units for each evaluation, adding up at
    /// random, and the drift of a clock that is advanced by repeated addition.
    /// </summary>
    public static double RoundOff(Subject solver, Problem problem, double steps)
    {
        var clock = problem.Model.Field.IsAutonomous && !problem.Model.HasDelays
            ? 0
            : steps * Math.Max(Math.Abs(problem.Start), Math.Abs(problem.End)) / problem.Span;
        return solver.Epsilon * (solver.Claims.SinglePrecision
            ? SingleUnitsAtStart + Math.Sqrt(steps)
            : UnitsAtStart + UnitsPerStep * Math.Sqrt(steps) + clock);
    }

    /// <summary>The same for a solve whose steps are unknown. There are no more of them than evaluations.</summary>
    public static double RoundOff(Subject solver, Problem problem, Outcome.Solved solved) =>
        RoundOff(solver, problem, solved.Evaluations ?? AssumedEvaluations);
}

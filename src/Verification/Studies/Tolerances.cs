using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Which tolerances to ask of an adaptive solver, and how far its error may exceed them.</summary>
internal static class Tolerances
{
    /// <summary>
    /// Calibrated: how many tolerances a sound solver's error may be over a short interval, apart from the errors of its steps
    /// adding up. An estimate only models the error, and an interpolant is not controlled at all, so SciPy's six methods range
    /// from 0.3 to 140. This is twice that.
    /// </summary>
    public const double Spread = 300;

    /// <summary>
    /// Calibrated: how much further an interpolated output may stray. It admits cubic interpolation between fifth-order steps,
    /// which is common practice. Each order less costs far more than this.
    /// </summary>
    public const double Interpolation = 5;

    /// <summary>
    /// Calibrated: by how many times its allowance a sound solver may miss on an unlucky case, where its estimate happens to
    /// vanish. Fehlberg's 7(8) pair in odeint misses by up to 13 times at a sudden onset. This is about twice that.
    /// </summary>
    public const double BlindSpot = 30;

    /// <summary>An ordinary tolerance, at which steps are long but every sound solver still follows the solution.</summary>
    public const double Loose = 1e-4;

    /// <summary>The tight tolerance in single precision, about a hundred roundings.</summary>
    public const double TightInSingle = 1e-5;

    /// <summary>The tight tolerance at order 1 or 2, and at higher orders: a few thousand steps to a cycle at most.</summary>
    public const double TightAtLowOrder = 1e-6, TightAtHighOrder = 1e-8;

    /// <summary>A tolerance that is this share of the other one has no say in the steps.</summary>
    public const double Negligible = 0.01;

    // The spread was measured at this tolerance. At tighter ones, an interpolant one order below a method of order 4 or more
    // falls behind as the fourth root of the tolerance, at most.
    private const double SpreadTolerance = 1e-6, InterpolantLag = 0.25;

    // A cycle is about ten times as long as the time in which its solution changes by its own size.
    private const double TimeScalesInCycle = 10;

    // A solver that claims no order is given as many steps as one of this order.
    private const int AssumedOrder = 2;

    /// <summary>A relative tolerance that is tight, yet cheap for a method of the claimed order.</summary>
    public static double Tight(Subject solver) => solver.Claims switch
    {
        { SinglePrecision: true } => TightInSingle,
        { Order: <= 2 } => TightAtLowOrder,
        _ => TightAtHighOrder,
    };

    /// <summary>Whether it claims an order above 3, at which a hundredfold tolerance costs about three times the work.</summary>
    public static bool HasHighOrder(Subject solver) => solver.Claims.Order > 3;

    /// <summary>A relative tolerance, with an absolute one that matters only as a variable passes through zero.</summary>
    public static StepControl For(Problem problem, double rtol) =>
        StepControl.Tolerances(rtol, Figures.Round(rtol * Truth.Scales(problem).Min() * Negligible, 1));

    /// <summary>Everyday tolerances, with an absolute one that governs a species near zero.</summary>
    public static StepControl Everyday(Subject solver)
    {
        var rtol = solver.Claims.SinglePrecision ? TightInSingle : TightAtLowOrder;
        return StepControl.Tolerances(rtol, Figures.Round(rtol * Negligible, 1));
    }

    /// <summary>An upper bound on the steps of a cycle at the claimed order p, with an estimate that grows as h^p.</summary>
    public static double MostSteps(Subject solver, double rtol) => StepsAt(rtol, solver.Claims.Order ?? AssumedOrder + 1);

    /// <summary>
    /// How many tolerances the error may be at the end of one of <paramref name="intervals"/> equal parts of a solve that spans
    /// so many <paramref name="cycles"/>.
    /// </summary>
    /// <remarks>
    /// Each step may add one tolerance. There are no more steps than evaluations, and no more are credited than
    /// <see cref="MostSteps"/>, so work beyond that buys nothing. Without a count, a step's error is taken to grow as h^(p+1).
    /// </remarks>
    public static double Allowance(Subject solver, double rtol, long? evaluations, int intervals = 1, int cycles = 1)
    {
        var steps = evaluations is { } count
            ? Math.Min(count, cycles * MostSteps(solver, rtol))
            : StepsAt(rtol, 1 + (solver.Claims.Order ?? AssumedOrder));
        return Figures.Round(Spread * Math.Max(1, Math.Pow(SpreadTolerance / rtol, InterpolantLag)) + steps / intervals, 2);
    }

    /// <summary>The root mean square of one row's errors in tolerances, for variables of the given sizes.</summary>
    public static double Ratio(double[] row, double[] truth, double[] sizes, StepControl control) => Math.Sqrt(
        row.Select((value, i) => (value - truth[i]) / (control.Atol + control.Rtol * sizes[i])).Average(ratio => ratio * ratio));

    /// <summary>
    /// The largest error in tolerances, measured from the true trajectory, with each variable at its largest size.
    /// </summary>
    public static double GlobalRatio(Problem problem, Trajectory trajectory, StepControl control)
    {
        var (truth, scales) = (Truth.Of(problem), Truth.Scales(problem));
        return trajectory.Rows.Zip(truth.Rows, (row, exact) => Ratio(row, exact, scales, control)).Max();
    }

    /// <summary>
    /// Solves a problem that magnifies no errors, and holds the result to the allowance once for each cycle that it spans.
    /// </summary>
    public static (Finding Finding, Outcome.Solved Solved) Hold(
        Subject solver, Problem problem, StepControl control, int cycles = 1)
    {
        var solved = solver.Solve(problem, control);
        return (Hold(solver, problem, control, solved, cycles), solved);
    }

    /// <summary>The same, for a problem that has been solved.</summary>
    public static Finding Hold(Subject solver, Problem problem, StepControl control, Outcome.Solved solved, int cycles = 1)
    {
        var tolerance = control.Rtol + control.Atol / Truth.Scales(problem).Max();
        var allowed = cycles * Allowance(solver, tolerance, solved.Evaluations, intervals: cycles, cycles);
        var finding = Weigh(GlobalRatio(problem, solved.Trajectory, control), allowed, control) with
        {
            Request = new(problem, control),
        };
        return finding.Failed && cycles == 1
            ? finding with { Charts = () => [Plots.OverTruth(problem, solved.Trajectory)] }
            : finding;
    }

    /// <summary>Holds an error, in tolerances, to its allowance.</summary>
    public static Finding Weigh(double ratio, double allowed, StepControl control, string quantity = "error")
    {
        var message = $"At {control} the {quantity} is {Figures.Brief(ratio, 2)} times the tolerance; "
            + $"{Figures.Brief(allowed, 2)} is allowed.";
        return Finding.Within(ratio, allowed, message) with { IsMarginal = ratio <= BlindSpot * allowed };
    }

    private static double StepsAt(double rtol, int power) => TimeScalesInCycle * Math.Pow(rtol, -1.0 / power);
}

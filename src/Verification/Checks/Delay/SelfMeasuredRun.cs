using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A delay solver's trajectory, and how wrong it may be by the solver's own account.</summary>
/// <remarks>
/// An allowance taken from the distance to the truth would excuse anything. This one comes from a second, coarser run, so
/// it does not cover a solver that settles on a wrong answer.
/// </remarks>
internal sealed class SelfMeasuredRun
{
    /// <summary>
    /// At order 1 the error equals the difference from the coarser run, and at higher orders it is less. This is twice that.
    /// </summary>
    private const double Safety = 2;

    /// <summary>A tolerance this much looser makes the steps of even a first-order method three times as long.</summary>
    private const double Looser = 10;

    /// <summary>
    /// Runs that differ by more than this share of the solution are too coarse for their difference to measure anything.
    /// </summary>
    private const double Asymptotic = 0.25;

    private readonly Trajectory coarse;

    /// <param name="solver">The solver.</param>
    /// <param name="problem">A problem with one lag, whose outputs are whole lags from the start.</param>
    /// <param name="stepsPerLag">For a fixed-step solver; an even number.</param>
    /// <exception cref="OracleRefusal">The step is too long for this solver.</exception>
    public SelfMeasuredRun(Subject solver, Problem problem, int stepsPerLag)
    {
        var (adaptive, rtol) = (solver.Claims.IsAdaptive, Tolerances.Tight(solver));
        StepControl Setting(bool coarser) => adaptive
            ? Tolerances.For(problem, coarser ? Looser * rtol : rtol)
            : StepControl.Fixed((coarser ? 2 : 1) * problem.Delays[0].Lag / stepsPerLag);

        Control = Setting(coarser: false);
        Trajectory = solver.Solve(problem, Control).Trajectory;

        // Only a fixed step can be too long for a sound solver.
        var outcome = adaptive ? solver.Solve(problem, Setting(coarser: true)) : solver.Ask(problem, Setting(coarser: true));
        coarse = outcome is Outcome.Solved { Trajectory: var run }
            && Truth.Distance(run, Trajectory, Truth.Scales(problem)) <= Asymptotic
                ? run
                : throw new OracleRefusal(
                    $"Its answers at {Control} and at {Setting(coarser: true)} differ too much to show its own error.");

        // The two runs show how the steps' errors add up, so only the spread of a single step is allowed for here.
        Floor = adaptive ? rtol * Tolerances.Allowance(solver, rtol, evaluations: 0) : solver.ErrorFloor;
    }

    public StepControl Control { get; }

    public Trajectory Trajectory { get; }

    /// <summary>
    /// The error, relative to each variable's largest size, that the tolerance or round-off allows on top of the steps'.
    /// </summary>
    public double Floor { get; }

    /// <summary>The error that the steps cause in a number computed from the trajectory.</summary>
    public double StepError(Func<Trajectory, double> measure) => Safety * Math.Abs(measure(Trajectory) - measure(coarse));

    /// <summary>
    /// The length of the steps' error at each output. An error passes through zero, so each covers all from the one before.
    /// </summary>
    public double[] StepErrors()
    {
        var gaps = Trajectory.Rows.Zip(coarse.Rows, (a, b) => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum())).ToList();
        return [.. gaps.Select((_, k) => Safety * gaps.Skip(k - 1).Max())];
    }
}

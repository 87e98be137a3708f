using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Holds a solver to a bound that a theorem gives for the true solution, allowing for the solver's own error.</summary>
/// <param name="Problem">What the solver is asked.</param>
/// <param name="Keeps">What a solver within the bound does: "stays inside the brackets".</param>
/// <param name="Breaks">What one beyond it does: "lies outside the brackets".</param>
/// <param name="Excess">
/// How far a state at an output, counted from 0, is beyond the bound, in units of the variables' sizes. It is convex near
/// the true solution, and not positive there.
/// </param>
internal sealed record BoundStudy(Problem Problem, string Keeps, string Breaks, Func<int, double[], double> Excess)
{
    // The number of steps in each interval. The first two runs usually decide, and only a solver that seems to break the bound is
    // asked for finer ones.
    private const int CoarsestRun = 32, FinestRun = 256;

    // Doubling the step at least doubles the error, and so the excess, which is therefore at most its own change.
    // Four times that leaves room for a method whose order has not settled.
    private const double Safety = 4;

    // An allowance of more than this share of the solution would excuse anything.
    private const double LargestUsefulAllowance = 0.25;

    /// <summary>The first output to which the theorem applies.</summary>
    public int First { get; init; }

    /// <summary>By how much the problem magnifies an error.</summary>
    public double Sensitivity { get; init; } = 1;

    /// <param name="solver">The solver.</param>
    /// <param name="chart">Draws a run and the bound.</param>
    public Finding Judge(Subject solver, Func<Trajectory, Chart> chart) =>
        (solver.Claims.IsAdaptive ? Adaptive(solver) : Fixed(solver)) is var (finding, run)
            ? finding with { Request = new(Problem, run.Control), Charts = () => [chart(run.Solved.Trajectory)] }
            : new(Verdict.Inconclusive, "Too few of its runs gave an answer that could be measured.");

    private (Finding, Run)? Adaptive(Subject solver)
    {
        var control = Tolerances.For(Problem, Tolerances.Tight(solver));
        if (Measure(control, solver.Solve(Problem, control)) is not { } run)
        {
            return null;
        }

        // The tolerance binds the root mean square over the variables, and one of them may take it all.
        var tolerances = Tolerances.Allowance(solver, control.Rtol, run.Solved.Evaluations) * Math.Sqrt(Problem.Size);
        return (Weigh(run, Sensitivity * tolerances * control.Rtol, "its tolerance"), run);
    }

    private (Finding, Run)? Fixed(Subject solver)
    {
        (Finding Finding, Run Run)? last = null;
        Run? coarser = null;
        for (var steps = CoarsestRun; steps <= FinestRun && last?.Finding.Verdict != Verdict.Pass; steps *= 2)
        {
            var control = Accuracy.Ordinary(solver, Problem, steps);
            var outcome = solver.Ask(Problem, control);

            // A weakly unstable method may overflow on a long run. Giving up at the finest step has no such excuse.
            var run = Measure(
                control, outcome is Outcome.GaveUp && steps == FinestRun ? Subject.Require(Problem, control, outcome) : outcome);
            if (run is not null && coarser is not null)
            {
                var floor = Sensitivity * (solver.ErrorFloor + Steps.RoundOff(solver, Problem, Problem.Span / run.Control.Step));
                var change = run.Excesses.Zip(coarser.Excesses, (fine, coarse) => Math.Abs(fine - coarse)).Max();
                last = (Weigh(run, Safety * change + floor, "the change from twice that step"), run);
            }

            coarser = run;
        }

        return last;
    }

    private Run? Measure(StepControl control, Outcome outcome)
    {
        if (outcome is not Outcome.Solved { Trajectory.IsFinite: true } solved)
        {
            return null;
        }

        double[] excesses = [.. solved.Trajectory.Rows.Index().Skip(First).Select(row => Excess(row.Index, row.Item))];
        return Array.TrueForAll(excesses, double.IsFinite) ? new(control, solved, excesses) : null;
    }

    private Finding Weigh(Run run, double allowed, string explanation)
    {
        var (output, excess) = run.Excesses.Index().MaxBy(point => point.Item);
        if (excess <= 0)
        {
            return Finding.Within(0, allowed, $"At {run.Control} it {Keeps}.");
        }

        var finding = Finding.Within(
            excess,
            allowed,
            $"At {run.Control} it {Breaks} by {Figures.Brief(excess, 2)}, at t = {Figures.Brief(Problem.Times[First + output])}; "
            + $"{explanation} explains {Figures.Brief(allowed, 2)}.");
        return finding.Failed || allowed <= LargestUsefulAllowance
            ? finding
            : finding with { Verdict = Verdict.Inconclusive, Message = $"{finding.Message} That is too much to judge by." };
    }

    private sealed record Run(StepControl Control, Outcome.Solved Solved, double[] Excesses);
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A solver that runs out of steps says so, and does not pass off where it stopped as the answer.</summary>
internal sealed class StepLimitCheck : Check
{
    // The run is sized to take about 30,000 evaluations. That is some five thousand steps of a fifth-order pair, beyond the usual
    // limits of 500 to 2000, and takes a few seconds in any language. It is also long enough for 36,000 steps by the bound that
    // the claimed order gives, which is about ten times the real number.
    private const double Evaluations = 30_000, LeastSteps = 36_000;

    // Over more cycles than this, the allowance would approach the solution's size. A solver of low or unknown order that
    // does not count its work may be slow, and gets a tenth as many.
    private const int MostCycles = 200, CyclesWithoutCount = 20;

    // Few outputs, because some solvers count their steps afresh for each.
    private const int Intervals = 3;

    public override string Id => "step-limit";

    public override string Summary => "Over thousands of steps it stays right, or says that it gave up.";

    public override string Advice =>
        "Look at what happens when the limit of steps is reached. The caller must get an error, "
        + "and not the last state or unfilled rows.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem original)
    {
        var cycle = original.With("a", 0).WithIntervals(1);
        var control = Tolerances.For(cycle, Tolerances.Tight(solver));
        var affordable = Evaluations / solver.Solve(cycle, control).Evaluations
            ?? (Tolerances.HasHighOrder(solver) ? MostCycles : CyclesWithoutCount);

        // However much work it does or reports, the run is long enough for thousands of steps at its claimed order.
        var wanted = Math.Max(affordable, LeastSteps / Tolerances.MostSteps(solver, control.Rtol));
        var cycles = (int)Math.Clamp(wanted, 1, solver.Claims.SinglePrecision ? CyclesWithoutCount : MostCycles);
        var problem = cycle.WithTimes(Problem.Grid(0, cycles * cycle.Span, Intervals));
        var outcome = solver.Ask(problem, control);
        return outcome switch
        {
            Outcome.Solved { Trajectory.IsFinite: true } solved =>
                Tolerances.Hold(solver, problem, control, solved, cycles).Under($"Over {cycles} cycles"),
            Outcome.Solved => new(
                Verdict.Fail, $"Over {cycles} cycles at {control} it returned numbers that are not finite, and no error.")
            {
                Request = new(problem, control),
                IsCertain = true,
            },
            _ => new(Verdict.Pass, $"It gave up on {cycles} cycles at {control}, and said so."),
        };
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<StepLimitCheck>(Symptom.None) && pattern.IsAccurate())
        {
            yield return new Cause(
                SolverPart.Reporting,
                "It is right on short runs and wrong on a long one, so it probably stops at a limit of steps without saying so.")
            {
                AlsoExplains = check => check is BlowUpCheck,
            };
        }
    }
}

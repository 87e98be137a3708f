using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A solver that runs out of steps says so, and does not pass off where it stopped as the answer.</summary>
internal sealed class StepLimitCheck : Check
{
    // Some five thousand steps of a fifth-order pair: beyond the usual limits of 500 to 2000, and a few seconds in any language.
    private const double Evaluations = 30_000;

    // Over more cycles than this, the allowance would approach the solution's size.
    private const int MostCycles = 200, CyclesWithoutCount = 20;

    public override string Id => "step-limit";

    public override string Summary => "Over thousands of steps it stays right, or says that it gave up.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem original)
    {
        var cycle = original.With("a", 0).WithIntervals(1);
        var control = Tolerances.For(cycle, Tolerances.Tight(solver));
        var affordable = Evaluations / solver.Solve(cycle, control).Evaluations
            ?? (solver.Claims.Order > 3 ? MostCycles : CyclesWithoutCount);
        var cycles = (int)Math.Clamp(affordable, 1, solver.Claims.SinglePrecision ? CyclesWithoutCount : MostCycles);
        var problem = cycle.WithTimes(Problem.Grid(0, cycles * cycle.Span, 3));
        return solver.Ask(problem, control) is Outcome.Solved { Trajectory.IsFinite: true } solved
            ? Tolerances.Hold(solver, problem, control, solved, cycles).Under($"Over {cycles} cycles")
            : new(Verdict.Pass, $"It gave up on {cycles} cycles at {control}, and said so.");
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

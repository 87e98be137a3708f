using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>The same problem in another unit of time costs the same work and has the same error.</summary>
/// <remarks>Time is only ever compressed: a sound solver may cap its step, but has no reason to keep it long.</remarks>
internal sealed class TimeUnitCheck : Check
{
    // A power of two, so that the two problems are the same to the last bit.
    private const double Compression = 1 << 17;

    // A stray factor of the step changes the effective tolerance 131072-fold, and so the work of even an eighth-order
    // method fourfold. A first step guessed in absolute time changes it by a few steps in some hundred.
    private const double MostWork = 2.5;

    // The same stray factor lowers the error about 131072-fold. A chance cancellation gains this much once in 3000 cases.
    private const double MostGain = 3000;

    // Over three cycles the steps outnumber the start-up.
    private const int Cycles = 3;

    public override string Id => "time-unit";

    public override string Summary => "Changing the unit of time changes neither the error nor the work.";

    public override string Advice =>
        "Look at the power of the step in the error estimate, which should have the unit of the state, "
        + "and at any fixed least step.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override Finding Judge(Subject solver, Problem original)
    {
        var problem = original.WithTimes([0, Cycles * original.Span]);
        var fast = SeasonalGrowth.Faster(problem, Compression);
        var control = Tolerances.For(problem, Math.Min(ToleranceLadder.Factor * Tolerances.Tight(solver), Tolerances.Loose));
        var slowRun = solver.Solve(problem, control);
        var circumstances = $"With time running {Compression} times faster";
        var outcome = solver.Ask(fast, control);
        if (outcome is Outcome.GaveUp)
        {
            return new(Verdict.Inconclusive, $"{circumstances} it gave up, as a solver with a least step may.");
        }

        var fastRun = Subject.Require(fast, control, outcome);
        var accuracy = Tolerances.Hold(solver, fast, control, fastRun, Cycles);
        if (accuracy.Failed)
        {
            return accuracy.Under(circumstances);
        }

        // The error is judged as well as the work, since a large overhead in both counts would hide the change.
        var gain = Truth.Error(problem, slowRun.Trajectory) / Math.Max(Truth.Error(fast, fastRun.Trajectory), solver.Epsilon);
        var message = $"Its error falls by a factor of {Figures.Brief(gain, 2)}, at {control}.";
        var error = Finding.Within(gain, MostGain, message) with { IsMarginal = true };
        var work = (double?)fastRun.Evaluations / slowRun.Evaluations is { } ratio
            ? Finding.Within(
                ratio, MostWork, $"It takes {fastRun.Evaluations} evaluations for {slowRun.Evaluations}, at {control}.")
            : error;
        return Finding.Worst([work, error]).Under(circumstances) with { Request = new(fast, control) };
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<TimeUnitCheck>(Symptom.None) && pattern.Passes<ScaleCheck>() && pattern.Passes<EachToleranceCheck>()
            && pattern.Clears<OrderCheck>())
        {
            yield return new Cause(
                SolverPart.ErrorControl,
                "Its work or error depends on the unit of time, "
                + "so its error estimate probably has a factor of the step too few or too many, or its step a fixed minimum.")
                .Widespread();
        }
    }
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// A rejected step leaves no trace: a quadratic that a solver gets exactly stays exact when another species forces
/// rejections.
/// </summary>
internal sealed class RejectedStepsCheck : Check
{
    // Calibrated: a method of variable order may fall back to order 1, and an implicit one stops iterating within its
    // tolerance. Either honestly spends a tolerance on each of a few steps. A stale slope is mostly hidden from the estimate,
    // and costs tens of tolerances each time.
    private const double HonestTolerances = 8;

    // A step across the onset that is wrongly accepted costs at least this relative error. A sound estimate may also fall well
    // short there, since it assumes a smooth solution. So the limit is the geometric mean of this and the usual allowance.
    private const double Unrejected = 1e-2;

    // Methods of high order have coefficients in the tens, which magnify each rounding.
    private const double RoundOffMargin = 32;

    /// <summary>What was exact stops being so once steps are rejected.</summary>
    public static Symptom Stale { get; } = new("stale");

    public override string Id => "rejected-steps";

    public override string Summary => "A step that errs too much is rejected, and leaves no stale slope, time or state behind.";

    public override string Advice =>
        "Look at what happens when a step is rejected. The time, the state and any reused last slope "
        + "must be those from before the step.";

    public override ImmutableArray<Model> Models { get; } = [Clock.Ambush];

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override Finding Judge(Subject solver, Problem original)
    {
        var problem = original.WithIntervals(1);
        var tolerance = Tolerances.Tight(solver);
        var control = StepControl.Tolerances(tolerance, Tolerances.Negligible * tolerance);
        var (usual, rough) = Tolerances.Hold(solver, problem, control);
        var midway = Math.Sqrt(usual.Allowed!.Value * Unrejected / tolerance);
        var accuracy = Tolerances.Weigh(usual.Measured!.Value, Math.Max(usual.Allowed.Value, midway), control) with
        {
            Request = usual.Request,
            Charts = usual.Charts,
        };
        var undisturbed = solver.Solve(problem.With("r", 0), control);
        double RoundOff(Outcome.Solved run) => RoundOffMargin * Steps.RoundOff(solver, problem, run);

        // A method that starts at order 1 is not exact even without the onset, and is held to its tolerance alone.
        if (accuracy.Failed || QuadraticError(problem, undisturbed) > RoundOff(undisturbed))
        {
            return accuracy.Under("Across a sudden onset of growth");
        }

        var error = QuadraticError(problem, rough);
        var mustBeExact = solver.Claims.RungeKutta && (error <= RoundOff(rough) || !Stiffness.IsImplicit(solver));
        var allowed = RoundOff(rough) + (mustBeExact ? 0 : HonestTolerances * tolerance);
        var message = $"It solves y = y(0) + x(0) t + c t^2/2 exactly while z is at rest. When z forces rejections at {control}, "
            + $"y is off by a relative {Figures.Brief(error, 2)}; {Figures.Brief(allowed, 2)} is allowed.";
        return Finding.Within(error, allowed, message) with
        {
            Symptom = Stale,
            Request = usual.Request,
            IsMarginal = !mustBeExact && error <= Tolerances.BlindSpot * allowed,
        };
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<RejectedStepsCheck>(Stale))
        {
            yield return new Cause(
                SolverPart.Rejection,
                "It is exact until another species changes suddenly, so a slope, time or state of a rejected step is probably "
                + "kept. In an implicit method, the iteration may be stopping too early instead.").Widespread();
        }

        if (pattern.Fails<RejectedStepsCheck>(Symptom.None) && pattern.IsAccurate(model => model.Field.IsAutonomous)
            && pattern.Passes<EachToleranceCheck>() && pattern.Passes<TimeUnitCheck>()
            && pattern.Passes<ErrorNormCheck>() && pattern.Passes<StartTimeCheck>())
        {
            yield return new Cause(
                SolverPart.Rejection,
                "It keeps its tolerance until the solution changes suddenly, "
                + "so it probably accepts steps that it should reject.")
                .Widespread();
        }
    }

    private static double QuadraticError(Problem problem, Outcome.Solved run)
    {
        var t = problem.Span;
        return Math.Abs(run.Trajectory.Rows[1][1] / (problem["y"] + problem["x"] * t + problem["c"] * t * t / 2) - 1);
    }
}

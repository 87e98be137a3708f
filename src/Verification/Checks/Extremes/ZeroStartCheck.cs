using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A solver can start from zero, also where the slope is zero too, and where the solution stays there.</summary>
internal sealed class ZeroStartCheck : Check
{
    // At this many steps even Euler's method errs by under 2%. What goes wrong at zero is far grosser.
    private const int FixedSteps = 128;
    private const double AllowedAtFixedStep = 0.1;

    public override string Id => "zero-start";

    public override string Summary => "It can start from zero, with a slope or without one.";

    public override string Advice =>
        "Look for a division by the state, the slope or the error estimate, above all where the first step is chosen.";

    public override ImmutableArray<Model> Models { get; } = [Extremes.Colonisation];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessZeroIsAllowed(claims);

    public override Finding Judge(Subject solver, Problem problem) => Finding.Worst(
        new (string Circumstances, Problem Problem)[]
        {
            ("From y = 0", problem),
            ("From y = 0 with slope 0", problem.With("c", 0)),
            ("With y = 0 throughout", problem.With("c", 0).With("s", 0)),
        }.Select(trial => Try(solver, trial.Problem).Under(trial.Circumstances)));

    public override IEnumerable<Cause> Diagnose(Pattern pattern) => pattern.IsInaccurate() ? [] :
    [
        new(SolverPart.ErrorControl, "It goes wrong from a start at zero, so its first step, its error weights or its "
            + "increments are probably proportional to the state or the slope, or divide by one."),
    ];

    private static Finding Try(Subject solver, Problem problem)
    {
        var control = solver.Claims.IsAdaptive ? Tolerances.Everyday(solver) : StepControl.Fixed(problem.Span / FixedSteps);
        return new Experiment(problem, control).Hold(solver, AllowedAtFixedStep);
    }
}

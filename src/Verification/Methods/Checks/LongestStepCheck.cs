using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// Holds each recorded step to <c>max_step</c>, which catches a limit that is only a little or only once exceeded.
/// </summary>
internal sealed class LongestStepCheck : Check
{
    // So loose, on a solution so nearly constant, that only the limit holds a step back. That includes the first one.
    private const double Tolerance = 1e-3, Slowing = 1e-3;

    // The steps that the limit forces. The span is no whole number of them, so that a stretched last step shows.
    private const double ForcedSteps = 120.4;

    public override string Id => "longest-step";

    public override string Summary => "No step that its calls reveal is longer than max_step.";

    public override string Advice =>
        "Apply the limit after every change of the step: after the first guess, after the growth factor, and when the last "
        + "step is stretched to the end.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override bool IsCostly => true;

    public override bool DependsOnAccuracy => false;

    public override string? Exemption(SolverClaims claims) =>
        Exemptions.UnlessAdaptive(claims) ?? Exemptions.Unless(claims.MaxStep, "to keep to a maximum step");

    public override Finding Judge(Subject solver, Problem original)
    {
        if (solver.Method is MethodReading.NotRecorded silent)
        {
            return new(Verdict.Skipped, silent.Reason);
        }

        var problem = original.WithParameters(original.Parameters.Select(rate => rate * Slowing)).WithIntervals(1);
        var limit = Figures.Round(problem.Span / ForcedSteps, 4);
        var control = StepControl.Tolerances(Tolerance, Tolerance) with { MaxStep = limit };
        if (RecordedSteps.Of(solver, problem, control) is not { Longest: { } step } steps)
        {
            return new(Verdict.Skipped, $"At {control} its calls showed no steps.");
        }

        var message = $"At {control} the longest step that its calls show is {Figures.Brief(step.Size, 4)}, "
            + $"from t = {Figures.Brief(step.Start, 4)}.";
        return Finding.Within(step.Size / limit, RecordedSteps.AllowedRatio(step, problem), message) with
        {
            Request = new(problem, control),
            Charts = () => steps.History is null ? [] : [steps.History.Chart(limit)],
        };
    }
}

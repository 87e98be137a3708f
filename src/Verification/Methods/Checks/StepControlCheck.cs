using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Where the method is a published one, holds each accepted step to that method's own error estimate.</summary>
/// <remarks>
/// The error of the answer cannot do this: sound solvers range from 0.3 to 140 tolerances there. But a sound solver accepts a
/// step only if its estimate is within the tolerance, and the estimate can be computed again from outside.
/// </remarks>
internal sealed class StepControlCheck : Check
{
    /// <summary>
    /// How many tolerances an accepted step's estimate may be. Calibrated: libraries add a term in h y' to the tolerance, weigh
    /// by the largest value so far, or scale the estimate, each by less than a factor of 2.
    /// </summary>
    public const double Allowed = 5;

    /// <summary>If no accepted step comes this near the tolerance, the solver does far more work than it was asked for.</summary>
    public const double FarStricter = 0.02;

    // A solver with an estimate of its own exceeds the published one where its own happens to vanish. That is over this share
    // of the span at most, whereas a lax solver exceeds it nearly everywhere.
    private const double BlindShare = 0.25;

    // Heun's and Kutta's stages are also used with estimates of a higher order. Against a lower order's estimate such a
    // solver seems at least twice as lax when the steps are three times shorter, whereas a lax one seems as lax as before.
    private const int HighestCommonOrder = 3;
    private const double Shortening = 3, SameLaxness = 1.5;

    // With equal tolerances, rtol decides on a solution ten times larger than 1, and atol on one ten times smaller.
    private const double Dominance = 10;

    // A solution that varies little is weighed alike by every library.
    private const double Damping = 0.25;

    private const int MostCalls = 4000;

    public override string Id => "step-control";

    public override string Summary => "Each accepted step of a published method is within the tolerance by that method's estimate.";

    public override string Advice =>
        "Look at how the estimate is compared with the tolerance: a stray factor, the weights of the lower-order result, the "
        + "divisor atol + rtol |y|, and the test that accepts the step.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override Finding Judge(Subject solver, Problem problem)
    {
        var reading = MethodReader.Of(solver);
        if (reading is MethodReading.NotRecorded)
        {
            return new(Verdict.Skipped, MethodReader.NoCalls);
        }

        if (reading is not MethodReading.RungeKutta
            {
                Nearest: { IsExact: true, Form: { LacksEstimate: false, Method.EmbeddedWeights: not null } form },
                DoublesSteps: false,
            } known)
        {
            return Unjudged(solver, reading, problem);
        }

        // Some thirty steps for the high orders, and a few hundred for the low ones.
        var tolerance = Math.Pow(10, -Math.Min(form.Method.Order + 2, solver.Claims.SinglePrecision ? 4 : 9));
        var gentle = problem.With("s", Damping * problem["s"])
            .WithTimes([0, problem.Span * (form.Method.Order > HighestCommonOrder ? 4 : 1)]);
        var findings = new[] { (Size: Dominance, Tolerance: tolerance), (Size: 1 / Dominance, Tolerance: tolerance / Dominance) }
            .Select(run => Hold(solver, known.Measured, form, gentle.With("y", run.Size * problem["y"]), Figures.Round(run.Tolerance, 1)));
        return Finding.Worst(findings);
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern) =>
        pattern.Fails<StepControlCheck>(Symptom.None) && pattern.Clears<EachToleranceCheck>() && pattern.Clears<TimeUnitCheck>()
            ?
            [
                new(SolverPart.ErrorControl,
                    "Its steps are right but too long, so its estimate is probably scaled down or its tolerance up, "
                    + "or it accepts steps that it should reject.") { AlsoExplains = check => check is ToleranceCheck },
            ]
            : [];

    private static Finding Hold(Subject solver, MeasuredTableau measured, MethodForm form, Problem problem, double tolerance)
    {
        StepEstimates? Run(double asked) =>
            StepEstimates.Of(solver, measured, form.Method, problem, StepControl.Tolerances(asked, asked) with { Record = MostCalls });
        if (Run(tolerance) is not { } steps)
        {
            return new(Verdict.Skipped, $"Its steps could not be followed at a tolerance of {Figures.Brief(tolerance)}.");
        }

        var seen = $"At {steps.Request.Control} it accepts steps whose error, by the estimate of {form.Title}, is up to "
            + $"{Figures.Brief(steps.Worst, 2)} times the tolerance";
        var finding = Finding.Within(steps.Worst, Allowed, $"{seen}; {Figures.Brief(Allowed)} is allowed.") with
        {
            Request = steps.Request,
            Charts = () => [steps.Chart(), steps.History.Chart()],
        };
        if (!finding.Failed)
        {
            return steps.Worst < FarStricter ? finding with { Message = $"{seen}. That is far stricter than asked, and costs work." } : finding;
        }

        var typical = steps.ExceededOver(BlindShare);
        bool HasHigherOrderEstimate() => form.Method.Order <= HighestCommonOrder
            && Run(tolerance / Math.Pow(Shortening, form.Method.Order))?.ExceededOver(BlindShare) > SameLaxness * typical;
        return (typical > Allowed ? !HasHigherOrderEstimate() : steps.ShortensAfterExcess(Allowed))
            ? finding
            : new(Verdict.Skipped, $"{seen}. But its steps do not follow that estimate, so it may have a sound one of its own.")
            {
                Charts = finding.Charts,
            };
    }

    private static Finding Unjudged(Subject solver, MethodReading reading, Problem problem)
    {
        var reason = reading switch
        {
            MethodReading.RungeKutta { DoublesSteps: true } => "It estimates its error by step doubling, which libraries scale as they like.",
            MethodReading.RungeKutta { Nearest.IsExact: true } => "Its method has no published estimate to hold its steps to.",
            _ => "Its method is not one of the catalogue's, so there is no published estimate to hold its steps to.",
        };
        var control = StepControl.Tolerances(RecordedSteps.Tolerance, RecordedSteps.Tolerance);
        return RecordedSteps.Of(solver, problem.WithIntervals(1), control)?.History is { } steps
            ? new(Verdict.Skipped, reason) { Charts = () => [steps.Chart()] }
            : new(Verdict.Skipped, reason);
    }
}

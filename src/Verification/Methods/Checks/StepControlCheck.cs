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

    // The tolerance is chosen so that a sound step is about this long for each order of the method: 40 to 200 steps in all.
    private const double StepPerOrder = 0.04, Cycles = 3;

    // Below these, the round-off in an estimate begins to matter.
    private const double Tightest = 1e-9, TightestSingle = 1e-4;

    // A change of season then takes about a fiftieth of the year, and forces a few rejections each time.
    private const double Sharpness = 16;

    private const int MostCalls = 4000;

    private static readonly Model Abrupt = CreateAbrupt();

    /// <summary>Its usual steps are within the tolerance, but it does not reject those that are not.</summary>
    public static Symptom KeepsMisses { get; } = new("keeps-misses");

    public override string Id => "step-control";

    public override string Summary =>
        "Each accepted step of a published method is within the tolerance by that method's estimate.";

    public override string Advice =>
        "Look at how the estimate is compared with the tolerance: a stray factor, the weights of the lower-order result, the "
        + "divisor atol + rtol |y|, and the test that accepts the step.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override Finding Judge(Subject solver, Problem problem)
    {
        var reading = solver.Method;
        if (reading is MethodReading.NotRecorded silent)
        {
            return new(Verdict.Skipped, silent.Reason);
        }

        if (reading is not MethodReading.RungeKutta { Estimate: { } method } known)
        {
            return Unjudged(solver, reading, problem);
        }

        var gentle = problem.With("s", Damping * problem["s"]).WithTimes([0, Cycles * problem.Span]);
        var tolerance = Math.Max(ToleranceFor(method, gentle), solver.Claims.SinglePrecision ? TightestSingle : Tightest);
        StepEstimates? Run(Problem asked, double within) => StepEstimates.Of(
            solver, known, method, asked, StepControl.Tolerances(within, within) with { Record = MostCalls });
        Finding AtSize(double size) => JudgeAim(
            method,
            within => Run(gentle.With("y", size * problem["y"]), within),
            Figures.Round(tolerance * Math.Min(size, 1), 1));
        var aim = Finding.Worst(new[] { Dominance, 1 / Dominance }.Select(AtSize));

        // A solver may aim at the tolerance and still keep the steps that miss it. Abrupt changes make many steps miss.
        return aim is { Verdict: Verdict.Pass } or { Verdict: Verdict.Skipped, Measured: <= Allowed }
            && solver.Claims.Models is null
            && Run(new(Abrupt, gentle.Parameters, gentle.Initial, gentle.Times), tolerance) is { Worst: > Allowed } missed
            && missed.ExplainsRejections()
                ? Weigh(method, missed).Under("Where the seasons change abruptly") with { Symptom = KeepsMisses }
                : aim;
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<StepControlCheck>(KeepsMisses))
        {
            yield return new(
                SolverPart.Rejection,
                "It aims at the tolerance but keeps the steps that miss, so it probably accepts steps that it should reject.")
            {
                AlsoExplains = check => check is RejectedStepsCheck,
            };
        }
        else if (pattern.Fails<StepControlCheck>(Symptom.None) && !pattern.Fails<EachToleranceCheck>()
            && !pattern.Fails<TimeUnitCheck>())
        {
            yield return new(
                SolverPart.ErrorControl,
                "Its steps are right but too long, so its estimate is probably scaled down, or its tolerance raised or floored.")
            {
                AlsoExplains = check => check is ToleranceCheck,
            };
        }
    }

    private static Model CreateAbrupt()
    {
        var model = new ModelBuilder("abrupt-seasons", "Exponential growth at a rate that changes abruptly with the season");
        var y = model.Variable("y", 1, 1, 1);
        var (a, s, omega) = (model.Parameter("a", 0, 0, 0), model.Parameter("s", 0, 0, 0), model.Parameter("omega", 1, 1, 1));
        return model.Build(y * (a + s * Expression.Tanh(Sharpness * Expression.Cos(omega * Expression.Time))));
    }

    private static double ToleranceFor(PublishedMethod method, Problem problem)
    {
        var typical = problem.WithIntervals(Problems.Intervals).Times
            .Average(t => method.Estimate(problem, t, y: 1, StepPerOrder * method.Order).Error);
        return Math.Pow(10, Math.Round(Math.Log10(typical)));
    }

    private static Finding JudgeAim(PublishedMethod method, Func<double, StepEstimates?> run, double tolerance)
    {
        if (run(tolerance) is not { } steps)
        {
            return new(Verdict.Skipped, $"Its steps could not be followed at a tolerance of {Figures.Brief(tolerance)}.");
        }

        var (finding, typical) = (Weigh(method, steps), steps.ExceededOver(BlindShare));
        bool HasHigherOrderEstimate() => method.Order <= HighestCommonOrder
            && run(tolerance / Math.Pow(Shortening, method.Order))?.ExceededOver(BlindShare) > SameLaxness * typical;
        return finding.Failed && (typical <= Allowed || HasHigherOrderEstimate())
            ? new(Verdict.Skipped, $"{Seen(method, steps)}. That may come of a sound estimate of its own, so it is not judged.")
            {
                Measured = typical,
                Charts = finding.Charts,
            }
            : finding;
    }

    private static Finding Weigh(PublishedMethod method, StepEstimates steps)
    {
        var remark = steps.Worst < FarStricter ? ". That is far stricter than asked, and costs work" : $"; {Allowed} is allowed";
        return Finding.Within(steps.Worst, Allowed, $"{Seen(method, steps)}{remark}.") with
        {
            Request = steps.Request,
            Charts = () => [steps.Chart(), steps.History.Chart()],
        };
    }

    private static string Seen(PublishedMethod method, StepEstimates steps) =>
        $"At {steps.Request.Control} it accepts steps whose error, by the estimate of {method.Title}, is up to "
        + $"{Figures.Brief(steps.Worst, 2)} times the tolerance";

    private static Finding Unjudged(Subject solver, MethodReading reading, Problem problem)
    {
        var reason = reading is MethodReading.RungeKutta { Nearest.IsExact: true }
            ? "Its method has no published estimate to hold its steps to."
            : "Its calls match no method of the catalogue exactly, so there is no estimate to hold its steps to.";
        var control = StepControl.Tolerances(RecordedSteps.Tolerance, RecordedSteps.Tolerance);
        return RecordedSteps.Of(solver, problem.WithIntervals(1), control)?.History is { } steps
            ? new(Verdict.Skipped, reason) { Charts = () => [steps.Chart()] }
            : new(Verdict.Skipped, reason);
    }
}

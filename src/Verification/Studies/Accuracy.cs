using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>The same question put to either kind of solver.</summary>
internal static class Accuracy
{
    /// <summary>Steps of about a quarter of a radian, at which a method is stable and its error well above round-off.</summary>
    public const int OrdinarySteps = 4;

    // Calibrated: where an iteration starts and stops changes the answer by less than a hundredth of its error.
    private const double ErrorsPerDifference = 100;

    /// <summary>The check that measures the accuracy of a solver with these claims.</summary>
    public static Check CheckFor(SolverClaims claims) =>
        claims.IsAdaptive ? CheckCatalogue.Get<ToleranceCheck>() : CheckCatalogue.Get<OrderCheck>();

    /// <summary>Whether it keeps its order, if its step is fixed, or its tolerance, if it adapts.</summary>
    /// <remarks>The <c>order</c> and <c>tolerance</c> checks supply the metrics and the plots of a solver that passes.</remarks>
    public static Finding Judge(Subject solver, Problem problem)
    {
        var finding = solver.Claims.IsAdaptive
            ? ToleranceStudy.Judge(solver, problem)
            : OrderStudy.OfError(solver, problem).ToFullFinding();
        return finding with { Metrics = [], Charts = finding.Failed ? finding.Charts : () => [] };
    }

    /// <summary>The causes that show in the kinds of model on which a solver is accurate.</summary>
    public static IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.IsAccurate(model => model.Field.IsAutonomous && !model.HasDelays)
            && pattern.IsInaccurate(model => model.Is(PeriodicLogistic.Model)) && !pattern.Passes<MethodCheck>())
        {
            yield return new Cause(
                SolverPart.RightHandSide,
                $"It {(pattern.Claims.IsAdaptive ? "keeps its tolerance" : "reaches its order")} on autonomous models, "
                + "and loses it on a seasonal one, so a stage is probably evaluated at the wrong time. "
                + "In a Rosenbrock method, the term in df/dt may be missing instead.").Widespread();
        }

        if (pattern.IsAccurate(model => !model.HasDelays) && pattern.IsInaccurate(model => model.HasDelays))
        {
            yield return new Cause(
                SolverPart.RightHandSide,
                "It is right on ordinary equations and wrong with delays, "
                + "so the past is probably looked up at the wrong time or interpolated too coarsely.").Widespread();
        }
    }

    /// <summary>An ordinary setting: the tight tolerance, or so many steps to each interval.</summary>
    public static StepControl Ordinary(Subject solver, Problem problem, int stepsPerInterval = OrdinarySteps) =>
        solver.Claims.IsAdaptive
            ? Tolerances.For(problem, Tolerances.Tight(solver))
            : StepControl.Fixed(problem.Span / (problem.Times.Length - 1) / stepsPerInterval);

    /// <summary>
    /// By how much two fixed-step runs may differ when the method makes them equal. A different formula would change the
    /// answer by about its error, and an iteration that starts from another guess by far less.
    /// </summary>
    public static double AllowedDifference(Subject solver, Problem problem, Trajectory run) =>
        Truth.Error(problem, run) / ErrorsPerDifference + Truth.Sensitivity(problem) * solver.ErrorFloor;
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>What the calls of one solve show of any solver's steps.</summary>
/// <param name="History">The steps, if they can be told apart.</param>
/// <param name="Longest">The longest accepted step, or a stretch that some step is sure to be as long as.</param>
internal sealed record RecordedSteps(StepHistory? History, TriedStep? Longest)
{
    /// <summary>A tolerance at which every method is cheap, and still takes enough steps to show a pattern.</summary>
    public const double Tolerance = 1e-5;

    private const int MostCalls = 3000;

    /// <summary>Null if the solver did not solve the problem, or recorded nothing.</summary>
    public static RecordedSteps? Of(Subject solver, Problem problem, StepControl control)
    {
        if (CallLog.Record(solver, problem, control with { Record = MostCalls }) is not { } log)
        {
            return null;
        }

        var exact = solver.Method is MethodReading.RungeKutta reading ? StepFinder.Follow(log, reading.Measured) : null;

        // New times need not be the ends of steps, so they are good enough for a plot but not for a verdict.
        return (exact ?? TimePattern.OfStages(log)) is { Accepted.IsEmpty: false } steps
            ? new(steps, steps.Accepted.MaxBy(step => step.Size / AllowedRatio(step, problem)))
            : new(TimePattern.OfEnds(log), TimePattern.LongestGap(log));
    }

    /// <summary>
    /// How many times <c>max_step</c> a step may be. Calibrated: MATLAB's solvers stretch the last step by up to a tenth, and
    /// Hairer's by a hundredth, so that no sliver is left. The rest is room for round-off in the times.
    /// </summary>
    public static double AllowedRatio(TriedStep step, Problem problem) =>
        step.End > problem.End - step.Size / 100 ? 1.101 : 1.001;
}

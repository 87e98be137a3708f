using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The steps of one solve of a single equation, each with its published error estimate in tolerances.</summary>
internal sealed class StepEstimates
{
    // Libraries weigh the same estimate by slightly different sizes of the solution.
    private const double Overlap = 1.5;

    private const int PlottedDigits = 4;

    private readonly List<(TriedStep Step, double Estimate)> tried;

    private StepEstimates(PublishedMethod method, Request request, StepHistory history, bool doubles)
    {
        (Request, History) = (request, history);
        var (problem, control) = (request.Problem, request.Control);
        tried = [.. (doubles ? history.Attempts : history.Tried).Select(step =>
        {
            var (error, result) = method.Estimate(problem, step.Start, step.State[0], step.Size);
            return (step, error / (control.Atol + control.Rtol * Math.Max(Math.Abs(step.State[0]), Math.Abs(result))));
        })];
    }

    public Request Request { get; }

    public StepHistory History { get; }

    /// <summary>The largest estimate of an accepted step.</summary>
    public double Worst => Accepted.Max(step => step.Estimate);

    private IEnumerable<(TriedStep Step, double Estimate)> Accepted => tried.Where(step => step.Step.IsAccepted);

    /// <summary>Null if the solver did not solve the problem with this tableau.</summary>
    public static StepEstimates? Of(
        Subject solver, MethodReading.RungeKutta reading, PublishedMethod method, Problem problem, StepControl control) =>
        CallLog.Record(solver, problem, control) is { } log
            && StepFinder.Follow(log, reading.Measured) is { } history && history.Attempts.Any(step => step.IsAccepted)
            ? new(method, new(problem, control), history, reading.DoublesSteps)
            : null;

    /// <summary>The estimate that the accepted steps reach or exceed over a share of the time that they cover.</summary>
    public double ExceededOver(double share)
    {
        var left = share * Accepted.Sum(step => step.Step.Size);
        return Accepted.OrderByDescending(step => step.Estimate).First(step => (left -= step.Step.Size) <= 0).Estimate;
    }

    /// <summary>
    /// Whether this estimate sorts the steps as the solver did: none that it rejected is well below one that it accepted.
    /// A call that guesses the first step may look like a rejected step, so those from the start do not count.
    /// </summary>
    public bool ExplainsRejections() => Worst is var worst
        && tried.TrueForAll(step => step.Step.IsAccepted || step.Step.Start == Request.Problem.Start
            || step.Estimate >= worst / Overlap);

    public Chart Chart()
    {
        // The first steps of many solvers are so short that their estimates would leave no room for the rest.
        var shown = tried.FindAll(step => step.Estimate > Math.Min(Worst, 1) / 1e3);
        Series Of(string label, bool accepted) => Series.Of(
            label, SeriesStyle.Points,
            shown.Where(step => step.Step.IsAccepted == accepted).Select(step => Figures.Round(step.Step.Start, PlottedDigits)),
            shown.Where(step => step.Step.IsAccepted == accepted).Select(step => Figures.Round(step.Estimate, PlottedDigits)));
        return new("Error estimate of each step", new("time at the start of the step"), new("estimate, in tolerances", true),
        [
            Of("accepted", true),
            Of("rejected", false),
            Series.Of("the tolerance", SeriesStyle.Guide, [tried[0].Step.Start, tried[^1].Step.End], [1, 1]),
        ]);
    }
}

namespace PopVerify.Verification;

/// <summary>Finds the steps of a solver whose formula is unknown, from the times of its calls alone.</summary>
/// <remarks>
/// An implicit or Rosenbrock method calls at the same shares of every step, however often it iterates. A multistep method calls
/// at the step's end only. Either way, a step was rejected if the next one does not start at its end.
/// </remarks>
internal static class TimePattern
{
    private const int MostTimesInStep = 12;

    // Times closer than this share of the span differ only to difference the equations in t.
    private const double SameTime = 1e-7;

    // How closely a call must keep to its share of the step. Single precision needs this much room.
    private const double SameShare = 1e-3;

    // The rest may be guesses at the first step.
    private const double ExplainedShare = 0.9;

    // Time turns back in every step of an extrapolation method, and those are no rejections.
    private const double MostRejectedShare = 1 / 3.0;

    /// <summary>
    /// The steps of a method that calls at several uneven shares of each step. Null if there is no such pattern.
    /// </summary>
    public static StepHistory? OfStages(CallLog log)
    {
        var times = DistinctTimes(log);
        return Enumerable.Range(2, MostTimesInStep - 1)
            .Select(count => Patterns(times, count).Select(shares => Follow(times, shares))
                .MaxBy(steps => steps.Count) is { } best
                && best.Count * count >= ExplainedShare * times.Count ? Judge(best) : null)
            .FirstOrDefault(history => history is not null);
    }

    /// <summary>
    /// Each new time as the end of a step, as in a multistep method. Null if time turns back too often for that.
    /// </summary>
    public static StepHistory? OfEnds(CallLog log)
    {
        var times = DistinctTimes(log);
        List<double> reached = [log.Start];
        List<TriedStep> steps = [];
        foreach (var time in times.Where(time => time > log.Start))
        {
            reached.RemoveAll(earlier => earlier > time);
            steps.Add(new(reached[^1], time - reached[^1], IsAccepted: false));
            reached.Add(time);
        }

        return steps.Count > 0 && Judge(steps) is var history && history.Accepted.Length >= (1 - MostRejectedShare) * steps.Count
            ? history
            : null;
    }

    /// <summary>The longest stretch of time without a call. Whatever the method, some step was at least that long.</summary>
    public static TriedStep? LongestGap(CallLog log)
    {
        // In a record that was cut short, the latest times may be those of a step that was then rejected.
        var times = log.Calls.Select(call => call.Time).Where(time => time <= log.Calls[^1].Time).Order().ToList();
        return times.Zip(times.Skip(1), (from, to) => new TriedStep(from, to - from, IsAccepted: true)).MaxBy(gap => gap.Size);
    }

    // In the order of their first use. A step that is tried again ends at a new time, unless both end the solve.
    private static List<double> DistinctTimes(CallLog log)
    {
        var same = SameTime * (log.End - log.Start);
        List<double> times = [];
        foreach (var call in log.Calls)
        {
            if (!times.TakeLast(2 * MostTimesInStep).Any(time => Math.Abs(time - call.Time) <= same))
            {
                times.Add(call.Time);
            }
        }

        return times;
    }

    // Each run of times in the middle of the solve is taken for a step, and each of its times for that step's end.
    // Even shares are left out, because a multistep method at a constant step shows them too.
    private static IEnumerable<double[]> Patterns(List<double> times, int count) =>
        from first in Enumerable.Range(times.Count / 2, 3 * count)
        where first >= count && first + 2 * count <= times.Count
        from end in Enumerable.Range(first, count)
        let start = times[end - count]
        where times[end] > start
        let shares = times.Skip(first).Take(count).Select(time => (time - start) / (times[end] - start)).ToArray()
        where StepFrom(times[end], times, first + count, shares) is not null
            && shares.Zip(shares.Skip(1)).Any(pair => Math.Abs(pair.Second - pair.First - 1.0 / count) > SameShare)
        select shares;

    private static List<TriedStep> Follow(List<double> times, double[] shares)
    {
        List<TriedStep> steps = [];
        for (var next = 1; next + shares.Length <= times.Count; next++)
        {
            var starts = times[Math.Max(0, next - shares.Length)..next].Append(steps.LastOrDefault()?.Start ?? times[0]);
            if (starts.Select(start => StepFrom(start, times, next, shares)).OfType<TriedStep>().FirstOrDefault() is { } step)
            {
                steps.Add(step);
                next += shares.Length - 1;
            }
        }

        return steps;
    }

    private static TriedStep? StepFrom(double start, List<double> times, int first, double[] shares)
    {
        var size = times[first + Array.IndexOf(shares, 1)] - start;
        return size > 0
            && shares.Index().All(share => Math.Abs((times[first + share.Index] - start) / size - share.Item) <= SameShare)
            ? new(start, size, IsAccepted: false)
            : null;
    }

    // A step was kept unless a later one starts before its end. The last may have been rejected unseen, so it is left out.
    private static StepHistory Judge(List<TriedStep> steps)
    {
        var earliestLater = steps[^1].Start;
        List<TriedStep> judged = [];
        foreach (var step in Enumerable.Reverse(steps).Skip(1))
        {
            judged.Add(step with { IsAccepted = earliestLater >= step.End - SameShare * step.Size });
            earliestLater = Math.Min(earliestLater, step.Start);
        }

        return new(Enumerable.Reverse(judged));
    }
}

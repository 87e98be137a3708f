using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Chooses times at which a solution shows its spikes and jumps, which equal intervals would pass over.</summary>
internal static class SolutionSampling
{
    /// <summary>Equal intervals, and up to as many of the integrator's steps, with both sides of as many jumps.</summary>
    public static ImmutableArray<double> RevealingTimes(this ReferenceSolution solution, double from, double to, int intervals)
    {
        List<double> Some(IEnumerable<double> times)
        {
            var within = times.Where(t => t > from && t < to).ToList();
            return [.. within.Where((_, k) => k % (1 + within.Count / intervals) == 0)];
        }

        var jumps = Some(solution.Discontinuities.Where(at => at.Event is not null).Select(at => at.Time));
        return
        [
            .. Problem.Grid(from, to, intervals).Concat(Some(solution.StepTimes))
                .Concat(jumps.Select(JustBefore)).Concat(jumps.Select(JustAfter))
                .Where(t => t >= from && t <= to).Distinct().Order(),
        ];
    }

    /// <summary>A time that is before an event's, however that was rounded to a double.</summary>
    public static double JustBefore(double t) => Math.BitDecrement(Math.BitDecrement(t));

    public static double JustAfter(double t) => Math.BitIncrement(Math.BitIncrement(t));
}

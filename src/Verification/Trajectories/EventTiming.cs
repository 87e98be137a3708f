using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>When the truth jumps, and how closely a run that keeps to the tolerance can know those times.</summary>
/// <remarks>
/// A condition on the state is met when the run's values meet it, and those are right only within the tolerance. So such an event
/// may come a little early or late, and shift all that follows by as much. A time that the model names is exact.
/// </remarks>
internal sealed class EventTiming
{
    // It never reports equality, so a binary search with it ends just after the last of several equal times.
    private static readonly Comparer<double> NeverEqual = Comparer<double>.Create((time, sought) => time <= sought ? -1 : 1);

    private readonly ImmutableArray<Discontinuity> jumps;
    private readonly double[] times;
    private readonly double[] shifts;
    private readonly double rtol;
    private readonly double start;

    public EventTiming(SolutionCurve curve, PointTolerance tolerance)
    {
        (jumps, rtol) = (curve.Discontinuities, Math.Max(tolerance.Rtol, PointTolerance.Default.Rtol));
        (times, shifts, start) = ([.. jumps.Select(jump => jump.Time)], new double[jumps.Length], curve.Problem.Start);
        var gaps = curve.Problem.Model.Events.Select(happening => Gaps(happening, curve.Problem.Model)).ToList();
        for (var k = 0; k < jumps.Length; k++)
        {
            // Where the solution only grazes the condition, the uncertainty would excuse anything, so it is capped.
            var uncertainty =
                jumps[k].Event is { } index ? TimeUncertainty(gaps[index].Value, jumps[k], curve.Problem, tolerance) : 0;
            shifts[k] = uncertainty > 0 ? Math.Min(uncertainty, rtol * (curve.Latest - curve.Earliest))
                : k > 0 ? shifts[k - 1]
                : 0;
        }
    }

    /// <summary>By how much the last event before a time may have moved the solution in time.</summary>
    public double ShiftAt(double t) => CountUpTo(t) is > 0 and var count ? shifts[count - 1] : 0;

    /// <summary>
    /// The last jumps before a time and the first after it, if so near that a row may show either side of them.
    /// </summary>
    public IEnumerable<Discontinuity> Near(double t, double rounding)
    {
        // Only a definition jumps at a switch, and a series has many of them, so a row must be much nearer to one.
        const double SwitchShare = 1e-6;
        var count = CountUpTo(t);
        var first = count == 0 ? 0 : CountUpTo(Math.BitDecrement(times[count - 1]));
        var last = count == times.Length ? count : CountUpTo(times[count]);
        double Reach(int k) => Math.Max(shifts[k], (jumps[k].Event is null ? SwitchShare : rtol) * Math.Abs(t - start));
        return Enumerable.Range(first, last - first).Where(k => Math.Abs(t - times[k]) <= rounding + Reach(k))
            .Select(k => jumps[k]);
    }

    // For each comparison of the state in a trigger: the difference of its sides, its rate, and its slope by each variable.
    private static Lazy<List<Gap>> Gaps(ModelEvent happening, Model model) => new(() =>
    [
        .. from relation in happening.Trigger?.Nodes().OfType<Relation>() ?? []
           where relation.Kind == FormulaKind.OfState
           let gap = relation.Left - relation.Right
           let rate = gap.Derivative(leaf => leaf is Variable x ? model.Field.Equations[x.Index] : leaf is Time ? 1 : 0)

           // A variable that only events change is exact, such as a stored time.
           let slopes = Differentiation.Gradients([gap])[0].Where(slope => !model.Field.Equations[slope.Key].IsZero()).ToList()
           where rate.Kind < FormulaKind.WithDelays
           select new Gap(gap, rate, slopes),
    ]);

    // How far the tolerance lets the gap be off, divided by the rate at which the gap closes.
    private static double TimeUncertainty(List<Gap> gaps, Discontinuity jump, Problem problem, PointTolerance tolerance)
    {
        // A comparison that is within this share of its allowance of equality is the one that fired.
        const double Met = 1e-3;
        double At(Expression formula) => formula.Evaluate(jump.Time, jump.Before.AsSpan(), problem.Parameters.AsSpan());
        var relative = tolerance with { Atol = tolerance.IsAtolAssumed ? 0 : tolerance.Atol };
        return (from gap in gaps
                let allowance = gap.Slopes.Sum(slope => Math.Abs(At(slope.Value)) * relative.Around(jump.Before[slope.Key]))
                where Math.Abs(At(gap.Difference)) <= Met * allowance
                select allowance / Math.Abs(At(gap.Rate))).DefaultIfEmpty().Max();
    }

    private int CountUpTo(double t) => ~Array.BinarySearch(times, t, NeverEqual);

    private sealed record Gap(Expression Difference, Expression Rate, List<KeyValuePair<int, Expression>> Slopes);
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// By how much a problem amplifies small errors as time goes on, and so which wrong rows are no fault of the file's.
/// </summary>
internal sealed class ErrorAmplification
{
    // The relative error of the best double-precision run, which is about fifty roundings.
    private const double RoundOff = 1e-14;

    // The relative error of a careful run. Where no run can follow the truth to the end, a file is held only to this.
    private const double CarefulRunError = 1e-8;

    // That larger error is allowed only once errors have been amplified this many times.
    private const double LeastGrowthForCarefulRun = 100;

    // A problem is called sensitive only beyond this. Two nearby periodic orbits drift as far apart over a long run.
    private const double Sensitive = 1e4;

    // Once two solutions have differed by this share of their size, they need never agree again.
    private const double Parted = 0.01;

    // A column's size is its largest among the neighbouring samples, so that a crossing of zero does not count as growth.
    private const int Intervals = 2000, Neighbours = 20;

    // A size is at least this share of the column's range, since a value that has all but vanished is mostly round-off.
    private const double SmallestSize = 1e-6;

    private readonly FileComparison comparison;
    private readonly double[] times;
    private readonly double[][] sizes;

    // The growth by each time, for each column by itself, so that a column of mere round-off excuses no other.
    private readonly double[][] growth = new double[Intervals + 1][];

    public ErrorAmplification(FileComparison comparison)
    {
        this.comparison = comparison;
        var (start, twin) = (comparison.Problem.Start, Twin(comparison.Truth));
        times = Problem.Grid(Math.Min(start, comparison.Earliest), Math.Max(start, comparison.Latest), Intervals);
        var states = Array.ConvertAll(times, comparison.Truth.At);
        sizes =
            [.. times.Select((_, k) => Sizes(states[Math.Max(0, k - Neighbours)..Math.Min(times.Length, k + Neighbours + 1)]))];

        double[][] largest = [[.. states[0].Select(_ => 1.0)], [.. states[0].Select(_ => 1.0)]];
        foreach (var k in Enumerable.Range(0, times.Length).OrderBy(k => comparison.Elapsed(times[k])))
        {
            // Next to a jump the two solutions may be on different sides of it, which is no growth.
            var nudged = comparison.Events.Near(times[k], 0).Any() ? states[k] : twin.At(times[k]);
            var shares = nudged.Select((value, i) => Math.Abs(value - states[k][i]) / sizes[k][i] / RoundOff);
            var side = times[k] < start ? 0 : 1;
            growth[k] = largest[side] =
                [.. largest[side].Zip(shares, (before, share) => double.IsFinite(share) ? Math.Max(before, share) : before)];
        }

        var lost = Enumerable.Range(0, times.Length)
            .Where(k => growth[k].Where((factor, i) => factor >= Sensitive && RoundOff * factor > Allowed(k, i)).Any())
            .Select(k => times[k]).ToList();
        Horizon = lost.Count > 0 ? lost.MinBy(comparison.Elapsed) : null;
    }

    /// <summary>
    /// The time beyond which no double-precision run can stay within the tolerance. Null if the file ends before it.
    /// </summary>
    public double? Horizon { get; }

    /// <summary>The same columns for a problem that differs by round-off.</summary>
    public static ColumnTruth Twin(ColumnTruth truth) =>
        truth.Along(new(Nudged(truth.Curve.Problem), truth.Curve.Earliest, truth.Curve.Latest));

    /// <summary>How many times small errors have been amplified in a row's worst column.</summary>
    public double At(RowError error) => growth[Index(error.Time)][error.Column];

    public bool IsSensitiveAt(RowError error) => At(error) >= Sensitive;

    /// <summary>Whether a run in double precision, done with care, could have been as far off.</summary>
    public bool Excuses(RowError error)
    {
        var k = Index(error.Time);
        return comparison.Truth.At(error.Time).Index().All(exact =>
        {
            var factor = growth[k][exact.Index];
            var share = factor * (Horizon is not null && factor >= LeastGrowthForCarefulRun ? CarefulRunError : RoundOff);
            var value = comparison.Recording.Columns[exact.Index][error.Row];
            var allowance = comparison.Scales[exact.Index].Allowance(value, exact.Item) + share * sizes[k][exact.Index];
            return share >= Parted || !double.IsFinite(exact.Item) || Math.Abs(value - exact.Item) <= allowance;
        });
    }

    private double[] Sizes(double[][] states)
    {
        double[] largest = [.. comparison.Scales.Select(scale => SmallestSize * scale.Range)];
        foreach (var state in states)
        {
            for (var i = 0; i < largest.Length; i++)
            {
                largest[i] = double.MaxNumber(largest[i], Math.Abs(state[i]));
            }
        }

        return largest;
    }

    // A run makes errors all along the way, so the rates move as well as the start, which may soon be forgotten.
    // Each number moves by a different amount, so that no symmetry hides the change. What a run holds exactly stays: lags, the
    // variables that only events change, and any parameter that a switch or an event could test for equality.
    private static Problem Nudged(Problem problem)
    {
        var model = problem.Model;
        var exact = Formulas.BottomUp(
            model.Field.Delays.Select(delayed => delayed.Lag)
                .Concat(Formulas.BottomUp(model.Formulas).Where(node => node is Relation or Floor))
                .Concat(model.Events.SelectMany(happening => happening.Formulas))).ToHashSet();
        static double Nudge(double value, int index) => value * (1 + RoundOff * Math.Cos(2.4 * index));
        var parameters = problem.Parameters.Select((p, i) => exact.Contains(new Parameter(i)) ? p : Nudge(p, problem.Size + i));
        var rates = model.Field.Equations.Select((rate, i) => rate.IsZero() ? rate : Nudge(1, -1 - i) * rate);
        var initial = problem.Initial.Select((value, i) => model.Field.Equations[i].IsZero() ? value : Nudge(value, i));
        static ImmutableArray<Quantity> Free(ImmutableArray<Quantity> all) => [.. all.Select(one => one with { Formula = null })];
        model = model with { Field = new(rates), Parameters = Free(model.Parameters), Variables = Free(model.Variables) };
        return new(model, parameters, initial, problem.Times);
    }

    private double Allowed(int k, int column) =>
        Math.Min(Parted, comparison.Scales[column].Tolerance.Around(sizes[k][column]) / sizes[k][column]);

    private int Index(double t) =>
        times[^1] == times[0]
            ? 0
            : (int)Math.Clamp(Math.Round((t - times[0]) / (times[^1] - times[0]) * Intervals), 0, Intervals);
}

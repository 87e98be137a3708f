using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The global error of a run, from two more runs that take other steps and make larger errors on purpose.</summary>
/// <remarks>
/// The problem amplifies their errors as it does the run's own, so a chaotic problem loses its digits at the right rate.
/// One twin's errors may happen to cancel; two rarely do at once.
/// </remarks>
internal sealed class ErrorEstimate
{
    /// <summary>The twins' tolerance and deliberate errors, in step errors of the run.</summary>
    private const double Exaggeration = 3;

    /// <summary>The estimate, in the twins' largest distances from the run.</summary>
    private const double Safety = 2;

    /// <summary>Runs that have differed by this share of a variable's size can come close again only by chance.</summary>
    private const double Parted = 0.01;

    /// <summary>A variable that stays this many step errors below the largest may be nothing but rounding.</summary>
    private const double RoundingOnly = 1e6;

    /// <summary>
    /// While a variable is below this share of the size that it will reach, runs may differ in it and still converge.
    /// </summary>
    private const double Infancy = 1e-12;

    private readonly List<Segment> segments;
    private readonly ReferencePrecision precision;

    // By segment: the bound on each variable, the twins' distances in each, and how far they moved an event at either end.
    private readonly double[][] sizes, distances;
    private readonly double[] startShifts, endShifts;
    private int trustedSegments;

    public ErrorEstimate(Problem problem, ReferencePrecision precision, List<Segment> segments)
    {
        (this.segments, this.precision, trustedSegments) = (segments, precision, segments.Count);
        (sizes, distances) = (new double[segments.Count][], new double[segments.Count][]);
        (startShifts, endShifts) = (new double[segments.Count], new double[segments.Count]);
        var (ends, greatest) = (new double[2 * segments.Count], new double[problem.Size]);
        for (var k = 0; k < segments.Count; k++)
        {
            (sizes[k], distances[k]) = (new double[problem.Size], new double[problem.Size]);
            (ends[2 * k], ends[2 * k + 1]) = (segments[k].From.Hi, segments[k].To.Hi);
            for (var i = 0; i < problem.Size; i++)
            {
                greatest[i] = Math.Max(greatest[i], sizes[k][i] = segments[k].Magnitude(i));
            }
        }

        List<Segment> Twin(int seed) => new ReferenceRun(problem, Exaggerated(precision, seed), ends).Segments;
        var second = Task.Run(() => Twin(2));
        Compare(Twin(1), greatest);
        Compare(second.GetAwaiter().GetResult(), greatest);
    }

    /// <summary>The absolute error of each variable at a place in a segment.</summary>
    /// <param name="segment">Which.</param>
    /// <param name="place">Where. It matters only near an event, if the run cannot tell on which side of it the place is.</param>
    /// <param name="sameTime">A place this near an event counts as being after it.</param>
    public double[] At(int segment, DoubleDouble place, double sameTime)
    {
        bool IsInDoubt(double shift, DoubleDouble end) => shift > sameTime && Math.Abs((place - end).Hi) <= Safety * shift;
        var isLost = segment >= trustedSegments
            || IsInDoubt(startShifts[segment], segments[segment].From) || IsInDoubt(endShifts[segment], segments[segment].To);
        var errors = new double[sizes[segment].Length];
        for (var i = 0; i < errors.Length; i++)
        {
            var own = segments[segment].ImplicitErrors?[i] ?? precision.StepError * sizes[segment][i];
            errors[i] = isLost
                ? double.PositiveInfinity
                : Safety * (distances[segment][i] + own) + (sizes[segment][i] == 0 ? 0 : StepSize.Negligible);
        }

        return errors;
    }

    private static ReferencePrecision Exaggerated(ReferencePrecision precision, int seed) => precision with
    {
        Order = precision.Order + seed,
        Tolerance = Exaggeration * precision.StepError,
        ImplicitTolerance = Exaggeration * precision.ImplicitTolerance,
        Perturbation = new(Exaggeration * precision.StepError, (ulong)seed),
        KeepsOutputsOnly = true,
        Progress = seed == 1 && precision.Progress is { } report ? share => report(0.5 + share) : null,
    };

    private void Compare(List<Segment> twin, double[] greatest)
    {
        var largest = new double[greatest.Length];
        for (var k = 0; k < trustedSegments; k++)
        {
            startShifts[k] = Math.Max(startShifts[k], CompareAt(k, segments[k].From, twin));
            endShifts[k] = Math.Max(endShifts[k], CompareAt(k, segments[k].To, twin));
            if (k > 0 && segments[k - 1].To == segments[k].From)
            {
                // An event that a twin meets too early could as well be too late.
                startShifts[k] = endShifts[k - 1] = Math.Max(startShifts[k], endShifts[k - 1]);
            }

            var overall = 0.0;
            for (var i = 0; i < largest.Length; i++)
            {
                overall = Math.Max(overall, largest[i] = Math.Max(largest[i], sizes[k][i]));
            }

            var significant = RoundingOnly * precision.ImplicitTolerance * overall + StepSize.SmallestFullPrecision;
            var hasParted = (segments[k].To - twin[^1].To).Hi > precision.Resolution * segments[k].To.Hi;
            for (var i = 0; i < largest.Length; i++)
            {
                hasParted |= largest[i] > Math.Max(significant, Infancy * greatest[i])
                    && !(distances[k][i] <= Parted * largest[i]);
            }

            trustedSegments = hasParted ? k : trustedSegments;
        }
    }

    /// <summary>
    /// The twin meets an event at a slightly different time, so it is read on the same side of it, if need be a little beyond the
    /// end of its step. Gives how far beyond.
    /// </summary>
    private double CompareAt(int k, DoubleDouble place, List<Segment> twin)
    {
        var (segment, position) = (segments[k], Segment.Find(twin, place));
        while (position + 1 < twin.Count && twin[position].Events < segment.Events)
        {
            position++;
        }

        while (position > 0 && twin[position].Events > segment.Events && twin[position - 1].Events >= segment.Events)
        {
            position--;
        }

        var other = twin[position];
        for (var i = 0; i < distances[k].Length; i++)
        {
            var distance = Math.Abs((segment.Value(i, place) - other.Value(i, place)).Hi);
            distances[k][i] = Math.Max(distances[k][i], double.IsNaN(distance) ? double.PositiveInfinity : distance);
        }

        return Math.Max(0, Math.Max((other.From - place).Hi, (place - other.To).Hi));
    }
}

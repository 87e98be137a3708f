using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The global error of a run, from two more runs that take other steps and make larger errors on purpose.</summary>
/// <remarks>
/// The problem amplifies their errors as it does the run's own, so a chaotic problem loses its digits at the right rate.
/// </remarks>
internal sealed class ErrorEstimate
{
    /// <summary>One twin's errors may happen to cancel; two rarely do at once.</summary>
    private const int Twins = 2;

    /// <summary>The twins' tolerance and deliberate errors, in step errors of the run.</summary>
    private const double Exaggeration = 3;

    /// <summary>The estimate, in the twins' largest distances from the run.</summary>
    private const double Safety = 2;

    /// <summary>Runs that have differed by this share of a variable's size can come close again only by chance.</summary>
    private const double Parted = 0.01;

    /// <summary>A variable that stays this many step errors below the largest may be nothing but rounding.</summary>
    private const double RoundingOnly = 1e6;

    private readonly List<Segment> segments;
    private readonly ReferencePrecision precision;
    private readonly double[,] distances;
    private int trustedSegments;

    public ErrorEstimate(Problem problem, ReferencePrecision precision, List<Segment> segments)
    {
        (this.segments, this.precision, trustedSegments) = (segments, precision, segments.Count);
        distances = new double[segments.Count, problem.Size];
        for (var twin = 1; twin <= Twins; twin++)
        {
            var settings = precision with
            {
                Order = precision.Order + twin,
                Tolerance = Exaggeration * precision.StepError,
                Perturbation = new(Exaggeration * precision.StepError, (ulong)twin),
                Patience = 1.2 * precision.Patience,
            };
            Compare(new TaylorRun(problem, settings).Segments, problem.Size);
        }
    }

    /// <summary>The absolute error of a variable anywhere in a segment.</summary>
    public double Of(int segment, int variable)
    {
        if (segment >= trustedSegments)
        {
            return double.PositiveInfinity;
        }

        var distance = Math.Max(distances[segment, variable], distances[Math.Max(0, segment - 1), variable]);
        var size = segments[segment].Magnitude(variable);
        return Safety * (distance + precision.StepError * size) + (size == 0 ? 0 : StepSize.Negligible);
    }

    private void Compare(List<Segment> twin, int size)
    {
        var largest = new double[size];
        for (var k = 0; k < trustedSegments; k++)
        {
            var place = segments[k].To;
            var other = twin[Segment.Find(twin, place)];
            for (var i = 0; i < size; i++)
            {
                largest[i] = Math.Max(largest[i], segments[k].Magnitude(i));
                distances[k, i] = Math.Max(distances[k, i], Math.Abs((segments[k].Value(i, place) - other.Value(i, place)).Hi));
            }

            var significant = RoundingOnly * precision.StepError * largest.Max() + StepSize.SmallestFullPrecision;
            if (!DelayedPast.HasReached(other.To, place)
                || Enumerable.Range(0, size).Any(i => largest[i] > significant && !(distances[k, i] <= Parted * largest[i])))
            {
                trustedSegments = k;
            }
        }
    }
}

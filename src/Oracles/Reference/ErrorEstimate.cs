using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The global error of a run, from two more runs that take other steps and make larger errors on purpose.</summary>
/// <remarks>
/// The problem amplifies their errors as it does the run's own, so a chaotic problem loses its digits at the right rate.
/// The errors of one such perturbed run may happen to cancel; those of two rarely do at once.
/// </remarks>
internal sealed class ErrorEstimate
{
    /// <summary>The perturbed runs' tolerance and deliberate errors are this many times the error of a step.</summary>
    private const double Exaggeration = 3;

    /// <summary>The estimate is this many times their largest distance from the run.</summary>
    private const double Safety = 2;

    /// <summary>Runs that have differed by this share of a variable's size can come close again only by chance.</summary>
    private const double DivergedShare = 0.01;

    /// <summary>A variable that stays this many step errors below the largest may be nothing but rounding.</summary>
    private const double RoundingOnly = 1e6;

    /// <summary>
    /// While a variable is below this share of the size that it will reach, runs may differ in it and still converge.
    /// </summary>
    private const double StillTinyShare = 1e-12;

    private readonly List<Segment> segments;
    private readonly ReferencePrecision precision;

    // By segment: each variable's size, the perturbed runs' distance in it, and how far they moved an event at either end.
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

        ReferenceRun Perturbed(int seed) => new(problem, Exaggerated(precision, seed), ends);
        var second = Task.Run(() => Perturbed(2));
        Compare(Perturbed(1), greatest);
        Compare(second.GetAwaiter().GetResult(), greatest);
    }

    /// <summary>The place by which a perturbed run had gone another way. Null if none was seen to.</summary>
    public double? DivergedAt { get; private set; }

    /// <summary>How much sooner or later than the run a perturbed run ended, unless it ran out of work.</summary>
    public double EndShift { get; private set; }

    /// <summary>Set if the estimate ends early only because a perturbed run reached the work limit.</summary>
    public StopReason? WorkLimit { get; private set; }

    /// <summary>The absolute error of each variable at a place in a segment.</summary>
    /// <param name="segment">The position of the segment.</param>
    /// <param name="place">It matters only near an event, if the run cannot tell on which side of it the place is.</param>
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

    private void Compare(ReferenceRun run, double[] greatest)
    {
        var (perturbed, largest) = (run.Segments, new double[greatest.Length]);
        double? apartSince = null;
        if (run.StopReason is not { IsWorkLimit: true })
        {
            EndShift = Math.Max(EndShift, Math.Abs((perturbed[^1].To - segments[^1].To).Hi));
        }

        for (var k = 0; k < trustedSegments; k++)
        {
            startShifts[k] = Math.Max(startShifts[k], CompareAt(k, segments[k].From, perturbed));
            endShifts[k] = Math.Max(endShifts[k], CompareAt(k, segments[k].To, perturbed));
            if (k > 0 && segments[k - 1].To == segments[k].From)
            {
                // An event that a perturbed run meets too early could as well be too late.
                startShifts[k] = endShifts[k - 1] = Math.Max(startShifts[k], endShifts[k - 1]);
            }

            var overall = 0.0;
            for (var i = 0; i < largest.Length; i++)
            {
                overall = Math.Max(overall, largest[i] = Math.Max(largest[i], sizes[k][i]));
            }

            var significant = RoundingOnly * precision.ImplicitTolerance * overall + StepSize.SmallestFullPrecision;
            var hasEnded = (segments[k].To - perturbed[^1].To).Hi > precision.Resolution * segments[k].To.Hi;
            var (differs, hasDiverged) = (false, false);
            for (var i = 0; i < largest.Length; i++)
            {
                var isApart = largest[i] > significant && !(distances[k][i] <= DivergedShare * largest[i]);
                differs |= isApart;
                hasDiverged |= isApart && largest[i] > StillTinyShare * greatest[i];
            }

            if (hasEnded || hasDiverged)
            {
                // A run that agreed until it stopped did not go another way, unless it blew up.
                var stop = hasEnded ? run.StopReason : null;
                (trustedSegments, WorkLimit) = (k, stop is { IsWorkLimit: true } ? stop : null);
                DivergedAt = apartSince
                    ?? (!hasEnded ? segments[k].To.Hi : stop is { IsBlowUp: true } ? perturbed[^1].To.Hi : DivergedAt);
            }

            apartSince = differs ? apartSince ?? segments[k].To.Hi : null;
        }
    }

    /// <summary>
    /// A perturbed run meets an event at a slightly different time, so it is read on the same side of it, if need be a little
    /// beyond the end of its step. Gives how far beyond.
    /// </summary>
    private double CompareAt(int k, DoubleDouble place, List<Segment> perturbed)
    {
        var (segment, position) = (segments[k], Segment.Find(perturbed, place));
        while (position + 1 < perturbed.Count && perturbed[position].Events < segment.Events)
        {
            position++;
        }

        while (position > 0 && perturbed[position].Events > segment.Events && perturbed[position - 1].Events >= segment.Events)
        {
            position--;
        }

        var other = perturbed[position];
        for (var i = 0; i < distances[k].Length; i++)
        {
            var distance = Math.Abs((segment.Value(i, place) - other.Value(i, place)).Hi);
            distances[k][i] = Math.Max(distances[k][i], double.IsNaN(distance) ? double.PositiveInfinity : distance);
        }

        return Math.Max(0, Math.Max((other.From - place).Hi, (place - other.To).Hi));
    }
}

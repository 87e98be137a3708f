using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The method of steps: supplies each delayed value as a series, and says how far that series holds.</summary>
/// <remarks>
/// No list of breakpoints is kept. A past step's polynomial is used up to the end of that step, and beyond it for as long
/// as it is seen to agree with the steps that followed. So a jump in a derivative is met exactly, and passed on, until
/// it has been smoothed below the tolerance.
/// </remarks>
internal sealed class DelayedPast
{
    /// <summary>Places that differ by this share are one place, reached by adding lags in different orders.</summary>
    private const double SamePlace = 1e-29;

    private const double Unresolved = 100 * SamePlace;

    private readonly Delayed[] delays;
    private readonly DoubleDouble[] lags;
    private readonly List<Segment> segments;

    public DelayedPast(Delayed[] delays, DoubleDouble[] lags, int direction, List<Segment> segments)
    {
        (this.delays, this.lags, this.segments) = (delays, lags, segments);
        if (Array.Exists(lags, lag => !(lag.Hi >= 0 && lag.IsFinite)))
        {
            throw new OracleRefusal("A lag is negative or not a number; a delay equation can only look back in time.");
        }

        foreach (var lag in lags)
        {
            ShortestLag = lag.Hi > 0 ? Math.Min(ShortestLag, lag.Hi) : ShortestLag;
        }

        if (direction < 0 && double.IsFinite(ShortestLag))
        {
            throw new OracleRefusal("A delay equation cannot be solved backward in time.");
        }
    }

    /// <summary>The shortest lag above zero, which no step can exceed; infinite if there is none.</summary>
    public double ShortestLag { get; } = double.PositiveInfinity;

    public static bool HasReached(DoubleDouble place, DoubleDouble goal) => (goal - place).Hi <= SamePlace * goal.Hi;

    public int VariableOf(int delay) => delays[delay].Index;

    public bool HasLeftHistory(int delay, DoubleDouble place) => lags[delay].Hi > 0 && HasReached(place, lags[delay]);

    /// <summary>The next place at which a delayed value leaves the history, or else <paramref name="end"/>.</summary>
    public DoubleDouble NextExit(DoubleDouble place, DoubleDouble end)
    {
        foreach (var lag in lags)
        {
            end = !HasReached(place, lag) && !HasReached(lag, end) ? lag : end;
        }

        return end;
    }

    /// <summary>A delayed value that comes from earlier steps, and otherwise 0.</summary>
    /// <param name="delay">Its position among the delayed values.</param>
    /// <param name="place">Where it is needed.</param>
    /// <param name="fromBefore">Whether to give the value before a jump at that very place, and not the one after.</param>
    public DoubleDouble Value(int delay, DoubleDouble place, bool fromBefore = false)
    {
        if (!HasLeftHistory(delay, place))
        {
            return 0;
        }

        var segment = segments[Segment.Find(segments, place - lags[delay] + (fromBefore ? -SamePlace : SamePlace) * place.Hi)];
        return Polynomial.Value(segment.Series(delays[delay].Index), Argument(segment, delay, place));
    }

    /// <summary>Whether a delayed value comes from a step shorter than this, such as one that left a root of zero.</summary>
    public bool IsFinerThan(double length, DoubleDouble place) =>
        Enumerable.Range(0, lags.Length).Any(j => PositionFor(j, place) is { } position && segments[position].Length < length);

    /// <summary>
    /// The places strictly between two others at which a delayed value passes from one earlier step to the next.
    /// </summary>
    public List<DoubleDouble> Joints(int delay, DoubleDouble from, DoubleDouble to)
    {
        List<DoubleDouble> joints = [];
        var first = PositionFor(delay, from) ?? segments.Count;
        for (var k = first; k < segments.Count && !HasReached(segments[k].To + lags[delay], to); k++)
        {
            joints.Add(segments[k].To + lags[delay]);
        }

        return joints;
    }

    /// <summary>Writes the series about <paramref name="place"/> of the delayed values that come from earlier steps.</summary>
    public void Supply(TaylorExpansion expansion, DoubleDouble place, double unit)
    {
        for (var j = 0; j < lags.Length; j++)
        {
            if (PositionFor(j, place) is { } position)
            {
                var segment = segments[position];
                var series = expansion.Delayed(j);
                series.Clear();
                segment.Series(delays[j].Index).CopyTo(series);
                Polynomial.Recentre(series[..segment.Terms], Argument(segment, j, place), unit / segment.Unit);
            }
        }
    }

    /// <summary>The place up to which all supplied series hold. The search ends at <paramref name="goal"/>.</summary>
    public DoubleDouble Reach(DoubleDouble place, DoubleDouble goal, double relativeError)
    {
        DoubleDouble reach = double.MaxValue;
        for (var j = 0; j < lags.Length; j++)
        {
            if (PositionFor(j, place) is { } position)
            {
                var last = position;
                while (last + 1 < segments.Count && segments[last].To + lags[j] < DoubleDouble.Min(goal, reach)
                    && Agree(segments[position], segments[last + 1], delays[j].Index, relativeError))
                {
                    last++;
                }

                reach = DoubleDouble.Min(reach, segments[last].To + lags[j]);
            }
        }

        return reach;
    }

    private static bool Agree(Segment earlier, Segment later, int variable, double relativeError) =>
        earlier.Events == later.Events
        && Math.Abs((earlier.Value(variable, later.To) - later.Value(variable, later.To)).Hi)
            <= relativeError * later.Magnitude(variable) + StepSize.Negligible;

    /// <summary>Where in an earlier step a delayed value lies. A step too short to resolve from here is a single point.</summary>
    /// <remarks>Taking the lag from the place itself would drop its last digits, the same ones at every step.</remarks>
    private DoubleDouble Argument(Segment segment, int delay, DoubleDouble place) =>
        segment.Length < Unresolved * place.Hi ? 0 : (place - segment.From - lags[delay]).Scaled(1 / segment.Unit);

    private int? PositionFor(int delay, DoubleDouble place) => HasLeftHistory(delay, place)
        ? Segment.Find(segments, place - lags[delay] + SamePlace * place.Hi)
        : null;
}

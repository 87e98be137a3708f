namespace PopVerify.Oracles;

/// <summary>
/// Notices when something recurs ever faster, as the bounces of a ball do, so that infinitely many fit in a finite time.
/// </summary>
/// <remarks>
/// It has to be noticed early: once the bounces are lower than rounding, the ball would fall through the floor.
/// </remarks>
internal sealed class Accumulation
{
    /// <summary>The gaps must have shrunk this many times in a row, and to this share of the first of them.</summary>
    private const int LeastGaps = 4;

    private const double Shrinkage = 1e-7;

    private DoubleDouble? last;
    private double firstGap;
    private int shrinking;

    public int Count { get; private set; }

    /// <summary>The distance between the last two occurrences at different places.</summary>
    public double Gap { get; private set; }

    /// <summary>Records an occurrence, and says whether they accumulate.</summary>
    public bool Accumulates(DoubleDouble place)
    {
        var gap = (place - (last ?? place)).Hi;
        (last, Count) = (place, Count + 1);
        if (gap > 0)
        {
            (firstGap, shrinking) = gap < Gap ? (firstGap, shrinking + 1) : (gap, 0);
            Gap = gap;
        }

        return shrinking >= LeastGaps && Gap < Shrinkage * firstGap;
    }
}

namespace PopVerify.Verification;

internal enum TimeReading
{
    Auto,

    /// <summary>Each row belongs to exactly its printed time.</summary>
    Exact,

    /// <summary>Each row belongs to some time that prints as its own.</summary>
    Rounded,
}

/// <summary>When each row of a file may really have been computed.</summary>
/// <remarks>
/// Times 0, 1, 2 are not times rounded to the nearest whole number: half a unit of freedom would let almost any file pass.
/// So times count as rounded only where nobody would have chosen them, and rounded steps of one size stay steps of one size.
/// </remarks>
internal sealed class TimeWindows
{
    // Rounding by less than this share of a time is no more than a double's own, and is ignored.
    private const double Negligible = 1e-13;

    // Times look chosen if this share of them end in 0 or 5. Of times that were rounded, only a fifth do.
    private const double RoundShare = 0.6;

    // Fewer times than this lie near some even grid by chance.
    private const int FewestRowsOnGrid = 8;

    // A time printed from single precision, such as 19.799999, has this many digits or more, and its own rounding besides.
    private const int SingleDigits = 7;
    private const double SingleRounding = 6e-8;

    private readonly PrintedColumn times;
    private readonly double start;
    private readonly bool isSingle;
    private readonly (double Low, double High)? step;

    /// <param name="times">The printed times.</param>
    /// <param name="start">The time of the initial values.</param>
    /// <param name="reading">Whether they are exact.</param>
    /// <param name="jumps">When the truth jumps. A file may have two rows there without its times being rounded.</param>
    public TimeWindows(PrintedColumn times, double start, TimeReading reading, IEnumerable<double>? jumps = null)
    {
        (this.times, this.start) = (times, start);
        var precision = times.Precision;
        isSingle = precision.Digits >= SingleDigits && Known.All(t => Math.Abs((float)t - t) <= precision.Unit(t) / 2);
        AreRounded = reading == TimeReading.Rounded;
        var matters = isSingle || Known.Any(t => t != 0 && precision.Unit(t) > Negligible * Math.Abs(t));
        if (reading == TimeReading.Auto && matters && !HasRoundStep())
        {
            step = EvenStep();
            AreRounded = (step is not null && times.Count >= FewestRowsOnGrid) || !LookChosen([.. (jumps ?? []).Select(Printed)]);
        }
    }

    public bool AreRounded { get; }

    /// <summary>The times that are not missing.</summary>
    public IEnumerable<double> Known => Enumerable.Range(0, times.Count).Select(row => times[row]).Where(double.IsFinite);

    public (double Low, double High) Of(int row)
    {
        var t = times[row];
        if (!AreRounded || (row == 0 && t == start))
        {
            return (t, t);
        }

        var (low, high) = (t - Rounding(t), t + Rounding(t));
        if (step is var (shortest, longest))
        {
            low = Math.Clamp(times[0] - FirstRounding + row * shortest, low, high);
            high = Math.Clamp(times[0] + FirstRounding + row * longest, low, high);
        }

        return t >= start ? (Math.Max(low, start), Math.Max(high, start)) : (low, high);
    }

    /// <summary>The most by which printing can have moved this time.</summary>
    public double Rounding(double t) => times.Precision == Precision.None
        ? 0
        : times.Precision.Unit(t) / 2 + (isSingle ? SingleRounding : Negligible) * Math.Abs(t);

    public override string ToString() => !AreRounded
        ? "taken as exact"
        : $"taken as {(step is null ? "" : "equal steps, ")}rounded by up to {Figures.Brief(Rounding(Known.Max(Math.Abs)), 2)}";

    private double FirstRounding => times[0] == start ? 0 : Rounding(times[0]);

    private double Printed(double t) => Math.Round(t / times.Precision.Unit(t));

    // Equal steps of a size that a person would type: two digits, or a fraction such as 0.125.
    private bool HasRoundStep()
    {
        var gap = times.Count > 1 ? Figures.Round(times[1] - times[0], 9) : 0;
        var isRound = Figures.Round(gap, 2) == gap || double.IsPow2(Math.Abs(gap));
        return isRound && Enumerable.Range(0, times.Count)
            .All(row => Math.Abs(times[0] + row * gap - times[row]) <= Negligible * (Math.Abs(times[0]) + Math.Abs(times[row])));
    }

    // The sizes of step that would print as every one of these times. Null if there is none.
    private (double, double)? EvenStep()
    {
        var (shortest, longest) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var row = 1; row < times.Count && shortest <= longest; row++)
        {
            var (elapsed, doubt) = (times[row] - times[0], Rounding(times[row]) + FirstRounding);
            (shortest, longest) = (Math.Max(shortest, (elapsed - doubt) / row), Math.Min(longest, (elapsed + doubt) / row));
        }

        return shortest <= longest && times.Count > 1 ? (shortest, longest) : null;
    }

    // Times look chosen if they are single digits, multiples of a quarter, mostly end in 0 or 5, or mostly differ by one in the
    // last digit. Many repeated times show rounding instead.
    private bool LookChosen(HashSet<double> jumps)
    {
        var (count, round, adjacent, previous) = (0, 0, 0, double.NaN);
        foreach (var t in Known.Where(t => t != start && t != 0))
        {
            var unit = times.Precision.Unit(t);
            count++;
            round += Math.Round(t / unit) % 5 == 0 ? 1 : 0;
            adjacent += Math.Round(Math.Abs(t - previous) / unit) == 1 ? 1 : 0;
            previous = t;
        }

        var repeats = Known.Zip(Known.Skip(1)).Count(pair => pair.First == pair.Second && !jumps.Contains(Printed(pair.First)));
        return repeats <= 1 + count / FewestRowsOnGrid
            && (times.Precision.Digits == 1 || Known.All(t => double.IsInteger(4 * t))
                || Math.Max(round, adjacent) >= RoundShare * count);
    }
}

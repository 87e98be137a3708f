namespace PopVerify.Verification;

/// <summary>The sentences that say how large a file's errors are, and where they begin.</summary>
internal static class ErrorWording
{
    public const int MostNamed = 6;

    /// <summary>"x, y, z", or the first few and a count of the rest.</summary>
    public static string Names(IEnumerable<string> names) => names.ToList() is var all && all.Count > MostNamed
        ? $"{string.Join(", ", all.Take(MostNamed))} and {all.Count - MostNamed} more"
        : string.Join(", ", all);

    /// <summary>How much the worst error matters. The file must have one that rounding does not account for.</summary>
    public static string Size(FileComparison comparison)
    {
        var worst = comparison.Tally.Worst!.Value;
        var (scale, name) = (comparison.Scales[worst.Column], comparison.NameOf(worst.Column));
        var share = worst.Share switch
        {
            >= 10 => $"{Figures.Brief(worst.Share, 2)} times",
            >= 1e-5 => $"{Figures.Brief(100 * worst.Share, 2)}% of",
            _ => $"{Figures.Brief(worst.Share, 2)} of",
        };
        var size = scale.Peak == 0 ? $"in {name}, which should stay at zero"
            : $"{share} the {(scale.IsConstant ? "size" : "range")} of {name}";
        return $"The worst error is {size}: at {comparison.Place(worst.Row)} it is {Pair(worst.Value, worst.Truth)}.";
    }

    public static string PassingTolerance(FileComparison comparison)
    {
        var (rtol, atol) = (RoundUp(comparison.Tally.NeededRtol), RoundUp(comparison.Tally.NeededAtol));
        var subject = comparison.ComparedRows == comparison.Recording.Count ? "The file" : "The rows that were compared";
        return (rtol < 1, double.IsFinite(atol)) switch
        {
            (true, _) => $"{subject} would pass with --rtol {Figures.Brief(rtol)}, or with --atol {Figures.Brief(atol)}.",
            (_, true) => $"{subject} would pass with --atol {Figures.Brief(atol)}.",
            _ => $"{subject} would pass at no tolerance.",
        };
    }

    public static string Departure(FileComparison comparison, RowError first) =>
        $"It first goes wrong at {comparison.Place(first.Row)}: {comparison.NameOf(first.Column)} is "
        + $"{Pair(comparison.Recording.Columns[first.Column][first.Row], first.Truth)}. That error is "
        + $"{Figures.Brief(first.Ratio)} times its allowance at {comparison.Scales[first.Column].Tolerance}. "
        + $"Wrong rows: {comparison.WrongRows} of {comparison.Recording.Count}.";

    // Both are printed with enough digits to show two or three in which they differ.
    private static string Pair(double value, double truth)
    {
        var digits = (int)Math.Clamp(3 - Math.Log10(Math.Abs(value - truth) / Math.Abs(truth)), 4, 17);
        return $"{Figures.Brief(value, digits)} and should be {Figures.Brief(truth, digits)}";
    }

    // Rounds up to two digits. The margin ensures that round-off cannot make the file fail at the suggested tolerance.
    private static double RoundUp(double tolerance)
    {
        const double Margin = 1.000001;
        var unit = Math.Pow(10, Math.Floor(Math.Log10(tolerance)) - 1);
        return double.IsNormal(unit) ? Figures.Round(Math.Ceiling(Margin * tolerance / unit) * unit, 3) : tolerance;
    }
}

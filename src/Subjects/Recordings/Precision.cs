namespace PopVerify.Subjects;

/// <summary>How finely numbers were printed. It describes a format with fixed decimals and one with fixed digits alike.</summary>
/// <param name="Digits">The most significant digits in any of them.</param>
/// <param name="Decimals">The most decimal places in any of them: 5 for 1.25e-3.</param>
internal readonly record struct Precision(int Digits, int Decimals)
{
    private const int Range = 400;

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(-Range, 2 * Range + 1).Select(k => Math.Pow(10, k))];

    public static Precision None { get; } = new(0, -Range);

    public Precision Finest(Precision other) => new(Math.Max(Digits, other.Digits), Math.Max(Decimals, other.Decimals));

    /// <summary>The unit of the last digit of a number so printed. Rounding has moved it by at most half of that.</summary>
    public double Unit(double value)
    {
        var byDigits = value == 0 ? -Range : (int)Math.Floor(Math.Log10(Math.Abs(value))) - Digits + 1;
        return PowersOfTen[Math.Clamp(Math.Max(byDigits, -Decimals), -Range, Range) + Range];
    }
}

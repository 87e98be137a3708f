namespace PopVerify.Text;

/// <summary>Facts about a number as it was written.</summary>
internal static class Numerals
{
    /// <summary>
    /// Whether <paramref name="written"/> is another number than the shortest decimal of the double read from it.
    /// </summary>
    public static bool LosesDigits(string written, double value) => Significant(written) != Significant(Figures.Exact(value));

    private static string Significant(string numeral) =>
        string.Concat(numeral.TakeWhile(c => c is not ('e' or 'E')).Where(char.IsAsciiDigit)).Trim('0');
}

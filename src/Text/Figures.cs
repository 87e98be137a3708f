using System.Globalization;

namespace PopVerify.Text;

/// <summary>Numbers as they appear in messages, the same in every culture.</summary>
internal static class Figures
{
    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Exact(double value) => Tidy(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Rounded to significant digits: 0.0123, 4560, 7.89e-9.</summary>
    public static string Brief(double value, int digits = 3)
    {
        var size = Math.Abs(value);
        return size is 0 or (>= 1e-3 and < 1e6) || !double.IsFinite(value)
            ? Exact(Round(value, digits))
            : value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
    }

    /// <summary>With a fixed number of decimals: 1.00.</summary>
    public static string Fixed(double value, int decimals = 2) =>
        (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>The double nearest to <paramref name="value"/> rounded to significant decimal digits.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>"1 case", "3 cases".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static string Tidy(string text) =>
        text.Split('E') is [var mantissa, var exponent]
            ? $"{mantissa}e{int.Parse(exponent, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)}"
            : text;
}

using System.Globalization;

namespace PopVerify.Verification;

/// <summary>Writes a measured coefficient as its author probably typed it, and with no more digits than were measured.</summary>
internal static class Fractions
{
    // Some fraction with a denominator up to q lies within d of any number with a chance of about q^2 d.
    private const double Coincidence = 1e-4;

    // 3333/10000 and 1667/5000 were typed as decimals, but 3/40 and 11/200 were not.
    private const int LeastDecimalDenominator = 500;

    private const int MostDigits = 16;

    /// <param name="value">The coefficient.</param>
    /// <param name="uncertainty">How far it may be from the true one.</param>
    /// <param name="like">A number whose denominator is tried first, so that a mistyped numerator is not cancelled down.</param>
    public static string Format(double value, double uncertainty, double? like = null)
    {
        if (like is { } other && Find(other, RoundOff(other)) is (_, > LeastDecimalDenominator and var usual)
            && uncertainty * usual < Coincidence && !IsDecimal(usual)
            && Math.Round(value * usual) is not 0 and var numerator && Math.Abs(value - numerator / usual) <= uncertainty)
        {
            return Text((long)numerator, usual);
        }

        if (Find(value, uncertainty) is var (p, q))
        {
            return IsDecimal(q) ? Figures.Exact((double)p / q) : Text(p, q);
        }

        var digits = Enumerable.Range(1, MostDigits)
            .FirstOrDefault(n => Math.Abs(Figures.Round(value, n) - value) <= uncertainty);
        return Figures.Exact(Figures.Round(value, digits > 0 ? digits : MostDigits));
    }

    /// <summary>A number that is known as well as a double can hold it.</summary>
    public static string Format(double value) => Format(value, RoundOff(value));

    /// <summary>The sum of some doubles, as the simple fraction that it is apart from their rounding, if there is one.</summary>
    public static double Sum(double[] terms) =>
        Find(terms.Sum(), 2 * terms.Sum(RoundOff)) is var (p, q) ? (double)p / q : terms.Sum();

    private static double RoundOff(double value) => Math.Abs(value) * Math.ScaleB(1, -52);

    private static bool IsDecimal(long denominator) =>
        denominator >= LeastDecimalDenominator && denominator % 10 == 0 && 1_000_000_000 % denominator == 0;

    private static string Text(long numerator, long denominator) =>
        string.Create(CultureInfo.InvariantCulture, $"{numerator}{(denominator == 1 ? "" : $"/{denominator}")}");

    // The convergents of the continued fraction are the best fractions for the size of their denominators.
    private static (long Numerator, long Denominator)? Find(double value, double uncertainty)
    {
        var (rest, before, last) = (Math.Abs(value), (P: 0.0, Q: 1.0), (P: 1.0, Q: 0.0));
        while (true)
        {
            var whole = Math.Floor(rest);
            (before, last) = (last, (whole * last.P + before.P, whole * last.Q + before.Q));
            if (!(last.Q == 1 || last.Q * last.Q * uncertainty <= Coincidence) || !(last.P < int.MaxValue))
            {
                return null;
            }

            if (Math.Abs(Math.Abs(value) - last.P / last.Q) <= uncertainty)
            {
                return ((long)Math.CopySign(last.P, value), (long)last.Q);
            }

            rest = 1 / (rest - whole);
        }
    }
}

using System.Globalization;
using System.Numerics;

namespace PopVerify.Oracles;

/// <summary>Conversion from and to decimal text, through exact fractions.</summary>
internal readonly partial record struct DoubleDouble
{
    /// <summary>The fixed point: the last bit of the smallest double, and 64 more.</summary>
    private const int FractionBits = 1074 + 64;

    private static readonly double[] ExactPowersOfTen =
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>The shortest decimal that gives this double: 0.3 becomes 3/10, as whoever typed it meant.</summary>
    public static DoubleDouble FromDecimal(double value)
    {
        if (!double.IsFinite(value) || (double.IsInteger(value) && Math.Abs(value) < 1e15))
        {
            return value;
        }

        var text = value.ToString("R", CultureInfo.InvariantCulture);
        var (digits, exponent) = Split(text);
        if (exponent > 0 || -exponent >= ExactPowersOfTen.Length)
        {
            return Parse(text);
        }

        var whole = long.Parse(digits, CultureInfo.InvariantCulture);
        var scale = ExactPowersOfTen[-exponent];
        return new(value, (new DoubleDouble(whole, whole - (long)(double)whole) - (DoubleDouble)value * scale).Hi / scale);
    }

    /// <summary>Reads a decimal such as -1.25e-7, with any number of digits.</summary>
    /// <exception cref="FormatException">The text is not a number.</exception>
    public static DoubleDouble Parse(string text)
    {
        var nearest = double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        if (nearest == 0 || !double.IsFinite(nearest))
        {
            return nearest;
        }

        var (digits, exponent) = Split(text.Trim());
        var exact = TimesPowerOfTen(BigInteger.Parse(digits, CultureInfo.InvariantCulture) << FractionBits, exponent);
        var rest = exact - ToFixedPoint(nearest);
        var excess = (int)Math.Max(0, rest.GetBitLength() - 62);
        return new(nearest, Math.ScaleB((long)(rest >> excess), excess - FractionBits));
    }

    /// <summary>Rounded to significant digits, without trailing zeros: 0.00125, 1.25e-7.</summary>
    public string ToString(int digits)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(digits);
        if (Hi == 0 || !IsFinite)
        {
            return Figures.Exact(Hi + Lo);
        }

        // Two digits more than wanted are certain to leave one to round on, wherever the logarithm falls.
        var shift = digits + 1 - (int)Math.Floor(Math.Log10(Math.Abs(Hi)));
        var scaled = TimesPowerOfTen(BigInteger.Abs(ToFixedPoint(Hi) + ToFixedPoint(Lo)), shift) >> FractionBits;
        var surplus = scaled.ToString(CultureInfo.InvariantCulture).Length - digits;
        var rounded = ((TimesPowerOfTen(scaled, 1 - surplus) + 5) / 10).ToString(CultureInfo.InvariantCulture);
        return (Hi < 0 ? "-" : "") + PlacePoint(rounded.TrimEnd('0'), rounded.Length - 1 + surplus - shift, digits);
    }

    public override string ToString() => ToString(32);

    private static string PlacePoint(string figures, int exponent, int digits)
    {
        if (exponent < -4 || exponent >= digits)
        {
            return string.Create(CultureInfo.InvariantCulture, $"{figures.Insert(1, ".").TrimEnd('.')}e{exponent}");
        }

        return exponent < 0
            ? $"0.{new string('0', -exponent - 1)}{figures}"
            : figures.PadRight(exponent + 1, '0').Insert(exponent + 1, ".").TrimEnd('.');
    }

    /// <summary>A decimal as a signed whole number and a power of ten.</summary>
    private static (string Digits, int Exponent) Split(string text)
    {
        var mark = text.AsSpan().IndexOfAny('e', 'E');
        var (digits, exponent) = mark < 0
            ? (text, 0)
            : (text[..mark], int.Parse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture));
        var point = digits.IndexOf('.');
        return point < 0 ? (digits, exponent) : (digits.Remove(point, 1), exponent - (digits.Length - point - 1));
    }

    private static BigInteger TimesPowerOfTen(BigInteger value, int exponent) =>
        exponent < 0 ? value / BigInteger.Pow(10, -exponent) : value * BigInteger.Pow(10, exponent);

    private static BigInteger ToFixedPoint(double value)
    {
        var lastBit = value == 0 ? 0 : Math.ILogB(value) - 52;
        return new BigInteger(Math.ScaleB(value, -lastBit)) << (lastBit + FractionBits);
    }
}

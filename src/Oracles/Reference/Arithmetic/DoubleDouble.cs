using System.Runtime.CompilerServices;

namespace PopVerify.Oracles;

/// <summary>A number held as the unevaluated sum of two doubles, good to about 32 digits (Dekker, 1971).</summary>
/// <remarks>
/// <see cref="Hi"/> is the nearest double. The range is that of a double; below 1e-290 the digits run out as
/// <see cref="Lo"/> underflows. A result that overflows is not finite, but need not be an infinity.
/// </remarks>
internal readonly partial record struct DoubleDouble(double Hi, double Lo) : IComparable<DoubleDouble>
{
    /// <summary>The relative error of one operation, 2^-105.</summary>
    public const double Epsilon = 2.465190328815662e-32;

    public bool IsFinite => double.IsFinite(Hi + Lo);

    /// <summary>The double's exact binary value. <see cref="FromDecimal"/> gives the decimal that it stands for.</summary>
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static explicit operator double(DoubleDouble value) => value.Hi;

    public static DoubleDouble operator -(DoubleDouble x) => new(-x.Hi, -x.Lo);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble x, DoubleDouble y)
    {
        var high = ExactSum(x.Hi, y.Hi);
        var low = ExactSum(x.Lo, y.Lo);
        var sum = Normalise(high.Hi, high.Lo + low.Hi);
        return Normalise(sum.Hi, sum.Lo + low.Lo);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble x, DoubleDouble y) => x + new DoubleDouble(-y.Hi, -y.Lo);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble x, DoubleDouble y)
    {
        var product = x.Hi * y.Hi;
        return Normalise(product, ProductError(x, y, product));
    }

    public static DoubleDouble operator /(DoubleDouble x, DoubleDouble y)
    {
        var first = x.Hi / y.Hi;
        var rest = x - y * first;
        var second = rest.Hi / y.Hi;
        return Normalise(first, second) + (rest - y * second).Hi / y.Hi;
    }

    public static bool operator <(DoubleDouble x, DoubleDouble y) => x.Hi < y.Hi || (x.Hi == y.Hi && x.Lo < y.Lo);

    public static bool operator >(DoubleDouble x, DoubleDouble y) => y < x;

    public static bool operator <=(DoubleDouble x, DoubleDouble y) => x.Hi < y.Hi || (x.Hi == y.Hi && x.Lo <= y.Lo);

    public static bool operator >=(DoubleDouble x, DoubleDouble y) => y <= x;

    public static DoubleDouble Abs(DoubleDouble x) => x.Hi < 0 ? -x : x;

    public static DoubleDouble Min(DoubleDouble x, DoubleDouble y) => y < x ? y : x;

    /// <summary>x y + z, with an error relative to the larger of the two terms rather than to their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble MultiplyAdd(DoubleDouble x, DoubleDouble y, DoubleDouble z)
    {
        var product = x.Hi * y.Hi;
        var sum = ExactSum(product, z.Hi);
        return Normalise(sum.Hi, sum.Lo + (z.Lo + ProductError(x, y, product)));
    }

    /// <summary>The sum of x[j] y[k - j] for j from <paramref name="from"/> to k: a coefficient of a product of series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DoubleDouble Convolve(DoubleDouble[] x, DoubleDouble[] y, int from, int k)
    {
        double high = 0, low = 0;
        for (var j = from; j <= k; j++)
        {
            var (left, right) = (x[j], y[k - j]);
            var product = left.Hi * right.Hi;
            var sum = ExactSum(high, product);
            high = sum.Hi;
            low += sum.Lo + ProductError(left, right, product);
        }

        return ExactSum(high, low);
    }

    /// <summary>This number times a power of two, which needs no rounding.</summary>
    public DoubleDouble Scaled(double powerOfTwo) => new(Hi * powerOfTwo, Lo * powerOfTwo);

    public int CompareTo(DoubleDouble other) => Hi == other.Hi ? Lo.CompareTo(other.Lo) : Hi.CompareTo(other.Hi);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble ExactSum(double a, double b)
    {
        var sum = a + b;
        var partOfB = sum - a;
        return new(sum, a - (sum - partOfB) + (b - partOfB));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Normalise(double large, double small)
    {
        var sum = large + small;
        return new(sum, small - (sum - large));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ProductError(DoubleDouble x, DoubleDouble y, double product) =>
        Math.FusedMultiplyAdd(x.Hi, y.Hi, -product) + Math.FusedMultiplyAdd(x.Hi, y.Lo, x.Lo * y.Hi);
}

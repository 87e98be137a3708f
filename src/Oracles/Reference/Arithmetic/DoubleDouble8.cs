using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PopVerify.Oracles;

/// <summary>Eight <see cref="DoubleDouble"/> numbers side by side, for the processor's vector instructions.</summary>
/// <remarks>A processor with narrower vectors does the same operations in several parts, and gets the same results.</remarks>
internal readonly struct DoubleDouble8(Vector512<double> hi, Vector512<double> lo)
{
    public const int Count = 8;

    public readonly Vector512<double> Hi = hi, Lo = lo;

    /// <summary>Between these sizes neither half of a number, nor of its reciprocal, underflows.</summary>
    private const double Smallest = 1e-280, Largest = 1e280, LargestExponent = 644;

    public DoubleDouble this[int lane] => new(Hi[lane], Lo[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator DoubleDouble8(DoubleDouble x) => new(Vector512.Create(x.Hi), Vector512.Create(x.Lo));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble8 operator +(DoubleDouble8 x, DoubleDouble8 y)
    {
        var high = ExactSum(x.Hi, y.Hi);
        var low = ExactSum(x.Lo, y.Lo);
        var sum = Normalise(high.Hi, high.Lo + low.Hi);
        return Normalise(sum.Hi, sum.Lo + low.Lo);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble8 operator -(DoubleDouble8 x, DoubleDouble8 y) => x + new DoubleDouble8(-y.Hi, -y.Lo);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble8 operator *(DoubleDouble8 x, DoubleDouble8 y)
    {
        var product = x.Hi * y.Hi;
        return Normalise(product, ProductError(x, y, product));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DoubleDouble8 operator /(DoubleDouble8 x, DoubleDouble8 y)
    {
        var first = x.Hi / y.Hi;
        var rest = MultiplyAdd(y, new(-first, default), x);
        return Normalise(first, rest.Hi / y.Hi);
    }

    public static DoubleDouble8 Of(Func<int, DoubleDouble> lane)
    {
        Span<double> parts = stackalloc double[2 * Count];
        for (var j = 0; j < Count; j++)
        {
            (parts[j], parts[Count + j]) = lane(j);
        }

        return new(Vector512.Create<double>(parts), Vector512.Create<double>(parts[Count..]));
    }

    /// <summary>x y + z, with an error relative to the larger of the two terms rather than to their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble8 MultiplyAdd(DoubleDouble8 x, DoubleDouble8 y, DoubleDouble8 z)
    {
        var product = x.Hi * y.Hi;
        var sum = ExactSum(product, z.Hi);
        return ExactSum(sum.Hi, sum.Lo + (z.Lo + ProductError(x, y, product)));
    }

    /// <summary>False if a lane is too near the limits of the range, or beyond them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryExp(DoubleDouble8 x, out DoubleDouble8 result)
    {
        // After reduction the argument is at most 0.35, where this many terms are enough.
        const int Terms = 23, ExponentBias = 1023, FractionBits = 52;
        var doublings = Vector512.Round(x.Hi * Vector512.Create(1 / DoubleDouble.Ln2.Hi));
        var small = MultiplyAdd(new(-doublings, default), DoubleDouble.Ln2, x);
        DoubleDouble8 sum = default;
        for (var k = Terms; k >= 0; k--)
        {
            sum = MultiplyAdd(sum, small, DoubleDouble.InverseFactorial(k));
        }

        var scale = ((Vector512.ConvertToInt64(doublings) + Vector512.Create((long)ExponentBias)) << FractionBits).AsDouble();
        result = new(sum.Hi * scale, sum.Lo * scale);
        return Vector512.LessThanAll(Vector512.Abs(x.Hi), Vector512.Create(LargestExponent));
    }

    /// <summary>False if a lane's base is not positive, or it or its power is too near the limits of the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryPow(DoubleDouble8 basis, DoubleDouble8 exponent, out DoubleDouble8 result)
    {
        result = default;
        var guess = Vector512.Log(basis.Hi);
        if (!Vector512.GreaterThanAll(basis.Hi, Vector512.Create(Smallest))
            || !Vector512.LessThanAll(basis.Hi, Vector512.Create(Largest))
            || !TryExp(new(-guess, default), out var reciprocal))
        {
            return false;
        }

        // The logarithm is the guess plus log(1 + excess), of which two terms are enough.
        var excess = MultiplyAdd(basis, reciprocal, (DoubleDouble)(-1.0));
        var correction = Normalise(excess.Hi, excess.Lo - excess.Hi * excess.Hi * Vector512.Create(0.5));
        return TryExp(exponent * (new DoubleDouble8(guess, default) + correction), out result);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble8 ExactSum(Vector512<double> a, Vector512<double> b)
    {
        var sum = a + b;
        var partOfB = sum - a;
        return new(sum, a - (sum - partOfB) + (b - partOfB));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble8 Normalise(Vector512<double> large, Vector512<double> small)
    {
        var sum = large + small;
        return new(sum, small - (sum - large));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> ProductError(DoubleDouble8 x, DoubleDouble8 y, Vector512<double> product) =>
        Vector512.FusedMultiplyAdd(x.Hi, y.Hi, -product) + Vector512.FusedMultiplyAdd(x.Hi, y.Lo, x.Lo * y.Hi);
}

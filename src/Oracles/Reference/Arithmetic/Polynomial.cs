using System.Runtime.CompilerServices;

namespace PopVerify.Oracles;

/// <summary>Polynomials with double-double coefficients, the constant first.</summary>
internal static class Polynomial
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static DoubleDouble Value(ReadOnlySpan<DoubleDouble> coefficients, DoubleDouble s)
    {
        DoubleDouble sum = 0;
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            sum = DoubleDouble.MultiplyAdd(sum, s, coefficients[k]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (DoubleDouble Value, DoubleDouble Slope) ValueAndSlope(ReadOnlySpan<DoubleDouble> coefficients, DoubleDouble s)
    {
        DoubleDouble value = 0, slope = 0;
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            slope = DoubleDouble.MultiplyAdd(slope, s, value);
            value = DoubleDouble.MultiplyAdd(value, s, coefficients[k]);
        }

        return (value, slope);
    }

    /// <summary>The value of a Taylor polynomial within its step, to about the last bit of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double RoundedValue(ReadOnlySpan<DoubleDouble> coefficients, DoubleDouble s)
    {
        // Later terms are so much smaller that their rounding does not show.
        const int LeadingTerms = 4;
        var k = coefficients.Length - 1;
        double tail = 0;
        for (; k >= LeadingTerms; k--)
        {
            tail = Math.FusedMultiplyAdd(tail, s.Hi, coefficients[k].Hi);
        }

        DoubleDouble sum = tail;
        for (; k >= 0; k--)
        {
            sum = DoubleDouble.MultiplyAdd(sum, s, coefficients[k]);
        }

        return sum.Hi;
    }

    /// <summary>
    /// The sum of the terms' absolute values, which bounds the polynomial up to s and scales its rounding error.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Magnitude(ReadOnlySpan<DoubleDouble> coefficients, double s)
    {
        double sum = 0;
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            sum = Math.FusedMultiplyAdd(sum, s, Math.Abs(coefficients[k].Hi));
        }

        return sum;
    }

    /// <summary>Turns p(s) into p(origin + stretch s), where the stretch is a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Recentre(Span<DoubleDouble> coefficients, DoubleDouble origin, double stretch)
    {
        for (var done = 0; origin.Hi != 0 && done < coefficients.Length - 1; done++)
        {
            for (var k = coefficients.Length - 2; k >= done; k--)
            {
                coefficients[k] = DoubleDouble.MultiplyAdd(coefficients[k + 1], origin, coefficients[k]);
            }
        }

        var factor = stretch;
        for (var k = 1; k < coefficients.Length; k++, factor *= stretch)
        {
            coefficients[k] = coefficients[k].Hi == 0 ? 0 : coefficients[k].Scaled(factor);
        }
    }
}

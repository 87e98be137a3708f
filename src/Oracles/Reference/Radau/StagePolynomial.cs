using System.Runtime.CompilerServices;
using static PopVerify.Oracles.RadauTableau;

namespace PopVerify.Oracles;

/// <summary>The polynomial through a quantity's values at the start of a step and at its stages.</summary>
internal static class StagePolynomial
{
    public const int Terms = StageCount + 1;

    /// <summary>
    /// The last term may vanish by chance, so the one before counts too, at about the rate at which terms fall.
    /// </summary>
    private const double Decay = 1.0 / 32;

    /// <summary>The size of the last terms in the Legendre basis, which bounds the error anywhere in the step.</summary>
    /// <param name="increments">The values at the stages, less that at the start.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double LastTerms(ReadOnlySpan<DoubleDouble8> increments)
    {
        Span<DoubleDouble8> slope = [default, default];
        StageMatrix.ToLegendre.Multiply(increments, slope);
        var (beforeLast, last) = (slope[1][DoubleDouble8.Count - 2].Hi, slope[1][DoubleDouble8.Count - 1].Hi);
        return Math.Max(Math.Abs(last), Decay * Math.Abs(beforeLast)) / (2 * StageCount - 1);
    }

    /// <summary>What <see cref="Write"/> needs for an argument that is 1 after this many steps.</summary>
    public static DoubleDouble[] Factors(DoubleDouble stepsInUnit)
    {
        var (factors, power) = (new DoubleDouble[StageCount], stepsInUnit);
        for (var k = 0; k < StageCount; k++, power *= stepsInUnit)
        {
            factors[k] = power / (k + 1);
        }

        return factors;
    }

    /// <summary>Writes the coefficients, the constant first.</summary>
    /// <remarks>
    /// They are computed by way of the Legendre basis, because a single matrix would magnify rounding by 1e11.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(
        DoubleDouble start, ReadOnlySpan<DoubleDouble8> increments, DoubleDouble[] factors, Span<DoubleDouble> coefficients)
    {
        Span<DoubleDouble8> slope = [default, default];
        StageMatrix.ToLegendre.Multiply(increments, slope);
        StageMatrix.ToPowers.Multiply(slope, slope);
        coefficients[0] = start;
        for (var k = 0; k < StageCount; k++)
        {
            coefficients[k + 1] = slope[k / DoubleDouble8.Count][k % DoubleDouble8.Count] * factors[k];
        }
    }
}

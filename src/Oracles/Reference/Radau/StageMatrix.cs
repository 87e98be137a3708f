using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PopVerify.Oracles;

/// <summary>A matrix that acts on one number for each stage. Such numbers are held as two <see cref="DoubleDouble8"/>.</summary>
internal sealed class StageMatrix
{
    private const int Lanes = DoubleDouble8.Count;

    private readonly DoubleDouble8[] columns = new DoubleDouble8[2 * RadauTableau.StageCount];

    private StageMatrix(DoubleDouble[][] rows)
    {
        for (var k = 0; k < columns.Length; k++)
        {
            columns[k] = DoubleDouble8.Of(lane => rows[k % 2 * Lanes + lane][k / 2]);
        }
    }

    public static StageMatrix Differentiation { get; } = new(RadauTableau.Differentiation);

    public static StageMatrix ToLegendre { get; } = new(RadauTableau.ToLegendre);

    public static StageMatrix ToPowers { get; } = new(RadauTableau.ToPowers);

    /// <summary>The product may take the place of the vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<DoubleDouble8> vector, Span<DoubleDouble8> product)
    {
        var parts = MemoryMarshal.Cast<DoubleDouble8, double>(vector);
        DoubleDouble8 first = default, second = default;
        for (var stage = 0; stage < RadauTableau.StageCount; stage++)
        {
            var high = stage + (stage & Lanes);
            DoubleDouble8 entry = new DoubleDouble(parts[high], parts[high + Lanes]);
            first = DoubleDouble8.MultiplyAdd(columns[2 * stage], entry, first);
            second = DoubleDouble8.MultiplyAdd(columns[2 * stage + 1], entry, second);
        }

        product[0] = first;
        product[1] = second;
    }
}

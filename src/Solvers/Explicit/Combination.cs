using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PopVerify.Solvers;

/// <summary>One row of a tableau without its zeros: a weighted sum of the stages' slopes. Most of a step is spent here.</summary>
/// <remarks>Each variable gets the same fused operations in the same order, so the sums do not depend on the machine.</remarks>
internal readonly struct Combination
{
    // Below this many variables, a vector load would wait for the scalar stores of the right-hand side.
    private const int LeastForVectors = 8;

    private readonly (double Weight, nuint Stage)[] terms;

    public Combination(double[] weights) =>
        terms = [.. weights.Select((weight, stage) => (weight, (nuint)stage)).Where(term => term.weight != 0)];

    /// <summary>Writes origin + h (sum of weight times slope) to <paramref name="target"/>.</summary>
    /// <param name="origin">As long as the target, and another array.</param>
    /// <param name="h">The step.</param>
    /// <param name="slopes">Each stage's slope in turn, each as long as the target. The lengths are not checked.</param>
    /// <param name="target">Receives the sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(double[] origin, double h, double[] slopes, double[] target)
    {
        ref var from = ref MemoryMarshal.GetArrayDataReference(origin);
        ref var to = ref MemoryMarshal.GetArrayDataReference(target);
        ref var k = ref MemoryMarshal.GetArrayDataReference(slopes);
        var size = (nuint)target.Length;
        if (size >= LeastForVectors)
        {
            InVectors(ref from, h, ref k, ref to, size);
            return;
        }

        // Two variables at a time. With an odd number, the last is computed twice.
        for (nuint i = 0; i < size; i += 2)
        {
            var (j, first, second) = (i + 1 < size ? i + 1 : i, 0.0, 0.0);
            foreach (var (weight, stage) in terms)
            {
                ref var slope = ref Unsafe.Add(ref k, stage * size);
                first = Math.FusedMultiplyAdd(weight, Unsafe.Add(ref slope, i), first);
                second = Math.FusedMultiplyAdd(weight, Unsafe.Add(ref slope, j), second);
            }

            Unsafe.Add(ref to, i) = Math.FusedMultiplyAdd(h, first, Unsafe.Add(ref from, i));
            Unsafe.Add(ref to, j) = Math.FusedMultiplyAdd(h, second, Unsafe.Add(ref from, j));
        }
    }

    // Four vectors at a time. The last ones end with the array, and so may compute some variables again.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void InVectors(ref double from, double h, ref double k, ref double to, nuint size)
    {
        var width = (nuint)Vector<double>.Count;
        for (nuint i = 0; i < size; i += 4 * width)
        {
            var (i0, i1) = (Math.Min(i, size - width), Math.Min(i + width, size - width));
            var (i2, i3) = (Math.Min(i + 2 * width, size - width), Math.Min(i + 3 * width, size - width));
            Vector<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            foreach (var (weight, stage) in terms)
            {
                ref var slope = ref Unsafe.Add(ref k, stage * size);
                sum0 = Vector.FusedMultiplyAdd(new(weight), Vector.LoadUnsafe(ref slope, i0), sum0);
                sum1 = Vector.FusedMultiplyAdd(new(weight), Vector.LoadUnsafe(ref slope, i1), sum1);
                sum2 = Vector.FusedMultiplyAdd(new(weight), Vector.LoadUnsafe(ref slope, i2), sum2);
                sum3 = Vector.FusedMultiplyAdd(new(weight), Vector.LoadUnsafe(ref slope, i3), sum3);
            }

            Vector.FusedMultiplyAdd(new(h), sum0, Vector.LoadUnsafe(ref from, i0)).StoreUnsafe(ref to, i0);
            Vector.FusedMultiplyAdd(new(h), sum1, Vector.LoadUnsafe(ref from, i1)).StoreUnsafe(ref to, i1);
            Vector.FusedMultiplyAdd(new(h), sum2, Vector.LoadUnsafe(ref from, i2)).StoreUnsafe(ref to, i2);
            Vector.FusedMultiplyAdd(new(h), sum3, Vector.LoadUnsafe(ref from, i3)).StoreUnsafe(ref to, i3);
        }
    }
}

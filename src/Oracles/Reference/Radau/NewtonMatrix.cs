using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static PopVerify.Oracles.RadauTableau;

namespace PopVerify.Oracles;

/// <summary>
/// Solves the linear systems of Newton's iteration, D x - h J x = r, for all stages of all variables, in doubles.
/// </summary>
/// <remarks>
/// Only the residual needs double-double arithmetic: an error here slows the iteration, and does not move its limit. For the same
/// reason the pivots can stay on the diagonal. That keeps the matrix sparse, and a tiny variable as accurate as a large one.
/// Should a pivot be poor, the iteration fails, and the shorter step that follows makes the diagonal heavier.
/// </remarks>
internal sealed class NewtonMatrix
{
    /// <summary>
    /// One complex system for each block of the <see cref="SchurForm"/>. All are factorised at once, one in each lane.
    /// </summary>
    private const int Systems = StageCount / 2;

    private static readonly Vector512<double>[] IntoSchur = Columns((i, j) => SchurForm.InverseBasis[i][j]);
    private static readonly Vector512<double>[] OutOfSchur = Columns((i, j) => SchurForm.Basis[i][j]);
    private static readonly Vector512<double>[] AboveBlocks = Columns((i, j) => i / 2 < j / 2 ? SchurForm.Triangle[i][j] : 0);

    // The complex number as which each diagonal block acts.
    private static readonly Vector512<double> RealShifts = DoubleDouble8.Of(k => SchurForm.Triangle[2 * k][2 * k]).Hi;
    private static readonly Vector512<double> ImaginaryShifts = DoubleDouble8.Of(k => SchurForm.Triangle[2 * k + 1][2 * k]).Hi;

    private readonly SparseJacobian jacobian;
    private readonly EliminationOrder order;
    private readonly int[] starts, diagonals, columns;
    private readonly Vector512<double>[] real, imaginary, rowReal, rowImaginary;
    private readonly double[][] factors = new double[Systems][];
    private readonly double[] unknowns;

    public NewtonMatrix(SparseJacobian jacobian, EliminationOrder order)
    {
        var size = order.Rows.Length;
        (this.jacobian, this.order, starts, diagonals) = (jacobian, order, new int[size + 1], new int[size]);
        List<int> all = [];
        for (var row = 0; row < size; row++)
        {
            diagonals[row] = all.Count + Array.IndexOf(order.Rows[row], row);
            all.AddRange(order.Rows[row]);
            starts[row + 1] = all.Count;
        }

        (columns, unknowns) = ([.. all], new double[2 * size]);
        (real, imaginary) = (new Vector512<double>[all.Count], new Vector512<double>[all.Count]);
        (rowReal, rowImaginary) = (new Vector512<double>[size], new Vector512<double>[size]);
        for (var system = 0; system < Systems; system++)
        {
            factors[system] = new double[2 * all.Count];
        }
    }

    /// <summary>The number of entries in the factors.</summary>
    public int Entries => columns.Length;

    /// <summary>Factorises for this step, from the Jacobian's present entries. The diagonal is kept as its reciprocal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(double step)
    {
        var (re, im) = (rowReal, rowImaginary);
        for (var row = 0; row < diagonals.Length; row++)
        {
            var variable = order.Pivots[row];
            (re[row], im[row]) = (RealShifts, ImaginaryShifts);
            for (var k = 0; k < jacobian.Columns[variable].Length; k++)
            {
                re[order.Ranks[jacobian.Columns[variable][k]]] -= Vector512.Create(step * jacobian.Entries[variable][k]);
            }

            for (var entry = starts[row]; entry < diagonals[row]; entry++)
            {
                var (above, pivot) = (columns[entry], diagonals[columns[entry]]);
                var a = re[above] * real[pivot] - im[above] * imaginary[pivot];
                var b = re[above] * imaginary[pivot] + im[above] * real[pivot];
                (re[above], im[above]) = (a, b);
                for (var other = pivot + 1; other < starts[above + 1]; other++)
                {
                    re[columns[other]] -= a * real[other] - b * imaginary[other];
                    im[columns[other]] -= a * imaginary[other] + b * real[other];
                }
            }

            var squared = re[row] * re[row] + im[row] * im[row];
            (re[row], im[row]) = (re[row] / squared, -im[row] / squared);
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                (real[entry], imaginary[entry]) = (re[columns[entry]], im[columns[entry]]);
                (re[columns[entry]], im[columns[entry]]) = (default, default);
            }
        }

        // The systems are solved one at a time, which is quicker with each one's factors side by side.
        ReadOnlySpan<double> reals = MemoryMarshal.Cast<Vector512<double>, double>(real.AsSpan());
        ReadOnlySpan<double> imaginaries = MemoryMarshal.Cast<Vector512<double>, double>(imaginary.AsSpan());
        for (var k = 0; k < reals.Length; k++)
        {
            factors[k % Systems][k / Systems * 2] = reals[k];
            factors[k % Systems][k / Systems * 2 + 1] = imaginaries[k];
        }
    }

    /// <summary>Turns r into x. Each variable has two vectors, for its 16 stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Vector512<double>[] stages)
    {
        Transform(IntoSchur, stages);
        var parts = MemoryMarshal.Cast<Vector512<double>, double>(stages.AsSpan());
        for (var system = Systems - 1; system >= 0; system--)
        {
            for (var row = 0; row < diagonals.Length; row++)
            {
                var first = order.Pivots[row] * StageCount + 2 * system;
                (unknowns[2 * row], unknowns[2 * row + 1]) = (parts[first], parts[first + 1]);
            }

            Substitute(factors[system]);
            var coupling = AboveBlocks.AsSpan(4 * system, 4);
            for (var row = 0; row < diagonals.Length; row++)
            {
                var (variable, a, b) = (order.Pivots[row], unknowns[2 * row], unknowns[2 * row + 1]);
                stages[2 * variable] -= coupling[0] * a + coupling[2] * b;
                stages[2 * variable + 1] -= coupling[1] * a + coupling[3] * b;
                (parts[variable * StageCount + 2 * system], parts[variable * StageCount + 2 * system + 1]) = (a, b);
            }
        }

        Transform(OutOfSchur, stages);
    }

    private static Vector512<double>[] Columns(Func<int, int, double> entry)
    {
        var vectors = new Vector512<double>[2 * StageCount];
        var parts = MemoryMarshal.Cast<Vector512<double>, double>(vectors.AsSpan());
        for (var k = 0; k < parts.Length; k++)
        {
            parts[k] = entry(k % StageCount, k / StageCount);
        }

        return vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(Vector512<double>[] matrix, Vector512<double>[] stages)
    {
        var parts = MemoryMarshal.Cast<Vector512<double>, double>(stages.AsSpan());
        for (var k = 0; k < stages.Length; k += 2)
        {
            Vector512<double> first = default, second = default;
            for (var stage = 0; stage < StageCount; stage++)
            {
                var entry = Vector512.Create(parts[k * Systems + stage]);
                first += matrix[2 * stage] * entry;
                second += matrix[2 * stage + 1] * entry;
            }

            (stages[k], stages[k + 1]) = (first, second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(double[] factor)
    {
        var x = unknowns;
        for (var row = 0; row < diagonals.Length; row++)
        {
            (x[2 * row], x[2 * row + 1]) = Remainder(factor, row, starts[row], diagonals[row]);
        }

        for (var row = diagonals.Length - 1; row >= 0; row--)
        {
            var (a, b) = Remainder(factor, row, diagonals[row] + 1, starts[row + 1]);
            var (c, d) = (factor[2 * diagonals[row]], factor[2 * diagonals[row] + 1]);
            (x[2 * row], x[2 * row + 1]) = (a * c - b * d, a * d + b * c);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Real, double Imaginary) Remainder(double[] factor, int row, int from, int to)
    {
        var (x, indices) = (unknowns, columns);
        var (a, b) = (x[2 * row], x[2 * row + 1]);
        for (var entry = from; entry < to; entry++)
        {
            var (c, d, e, f) = (factor[2 * entry], factor[2 * entry + 1], x[2 * indices[entry]], x[2 * indices[entry] + 1]);
            a -= c * e - d * f;
            b -= c * f + d * e;
        }

        return (a, b);
    }
}

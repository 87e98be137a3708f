using System.Runtime.CompilerServices;
using static PopVerify.Oracles.RadauTableau;

namespace PopVerify.Oracles;

/// <summary>The tableau's differentiation matrix as S M S^-1, where M is triangular in blocks of two rows.</summary>
/// <remarks>
/// Each diagonal block of M acts as a complex number, so Newton's system falls into eight complex systems of the model's own
/// size, solved one after another. Eigenvectors would make them independent, but with 16 stages they magnify rounding errors so
/// much that the iteration fails on very stiff problems. This S is well conditioned.
/// </remarks>
internal static class SchurForm
{
    /// <summary>The eigenvalues of A lie at distances from this point that differ by a tenth or more, pair by pair.</summary>
    private const double Shift = 0.05;

    /// <summary>Enough for such ratios to leave nothing below the blocks.</summary>
    private const int Iterations = 400;

    static SchurForm()
    {
        // In the orthonormal Legendre basis A is tridiagonal, and the QR iteration is cheap.
        var basis = Product(Tabulate(i => Tabulate(k => Math.Sqrt(2 * k + 1) * Legendre[i][k].Hi)), SchurVectors());
        var inverse = Tabulate(k => Tabulate(i => basis[i][k] * Weights[i].Hi));
        var differentiation = Tabulate(i => Tabulate(j => Differentiation[i][j].Hi));
        var blocks = Product(inverse, Product(differentiation, basis));
        for (var k = 0; k < StageCount; k += 2)
        {
            // A change of the block's second basis vector gives it the form (re, -im; im, re).
            var half = (blocks[k][k] - blocks[k + 1][k + 1]) / 2;
            var imaginary = Math.Sqrt(-half * half - blocks[k][k + 1] * blocks[k + 1][k]);
            var (mixed, own) = (half / imaginary, blocks[k + 1][k] / imaginary);
            for (var i = 0; i < StageCount; i++)
            {
                basis[i][k + 1] = mixed * basis[i][k] + own * basis[i][k + 1];
                inverse[k + 1][i] /= own;
                inverse[k][i] -= mixed * inverse[k + 1][i];
            }
        }

        (Basis, InverseBasis, Triangle) = (basis, inverse, Product(inverse, Product(differentiation, basis)));
    }

    /// <summary>S.</summary>
    public static double[][] Basis { get; }

    public static double[][] InverseBasis { get; }

    /// <summary>M.</summary>
    public static double[][] Triangle { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Product(double[][] left, double[][] right)
    {
        var product = new double[StageCount][];
        for (var i = 0; i < StageCount; i++)
        {
            product[i] = new double[StageCount];
            for (var k = 0; k < StageCount; k++)
            {
                for (var j = 0; j < StageCount; j++)
                {
                    product[i][j] += left[i][k] * right[k][j];
                }
            }
        }

        return product;
    }

    private static double[][] SchurVectors()
    {
        static double Coupling(int k) => 1 / (2 * Math.Sqrt(4 * k * k - 1));
        var matrix = Tabulate(i => Tabulate(j => i == j + 1 ? Coupling(i) : j == i + 1 ? -Coupling(j) : i == j ? -Shift : 0));
        matrix[0][0] += 0.5;
        matrix[^1][^1] += 1.0 / (4 * StageCount - 2);
        var vectors = Tabulate(i => Tabulate(j => i == j ? 1.0 : 0));
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            Sweep(matrix, vectors);
        }

        return vectors;
    }

    /// <summary>Turns a Hessenberg matrix QR into RQ, and multiplies <paramref name="vectors"/> by Q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double[][] matrix, double[][] vectors)
    {
        var (cosines, sines) = (new double[StageCount], new double[StageCount]);
        for (var k = 0; k < StageCount - 1; k++)
        {
            var (upper, lower) = (matrix[k], matrix[k + 1]);
            var length = Math.Sqrt(upper[k] * upper[k] + lower[k] * lower[k]);
            (cosines[k], sines[k]) = (upper[k] / length, lower[k] / length);
            for (var j = k; j < StageCount; j++)
            {
                Rotate(ref upper[j], ref lower[j], cosines[k], sines[k]);
            }

            lower[k] = 0;
        }

        for (var k = 0; k < StageCount - 1; k++)
        {
            for (var i = 0; i < StageCount; i++)
            {
                Rotate(ref matrix[i][k], ref matrix[i][k + 1], cosines[k], sines[k]);
                Rotate(ref vectors[i][k], ref vectors[i][k + 1], cosines[k], sines[k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(ref double x, ref double y, double cosine, double sine) =>
        (x, y) = (cosine * x + sine * y, cosine * y - sine * x);
}

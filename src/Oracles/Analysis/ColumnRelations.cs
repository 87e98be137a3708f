using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace PopVerify.Oracles;

/// <summary>
/// A basis of a tall matrix's null space in which each vector uses few columns, and the last columns before the first.
/// </summary>
/// <remarks>A decomposition of the whole matrix would mix the true null vectors with those that are nearly so.</remarks>
internal static class ColumnRelations
{
    /// <summary>A column that is this near to a sum of others, for its length, is that sum.</summary>
    private const double Null = 1e-12;

    /// <summary>Coefficients below each of these shares of the largest are in turn tried as zero.</summary>
    private static readonly double[] Negligible = [1e-3, 1e-6, 1e-9, 1e-12];

    public static IEnumerable<Vector<double>> Of(Matrix<double> matrix)
    {
        // With rows of like length, a slow term counts at the samples where the fast ones happen to be small.
        static Vector<double> Positive(Vector<double> lengths) => lengths.Map(length => length == 0 ? 1 : length, Zeros.Include);
        var peaks = Positive(Vector<double>.Build.Dense(matrix.ColumnCount, j => matrix.Column(j).AbsoluteMaximum()));
        var scaled = matrix.MapIndexed((_, j, value) => value / peaks[j]);
        var rowSizes = Positive(scaled.RowAbsoluteSums());
        scaled.MapIndexedInplace((i, _, value) => value / rowSizes[i]);
        var sizes = Positive(scaled.ColumnNorms(2));
        scaled.MapIndexedInplace((_, j, value) => value / sizes[j]);

        var (independent, directions) = (new List<int>(), new List<Vector<double>>());
        for (var column = matrix.ColumnCount - 1; column >= 0; column--)
        {
            // Gram-Schmidt needs a second pass to keep its directions at right angles.
            var rest = directions.Concat(directions)
                .Aggregate(scaled.Column(column), (part, along) => part - part * along * along);
            if (rest.L2Norm() > Null)
            {
                independent.Add(column);
                directions.Add(rest.Normalize(2));
                continue;
            }

            var whole = Express(scaled, column, independent);
            yield return Negligible
                .Select(share =>
                    Express(scaled, column, independent.FindAll(j => Math.Abs(whole[j]) > share * whole.AbsoluteMaximum())))
                .FirstOrDefault(sparse => (scaled * sparse).L2Norm() <= Null, whole)
                .PointwiseDivide(sizes).PointwiseDivide(peaks);
        }
    }

    /// <summary>The coefficients with which a column, and some others by least squares, add up to nothing.</summary>
    private static Vector<double> Express(Matrix<double> matrix, int column, List<int> others)
    {
        var coefficients = Vector<double>.Build.Dense(matrix.ColumnCount, j => j == column ? 1 : 0);
        var solved = others.Count == 0 ? null
            : Matrix<double>.Build.DenseOfColumnVectors(others.Select(matrix.Column)).QR(QRMethod.Thin)
                .Solve(matrix.Column(column));
        foreach (var (k, other) in others.Index())
        {
            coefficients[other] = -solved![k];
        }

        return coefficients;
    }
}

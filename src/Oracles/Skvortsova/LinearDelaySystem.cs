using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace PopVerify.Oracles;

/// <summary>
/// y' = A y + the sum of B y(t - lag). Its zero solution is asymptotically stable exactly when all roots of
/// det(lambda I - A - the sum of exp(-lambda lag) B) lie in the left half-plane. Nobody changes the matrices once they are here.
/// </summary>
internal sealed record LinearDelaySystem(Matrix<double> A, ImmutableArray<(double Lag, Matrix<double> B)> Delayed)
{
    /// <summary>Collocation points beyond one for each radian that a root can turn through in the longest lag.</summary>
    private const int SparePoints = 14;

    /// <summary>The eigenvalues of a larger matrix take more than a second.</summary>
    private const int LargestMatrix = 360;

    /// <summary>
    /// An eigenvalue that Newton's method would move by more than this share is an artefact of the collocation.
    /// </summary>
    private const double Artefact = 1e-5;

    /// <summary>The Jacobian for deviations that change slowly: A and all the B together.</summary>
    public Matrix<double> Total => Delayed.Aggregate(A, (sum, term) => sum + term.B);

    public bool IsFinite => Total.ForAll(double.IsFinite);

    /// <summary>The rightmost characteristic roots, from right to left, and of each complex pair the upper one.</summary>
    /// <remarks>
    /// With delays there are infinitely many. Those given include all with a positive real part. They are the eigenvalues of
    /// the derivative on the past, collocated at Chebyshev points, each polished by a step of Newton's method.
    /// </remarks>
    /// <exception cref="OracleRefusal">A matrix is not finite, or the lag is too long beside the rates.</exception>
    public ImmutableArray<Complex> Roots()
    {
        if (!IsFinite)
        {
            throw new OracleRefusal("The equations have no derivative there.");
        }

        var active = this with { Delayed = Delayed.RemoveAll(term => term.B.ForAll(element => element == 0)) };
        var roots = active.Delayed.IsEmpty
            ? Eigenvalues(A)
            : Eigenvalues(active.Collocation()).Select(active.Polish).OfType<Complex>();
        ImmutableArray<Complex> sorted = [.. roots.OrderByDescending(root => root.Real)];
        return sorted.IsEmpty ? throw new OracleRefusal("No characteristic root could be resolved.") : sorted;
    }

    private static IEnumerable<Complex> Eigenvalues(Matrix<double> matrix) =>
        Balanced(matrix).Evd(Symmetricity.Asymmetric).EigenValues.Where(root => root.Imaginary >= 0);

    /// <summary>A similar matrix whose rows and columns have like sizes, so that the variables' units cost no digits.</summary>
    private static Matrix<double> Balanced(Matrix<double> matrix)
    {
        const int Sweeps = 4;
        var result = matrix.Clone();
        for (var k = 0; k < Sweeps * result.RowCount; k++)
        {
            var i = k % result.RowCount;
            var (row, column) = (result.Row(i), result.Column(i));
            var ratio = (row.L1Norm() - Math.Abs(row[i])) / (column.L1Norm() - Math.Abs(row[i]));
            if (double.IsNormal(ratio))
            {
                var factor = Math.ScaleB(1, Math.ILogB(ratio) / 2);
                result.SetRow(i, row / factor);
                result.SetColumn(i, result.Column(i) * factor);
            }
        }

        return result;
    }

    /// <summary>The value at <paramref name="s"/> of each Lagrange polynomial.</summary>
    private static double[] Cardinals(double[] nodes, double[] weights, double s)
    {
        double[] terms = [.. nodes.Select((node, j) => nodes.Contains(s) ? (node == s ? 1 : 0) : weights[j] / (s - node))];
        var total = terms.Sum();
        return Array.ConvertAll(terms, term => term / total);
    }

    private Matrix<double> Collocation()
    {
        // No root in the right half-plane is larger than the spectral radius of |A| + |B|.
        var (n, longest) = (A.RowCount, Delayed.Max(term => term.Lag));
        var sizes = Delayed.Aggregate(A.PointwiseAbs(), (sum, term) => sum + term.B.PointwiseAbs());
        var radius = Eigenvalues(sizes).Max(Complex.Abs);
        if (n * (SparePoints + radius * longest) > LargestMatrix)
        {
            throw new OracleRefusal(
                $"The characteristic roots are out of reach: {Figures.Count(n, "variable")} with rates up to "
                + $"{Figures.Brief(radius)} and a lag of {Figures.Brief(longest)}.");
        }

        var last = SparePoints + (int)(radius * longest);
        double[] nodes = [.. Enumerable.Range(0, last + 1).Select(j => longest * (Math.Cos(Math.PI * j / last) - 1) / 2)];
        double[] weights = [.. nodes.Select((_, j) => (j % 2 == 0 ? 1 : -1) * (j == 0 || j == last ? 0.5 : 1))];
        var derivative = Matrix<double>.Build.Dense(
            last + 1, last + 1, (i, j) => i == j || i == 0 ? 0 : weights[j] / weights[i] / (nodes[i] - nodes[j]));
        derivative.SetDiagonal(-derivative.RowSums());

        // The first block row is the equation itself.
        var matrix = derivative.KroneckerProduct(Matrix<double>.Build.DenseIdentity(n));
        matrix.SetSubMatrix(0, 0, Delayed.Add((0, A))
            .Select(term => Matrix<double>.Build.DenseOfRowArrays(Cardinals(nodes, weights, -term.Lag)).KroneckerProduct(term.B))
            .Aggregate((sum, term) => sum + term));
        return matrix;
    }

    private Complex? Polish(Complex root)
    {
        var slope = Matrix<Complex>.Build.DenseIdentity(A.RowCount);
        var characteristic = slope * root - A.ToComplex();
        foreach (var (lag, b) in Delayed)
        {
            var term = b.ToComplex() * Complex.Exp(-root * lag);
            (characteristic, slope) = (characteristic - term, slope + term * lag);
        }

        var factors = characteristic.LU();
        var step = factors.Determinant == 0 ? 0 : 1 / factors.Solve(slope).Trace();
        return step.Magnitude <= Artefact * (root.Magnitude + 1 / Delayed.Max(term => term.Lag)) ? root - step : null;
    }
}

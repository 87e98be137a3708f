using MathNet.Numerics.LinearAlgebra;

namespace PopVerify.Oracles;

/// <summary>
/// For y' = Ay. Lyapunov: zero is asymptotically stable exactly when HA + A*H = -I has a positive definite solution.
/// Krein: then |y(t)| is at most sqrt(2 |A| |H|) exp(-t / (2 |H|)) |y(0)|.
/// </summary>
internal sealed class KreinEstimate
{
    /// <summary>The equation is solved as a linear system in the n^2 elements of H.</summary>
    private const int MostVariables = 30;

    /// <summary>A solution that leaves more than this of the identity belongs to a singular equation.</summary>
    private const double LargestResidual = 1e-6;

    /// <exception cref="OracleRefusal">There is no such H, or the matrix is too large.</exception>
    public KreinEstimate(Matrix<double> a)
    {
        var n = a.RowCount;
        if (n > MostVariables)
        {
            throw new OracleRefusal($"Lyapunov's equation is solved for at most {MostVariables} variables.");
        }

        var identity = Matrix<double>.Build.DenseIdentity(n);
        var equation = identity.KroneckerProduct(a.Transpose()) + a.Transpose().KroneckerProduct(identity);
        var elements = equation.LU().Solve(Vector<double>.Build.Dense((-identity).ToColumnMajorArray()));
        var solution = Matrix<double>.Build.Dense(n, n, elements.ToArray());
        H = (solution + solution.Transpose()) / 2;
        if (!(H.LeastEigenvalue() > 0 && (H * a + a.Transpose() * H + identity).FrobeniusNorm() < LargestResidual))
        {
            throw new OracleRefusal("Lyapunov's equation HA + A*H = -I has no positive definite solution.");
        }

        (Factor, Rate) = (Math.Sqrt(2 * a.L2Norm() * H.L2Norm()), 1 / (2 * H.L2Norm()));
    }

    public Matrix<double> H { get; }

    public double Factor { get; }

    public double Rate { get; }
}

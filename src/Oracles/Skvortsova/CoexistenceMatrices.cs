using MathNet.Numerics.LinearAlgebra;

namespace PopVerify.Oracles;

/// <summary>The matrices of Skvortsova's Theorem 2 for one choice of h12. They act on u = x - x0 and v = y - y0.</summary>
internal sealed class CoexistenceMatrices
{
    private readonly Matrix<double> undelayed;
    private readonly Vector<double> secondRow;
    private readonly double tau;

    /// <exception cref="OracleRefusal">The reproduction number is not between 1 and 3.</exception>
    public CoexistenceMatrices(MaturationSystem system, double h12)
    {
        RequireHypothesis(system);
        var ((x0, y0, _), d) = (system.Coexistence, system.D);
        var a = Matrix<double>.Build.DenseOfArray(new[,] { { -system.M, -system.P * x0 }, { 0, -d } });
        B = Matrix<double>.Build.DenseOfArray(new[,] { { 0, 0 }, { y0 / x0 * d, d } });
        H = Matrix<double>.Build.DenseOfArray(new[,] { { d * d / system.N * Math.Pow(y0 / x0, 2), h12 }, { h12, d } });
        (undelayed, secondRow, tau) = (-H * a - a.Transpose() * H - B.Transpose() * B, H.Row(1), system.Tau);
    }

    public Matrix<double> H { get; }

    public Matrix<double> B { get; }

    /// <summary>|H~* H~|, where H~ is H with its first row zeroed.</summary>
    public double Coupling => secondRow * secondRow;

    /// <summary>What the theorem asks of h12.</summary>
    public bool ArePositiveDefinite => H.LeastEigenvalue() > 0 && C(0).LeastEigenvalue() > 0;

    /// <summary>The k at which C stops being positive definite.</summary>
    public double FadingBound => Math.Log(1 + 1 / C(0).Inverse().Form(secondRow)) / tau;

    /// <summary>h12 must lie between 0 and (sqrt(d^2 n (2m - n) + m^4) - m^2) / (p x0).</summary>
    /// <exception cref="OracleRefusal">The reproduction number is not between 1 and 3.</exception>
    public static double H12Bound(MaturationSystem system)
    {
        var (drive, square) = (Drive(system), system.M * system.M);
        return drive / (Math.Sqrt(drive + square * square) + square) / (system.P * system.Coexistence.X);
    }

    /// <summary>
    /// The bound in our copy of the text, whose root extends over the last term. It is often NaN, or too large.
    /// </summary>
    /// <exception cref="OracleRefusal">The reproduction number is not between 1 and 3.</exception>
    public static double H12BoundAsPrinted(MaturationSystem system) =>
        Math.Sqrt(Drive(system) + Math.Pow(system.M, 4) - system.M * system.M) / (system.P * system.Coexistence.X);

    /// <summary>-HA - A*H - B*B - exp(k tau) H~* H~.</summary>
    public Matrix<double> C(double k) => undelayed - Math.Exp(k * tau) * secondRow.OuterProduct(secondRow);

    private static double Drive(MaturationSystem system)
    {
        RequireHypothesis(system);
        return system.D * system.D * system.N * (2 * system.M - system.N);
    }

    private static void RequireHypothesis(MaturationSystem system)
    {
        if (system.Reproduction is not (> 1 and < 3))
        {
            throw new OracleRefusal(
                $"Theorem 2 needs R = bp exp(-c tau) K/d between 1 and 3, and R = {Figures.Brief(system.Reproduction, 6)}.");
        }
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace PopVerify.Oracles;

/// <summary>
/// For y' = Ay + By(t - lag), by Demidenko and Matveeva: |y(t)| is at most sqrt(V(0) / h_min) exp(-epsilon t / 2), with
/// epsilon = min(c_min / |H|, k).
/// </summary>
internal sealed class DemidenkoMatveevaEstimate
{
    /// <exception cref="OracleRefusal">The functional does not meet the theorem's conditions for this system.</exception>
    public DemidenkoMatveevaEstimate(Matrix<double> a, Matrix<double> b, KrasovskiiFunctional functional)
    {
        if (!(functional.Fading > 0 && functional.ProvesStability(a, b)))
        {
            throw new OracleRefusal("The estimate of Demidenko and Matveeva needs k > 0 and positive definite H, K and C.");
        }

        (Functional, Epsilon) = (functional, Math.Min(Dissipated(a, b, functional), functional.Fading));
    }

    public KrasovskiiFunctional Functional { get; }

    public double Epsilon { get; }

    /// <summary>The bound at t = 0 for a past that stays within distance 1 of zero.</summary>
    public double Factor => Math.Sqrt(Functional.Norm / Functional.H.LeastEigenvalue());

    /// <summary>
    /// Takes H from Lyapunov's equation and K(0) = I/2, which succeeds when |HB| &lt; 1/2, and then the k that gives the best
    /// rate.
    /// </summary>
    /// <exception cref="OracleRefusal">
    /// That choice fails, or there is not exactly one lag. The system may be stable all the same.
    /// </exception>
    public static DemidenkoMatveevaEstimate For(LinearDelaySystem system)
    {
        if (system.Delayed is not [var (lag, b)])
        {
            throw new OracleRefusal("The estimate of Demidenko and Matveeva is for a single lag.");
        }

        var a = system.A;
        var plain = new KrasovskiiFunctional(new KreinEstimate(a).H, Matrix<double>.Build.DenseIdentity(a.RowCount) / 2, 0, lag);
        if (!plain.ProvesStability(a, b))
        {
            throw new OracleRefusal(
                "The delayed terms are too strong for the Lyapunov-Krasovskii functional tried: |HB| is not below 1/2.");
        }

        // c_min falls as k grows, so their minimum is greatest where the two meet.
        var best = SignChange.Between(k => Dissipated(a, b, plain with { Fading = k }) - k, 0, 2 * Dissipated(a, b, plain));
        return new(a, b, plain with { Fading = best });
    }

    private static double Dissipated(Matrix<double> a, Matrix<double> b, KrasovskiiFunctional functional) =>
        functional.Dissipation(a, b).LeastEigenvalue() / functional.H.L2Norm();
}

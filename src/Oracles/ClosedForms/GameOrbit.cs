namespace PopVerify.Oracles;

/// <summary>
/// An orbit of the asymmetric game, Hongler and Filliger (31)-(32): u = (1 + k sn(t/2 + phi))/2 and
/// v = (1 + k cd(t/2 + phi))/2, with the modulus k^2 = 1 - 16 u(1-u)v(1-v). The paper does not give this form.
/// </summary>
/// <remarks>The addition theorems put the start in place of phi, so no elliptic integral has to be inverted.</remarks>
internal sealed class GameOrbit
{
    private readonly double u0;
    private readonly double v0;
    private readonly double complement;

    // The arithmetic-geometric mean of 1 and the complementary modulus, and c/a at each of its stages.
    private readonly double mean;
    private readonly List<double> ratios = [];

    public GameOrbit(double u, double v)
    {
        if (!(u is > 0 and < 1 && v is > 0 and < 1))
        {
            throw new OracleRefusal("The game's orbits need both frequencies strictly between 0 and 1.");
        }

        (u0, v0) = (u, v);
        complement = 4 * Math.Sqrt(u * (1 - u) * v * (1 - v));
        var (p, q) = (2 * u - 1, 2 * v - 1);
        var modulus = Math.Sqrt(p * p + q * q - p * p * q * q);
        var (a, b, c) = (1.0, complement, modulus);
        while (c > 1e-17 * a)
        {
            (a, b, c) = ((a + b) / 2, Math.Sqrt(a * b), c * c / (2 * (a + b)));
            ratios.Add(c / a);
        }

        mean = a;
    }

    /// <summary>8 K(k).</summary>
    public double Period => 4 * Math.PI / mean;

    public double[] At(double t)
    {
        var (sn, cn) = Math.SinCos(JacobiAmplitude(t / 2));
        var dn = double.Hypot(cn, complement * sn);
        double Frequency(double own, double other, int sign)
        {
            var variance = 4 * own * (1 - own);
            return (1 + ((2 * own - 1) * cn * dn + sign * sn * (2 * other - 1) * variance) / (cn * cn + variance * sn * sn)) / 2;
        }

        return [Frequency(u0, v0, 1), Frequency(v0, u0, -1)];
    }

    // By the descending Landen transformation.
    private double JacobiAmplitude(double x)
    {
        var angle = Math.ScaleB(mean * x, ratios.Count);
        for (var stage = ratios.Count - 1; stage >= 0; stage--)
        {
            angle = (angle + Math.Asin(ratios[stage] * Math.Sin(angle))) / 2;
        }

        return angle;
    }
}

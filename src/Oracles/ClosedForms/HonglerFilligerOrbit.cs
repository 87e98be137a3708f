namespace PopVerify.Oracles;

/// <summary>
/// One closed orbit of u' = u(1-u)(2v-1), v' = (1-2u)(2w + sqrt w), w = v(1-v): Hongler and Filliger, (7)-(9).
/// </summary>
/// <remarks>
/// The formulas need an amplitude below 1, which is less than the paper's rectangle of starts. The Hamiltonian and the
/// integrating factor are in forms that equal (9) and (22) but are not 0/0 on v = 1/2, which every orbit crosses.
/// </remarks>
public sealed class HonglerFilligerOrbit
{
    /// <summary>The orbit through a start.</summary>
    /// <param name="u">The predators at time 0.</param>
    /// <param name="v">The prey at time 0.</param>
    /// <exception cref="ArgumentException">The start is outside the unit square, or its amplitude is 1 or more.</exception>
    public HonglerFilligerOrbit(double u, double v)
    {
        if (Objection(u, v) is { } reason)
        {
            throw new ArgumentException(reason);
        }

        Hamiltonian = HamiltonianAt(u, v);
        var sine = (1 - 2 * u) * Math.Sqrt(Hamiltonian);
        var cosine = (1 - 2 * v) / (1 + 2 * Math.Sqrt(v * (1 - v)));
        (Amplitude, Phase) = (double.Hypot(sine, cosine), Math.Atan2(sine, cosine));
    }

    /// <summary>A, from 0 at the rest point to just below 1.</summary>
    public double Amplitude { get; }

    /// <summary>The angle phi at time 0, between -pi and pi.</summary>
    public double Phase { get; }

    /// <summary>H = 1 + A^2, constant along the orbit.</summary>
    public double Hamiltonian { get; }

    /// <summary>2 pi sqrt H.</summary>
    public double Period => Math.Tau * Math.Sqrt(Hamiltonian);

    /// <summary>H = 1 / (2u(1-u)(1 + 2 sqrt w)) at any point of the unit square.</summary>
    /// <param name="u">The predators.</param>
    /// <param name="v">The prey.</param>
    public static double HamiltonianAt(double u, double v) => 1 / (2 * u * (1 - u) * (1 + 2 * Math.Sqrt(v * (1 - v))));

    /// <summary>The m for which u' = m dH/dv and v' = -m dH/du.</summary>
    /// <param name="u">The predators.</param>
    /// <param name="v">The prey.</param>
    public static double IntegratingFactor(double u, double v)
    {
        var root = Math.Sqrt(v * (1 - v));
        var product = u * (1 - u) * (1 + 2 * root);
        return 2 * product * product * root;
    }

    /// <summary>The exact state.</summary>
    /// <param name="t">The time since the start.</param>
    public (double U, double V) At(double t)
    {
        var (sine, cosine) = Math.SinCos(t / Math.Sqrt(Hamiltonian) + Phase);
        var x = Amplitude * cosine;
        return (0.5 - Amplitude * sine / (2 * Math.Sqrt(Hamiltonian)), 0.5 - x / (1 + x * x));
    }

    /// <summary>Why a start has no orbit, or null if it has one.</summary>
    internal static string? Objection(double u, double v)
    {
        var start = $"The start u = {Figures.Exact(u)}, v = {Figures.Exact(v)}";
        if (!(u is > 0 and < 1 && v is > 0 and < 1))
        {
            return $"{start} is outside the model: both must lie strictly between 0 and 1.";
        }

        var hamiltonian = HamiltonianAt(u, v);
        return hamiltonian < 2
            ? null
            : $"{start} has amplitude A = {Figures.Brief(Math.Sqrt(hamiltonian - 1), 4)}, "
                + $"and the Hongler-Filliger orbit needs A < 1 "
                + "(H < 2). From there v reaches 0 or 1, where the solution is no longer unique. Start nearer to (0.5, 0.5).";
    }
}

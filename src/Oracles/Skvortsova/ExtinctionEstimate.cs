namespace PopVerify.Oracles;

/// <summary>Skvortsova's Theorem 1: how fast a solution approaches (K, 0, 0) when predators cannot persist.</summary>
/// <remarks>
/// Theta is barely more than the past needs, and kappa is where it equals d~, which makes their minimum greatest.
/// </remarks>
internal sealed class ExtinctionEstimate
{
    /// <summary>The share of its remaining room that theta takes, since it must be positive.</summary>
    private const double ThetaMargin = 0.001;

    /// <exception cref="OracleRefusal">R is not below 1, or the past is outside the theorem's conditions.</exception>
    public ExtinctionEstimate(MaturationProblem problem)
    {
        var (s, past, (x, y, z)) = (problem.System, problem.Past, problem.Start);
        if (!(s.Reproduction < 1))
        {
            throw new OracleRefusal(
                $"Theorem 1 needs R = bp exp(-c tau) K/d below 1, and R = {Figures.Brief(s.Reproduction, 6)}.");
        }

        past.RequireContinuity();
        past.RequireNonNegativity();
        var peak = Math.Max(s.K, past.Maximum(state => state.X));
        if (!(x > 0 && peak < s.D / s.E))
        {
            throw new OracleRefusal(
                $"Theorem 1 needs {problem.Name(0)} to start above 0, and to have stayed below d/e = "
                + $"{Figures.Brief(s.D / s.E, 6)}.");
        }

        Theta = peak - s.K + ThetaMargin * Math.Min(s.K, s.D / s.E - peak);
        double Recruitment(double kappa) => s.E * (s.K + Theta) * Math.Exp(kappa * s.Tau);
        Kappa = SignChange.Between(kappa => s.D - Recruitment(kappa) - kappa, 0, s.D);
        AdultRate = Math.Min(s.D - Recruitment(Kappa), Kappa);
        (PreyRate, JuvenileRate) = (Math.Min(AdultRate, s.R), Math.Min(AdultRate, s.C));

        // The root of the functional v(0, y).
        var remembered = InitialPast.Integrate(t => Math.Exp(2 * Kappa * t) * Math.Pow(past.At(t).Y, 2), s.Tau);
        var root = Math.Sqrt(y * y + Recruitment(Kappa) * remembered);
        var preyFactor = s.K * Math.Exp(s.P * root / AdultRate) / Math.Min(s.K, x);
        var births = Math.Max(s.C - s.D + s.B * s.P * (s.K + Theta), 0);
        Envelopes =
        [
            new("Theorem 1", "|x - K|", state => Math.Abs(state.X - s.K),
                t => preyFactor * (Math.Abs(x - s.K) + x * s.P * root * t) * Math.Exp(-PreyRate * t)),
            new("Theorem 1", "y", state => state.Y, t => root * Math.Exp(-AdultRate * t)),
            new("Theorem 1", "z", state => state.Z, t => (y + z + births * root * t) * Math.Exp(-JuvenileRate * t)),
        ];
    }

    public double Theta { get; }

    public double Kappa { get; }

    /// <summary>delta_0.</summary>
    public double AdultRate { get; }

    /// <summary>delta_1.</summary>
    public double PreyRate { get; }

    /// <summary>delta_2.</summary>
    public double JuvenileRate { get; }

    /// <summary>For x, y and z.</summary>
    public ImmutableArray<Envelope> Envelopes { get; }
}

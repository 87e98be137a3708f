using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Two competitors x_i' = x_i(a_i - b_i1 x1 - b_i2 x2) that satisfy condition (C1) of Gamez, Lopez and Varga, and so
/// coexist. Level N freezes the other species at the equilibrium of level N - 1, from (0, 0): their (3.3).
/// </summary>
internal sealed class Competitors
{
    private Competitors(LotkaVolterraSystem system)
    {
        System = system;
        var (a1, a2, b11, b12, b21, b22) = (A(0), A(1), B(0, 0), B(0, 1), B(1, 0), B(1, 1));
        if (!new[] { a1, a2, b11, b12, b21, b22 }.All(coefficient => coefficient > 0))
        {
            throw new OracleRefusal("The observers need competitors: each species must grow when rare, and be harmed by both.");
        }

        static double Excess(RoundedValue gain, RoundedValue loss) => (gain - loss).ValueOrZero;
        Margins = [Excess(a1 * b22, b12 * a2), Excess(a2 * b11, b21 * a1), b11 * b22 - b21 * b12];

        // The third inequality follows from the first two.
        foreach (var i in Enumerable.Range(0, 2).Where(i => !(Margins[i] > 0)))
        {
            throw new OracleRefusal(
                $"(C1) fails: {system.Names[i]} cannot invade {system.Names[1 - i]}, since "
                + $"{(i == 0 ? "a1 b22 - b12 a2" : "a2 b11 - b21 a1")} = {Figures.Brief(Margins[i])} is not positive.");
        }
    }

    /// <summary>The paper's example, (4.2).</summary>
    public static Competitors Example { get; } = Of(LotkaVolterraSystem.Of(KolmogorovSystem.Of(Competition.Model.At([0]))));

    public LotkaVolterraSystem System { get; }

    /// <summary>The left sides of (C1): a1 b22 - b12 a2, a2 b11 - b21 a1 and b11 b22 - b21 b12. All are positive.</summary>
    public ImmutableArray<double> Margins { get; }

    /// <summary>The positive equilibrium, which attracts every positive solution.</summary>
    public ImmutableArray<double> Equilibrium => [Margins[0] / Margins[2], Margins[1] / Margins[2]];

    /// <exception cref="OracleRefusal">The system is not two competitors, or (C1) fails.</exception>
    public static Competitors Of(LotkaVolterraSystem system) => system.Size == 2
        ? new(system)
        : throw new OracleRefusal($"The observers are for two competitors, and the model has {system.Size} species.");

    /// <summary>The equilibrium of a level. Odd levels lie above the true equilibrium, and even ones below.</summary>
    public ImmutableArray<double> LevelEquilibrium(int level)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(level);
        var (x1, x2) = (0.0, 0.0);
        for (var k = 0; k < level; k++)
        {
            (x1, x2) = ((A(0) - B(0, 1) * x2) / B(0, 0), (A(1) - B(1, 0) * x1) / B(1, 1));
        }

        return [x1, x2];
    }

    /// <summary>For each species of a level, the r of its logistic equation x' = x(r - b x).</summary>
    public ImmutableArray<double> LevelGrowth(int level)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(level, 1);
        return [.. LevelEquilibrium(level).Select((capacity, i) => B(i, i) * capacity)];
    }

    /// <summary>The solution u^N of (3.14) at time t, in closed form.</summary>
    public double[] LevelSolution(int level, IReadOnlyList<double> start, double t) =>
        [.. LevelGrowth(level).Select((r, i) => 1 / (B(i, i) / r + (1 / start[i] - B(i, i) / r) * Math.Exp(-r * t)))];

    /// <summary>a_i, counted from 0.</summary>
    public double A(int i) => System.Growth[i];

    /// <summary>b_ij, counted from 0.</summary>
    public double B(int i, int j) => -System.Interactions[i, j];
}

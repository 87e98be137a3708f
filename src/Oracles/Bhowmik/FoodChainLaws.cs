namespace PopVerify.Oracles;

/// <summary>What becomes of the food chain from every positive start.</summary>
internal enum FoodChainFate
{
    /// <summary>AG = BF: every orbit is closed.</summary>
    Periodic,

    /// <summary>AG &lt; BF: z dies out, and x and y go on as predator and prey.</summary>
    TopPredatorDiesOut,

    /// <summary>AG &gt; BF: x and z grow without bound.</summary>
    Unbounded,
}

/// <summary>
/// What is known of the food chain x' = x(A - By), y' = y(-C + Dx - Ez), z' = z(-F + Gy) with positive constants:
/// Bhowmik (2009), (2). The paper calls all its orbits periodic, which they are only when AG = BF.
/// </summary>
/// <remarks>States are in the order of the system's variables, which need not be x, y, z.</remarks>
internal sealed class FoodChainLaws
{
    // AG and BF are equal when they are so up to the round-off of decimal constants.
    private const double BalanceTolerance = 1e-14;

    private readonly int x, y, z;
    private readonly double a, b, c, d, e, f, g;

    private FoodChainLaws(LotkaVolterraSystem system, int x, int y, int z)
    {
        var (r, m) = (system.Growth, system.Interactions);
        (this.x, this.y, this.z) = (x, y, z);
        (a, b, c, d, e, f, g) = (r[x], -m[x, y], -r[y], m[y, x], -m[y, z], -r[z], m[z, y]);
    }

    /// <summary>AG - BF, the constant rate at which <see cref="LogBalance"/> grows.</summary>
    public double Imbalance => a * g - b * f;

    public FoodChainFate Fate => Math.Abs(Imbalance) <= BalanceTolerance * a * g
        ? FoodChainFate.Periodic
        : Imbalance < 0 ? FoodChainFate.TopPredatorDiesOut : FoodChainFate.Unbounded;

    /// <exception cref="OracleRefusal">The system is no such chain, in any order of its variables.</exception>
    public static FoodChainLaws Of(LotkaVolterraSystem system)
    {
        const int Links = 4;
        if (system.Size == 3 && system.Interactions.Enumerate().Count(effect => effect != 0) == Links)
        {
            var chains = from x in Enumerable.Range(0, 3)
                         from y in Enumerable.Range(0, 3)
                         where x != y
                         select new FoodChainLaws(system, x, y, 3 - x - y);
            if (chains.FirstOrDefault(chain => chain.IsPositive()) is { } found)
            {
                return found;
            }
        }

        throw new OracleRefusal(
            "The equations are not a chain of a prey, its predator and a top predator without self-limitation.");
    }

    /// <summary>G ln x + B ln z.</summary>
    public double LogBalance(IReadOnlyList<double> state) => g * Math.Log(state[x]) + b * Math.Log(state[z]);

    /// <summary>Dx - C ln x + By - A ln y + (BE/G) z, a second constant of motion.</summary>
    /// <exception cref="OracleRefusal">AG is not BF, so it is not constant.</exception>
    public double Energy(IReadOnlyList<double> state) => Fate == FoodChainFate.Periodic
        ? d * state[x] - c * Math.Log(state[x]) + b * state[y] - a * Math.Log(state[y]) + b * e / g * state[z]
        : throw new OracleRefusal(
            $"The food chain has a second invariant only when AG = BF, and AG - BF is {Figures.Brief(Imbalance)}.");

    private bool IsPositive() => new[] { a, b, c, d, e, f, g }.All(constant => constant > 0);
}

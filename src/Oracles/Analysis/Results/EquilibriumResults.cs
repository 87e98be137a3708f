namespace PopVerify.Oracles;

/// <summary>The equilibria nearest to the start, each with its stability.</summary>
internal sealed class EquilibriumResults
{
    private const int MostListed = 16;

    /// <exception cref="OracleRefusal">None was found.</exception>
    public EquilibriumResults(EquilibriumSearch search)
    {
        if (search.Equilibria.IsEmpty)
        {
            var kind = search.Field.Problem.Model.IsPopulation ? " with no negative population" : "";
            throw new OracleRefusal($"Newton's method found no equilibrium{kind}.");
        }

        Search = search;
        Listed = [.. search.Equilibria.Take(MostListed).Select(point => Classify(search.Field, point))];
    }

    public EquilibriumSearch Search { get; }

    public ImmutableArray<Entry> Listed { get; }

    private static Entry Classify(FrozenField field, Equilibrium point)
    {
        var local = OracleResult.Of(() => new LocalStability(field, point));
        return new(point, local, local.Value?.Kind == Stability.Stable ? local.Then(at => Estimate(at.Linearisation)) : null);
    }

    private static Decay Estimate(LinearDelaySystem linear)
    {
        if (linear.Delayed.IsEmpty)
        {
            var krein = new KreinEstimate(linear.A);
            return new(krein.Factor, krein.Rate);
        }

        var estimate = DemidenkoMatveevaEstimate.For(linear);
        return new(estimate.Factor, estimate.Epsilon / 2);
    }

    /// <param name="Point">The equilibrium.</param>
    /// <param name="Local">Its stability.</param>
    /// <param name="Decay">Krein's estimate, or with a delay Demidenko and Matveeva's. Null unless it is stable.</param>
    internal sealed record Entry(Equilibrium Point, OracleResult<LocalStability> Local, OracleResult<Decay>? Decay);

    /// <summary>In the linearisation, a deviation is at most Factor exp(-Rate t) times its first size.</summary>
    internal sealed record Decay(double Factor, double Rate);
}

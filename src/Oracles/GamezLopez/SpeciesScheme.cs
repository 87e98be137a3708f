namespace PopVerify.Oracles;

/// <summary>
/// The species-by-species scheme of Gamez and Lopez (2002), (4)-(5), for autonomous and periodic systems. From zero, each
/// prey takes the attractor of its own logistic equation with the others frozen at the previous level; then each predator
/// does, with the new prey. Odd levels fall, even levels rise, and every positive solution ends up between them.
/// </summary>
internal sealed class SpeciesScheme
{
    // A level that repeats the last of its parity to the accuracy of the attractors ends the iteration.
    private const double Settled = 1e-12;

    private readonly KolmogorovSystem system;

    private SpeciesScheme(KolmogorovSystem system, TrophicRoles roles) => (this.system, Roles) = (system, roles);

    public TrophicRoles Roles { get; }

    /// <exception cref="OracleRefusal">The system is neither autonomous nor periodic, or P1, P2 or P3 fails.</exception>
    public static SpeciesScheme Of(KolmogorovSystem system)
    {
        var scheme = new SpeciesScheme(system, TrophicRoles.Of(system));
        var signs = system.Samples.Select(sample => system.EffectSigns(sample.Time, sample.State)).ToList();
        foreach (var i in Enumerable.Range(0, system.Size).Where(i => !signs.Exists(sign => sign[i * system.Size + i] < 0)))
        {
            throw new OracleRefusal(
                $"P2 fails: the per-capita rate of {system.Name(i)} does not fall as {system.Name(i)} grows.");
        }

        // P3 says that the first level exists.
        _ = scheme.Levels().First();
        return scheme;
    }

    /// <summary>The same iteration with no hypothesis tested, to show what becomes of it without P1. It bounds nothing.</summary>
    public static IEnumerable<ImmutableArray<PeriodicFunction>> LevelsRegardless(KolmogorovSystem system, TrophicRoles roles) =>
        new SpeciesScheme(system, roles).Levels();

    /// <summary>Levels 1, 2, 3 and so on without end, each with a function for every variable in the model's order.</summary>
    public IEnumerable<ImmutableArray<PeriodicFunction>> Levels()
    {
        ImmutableArray<PeriodicFunction> level = [.. Enumerable.Repeat(PeriodicFunction.Zero, system.Size)];
        while (true)
        {
            level = Renew(Renew(level, Roles.Prey), Roles.Predators);
            yield return level;
        }
    }

    /// <summary>
    /// The limits (7), or the last pair of levels if they are still moving. Either way it is a bound (Theorem 4.2).
    /// </summary>
    public Enclosure Limits(int mostLevels = 200)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(mostLevels, 2);
        Enclosure? last = null;
        foreach (var pair in Levels().Take(mostLevels / 2 * 2).Chunk(2))
        {
            var settled = last is not null && Repeats(pair[0], last.Upper) && Repeats(pair[1], last.Lower);
            last = new(pair[1], pair[0], (last?.Level ?? 0) + 2, settled);
            if (settled)
            {
                break;
            }
        }

        return last!;
    }

    private static bool Repeats(ImmutableArray<PeriodicFunction> level, ImmutableArray<PeriodicFunction> earlier) =>
        level.Zip(earlier).All(pair => pair.First.DistanceTo(pair.Second) <= Settled * pair.First.Maximum);

    private ImmutableArray<PeriodicFunction> Renew(ImmutableArray<PeriodicFunction> frozen, ImmutableArray<int> group) =>
        [.. frozen.Select((old, i) => group.Contains(i) ? Attractor(i, frozen) : old)];

    private PeriodicFunction Attractor(int species, ImmutableArray<PeriodicFunction> frozen)
    {
        Func<double, double> RateAt(double t)
        {
            double[] state = [.. frozen.Select(other => other.At(t))];
            return x =>
            {
                state[species] = x;
                return x == 0 ? system.RateWhenRare(species, t, state) : system.Rate(species, t, state);
            };
        }

        var period = system.Period ?? throw new OracleRefusal("The equations depend on time, and no period was found in them.");
        return PeriodicAttractor.Find(RateAt, period)
            ?? throw new OracleRefusal(
                $"P3 fails: however large {system.Name(species)} is, its mean per-capita rate is not negative.");
    }
}

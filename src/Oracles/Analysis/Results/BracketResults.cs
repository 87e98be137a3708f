using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The first odd and even levels of Gamez and Lopez for a model, and their limits.</summary>
internal sealed class BracketResults
{
    public const int ListedLevels = 6;

    private const int PlottedSpans = 4;

    /// <exception cref="OracleRefusal">A hypothesis of the scheme fails.</exception>
    public BracketResults(ModelAnalysis analysis, KolmogorovSystem system)
    {
        var scheme = SpeciesScheme.Of(system);
        (Levels, Limits, Roles) = ([.. scheme.Levels().Take(ListedLevels)], scheme.Limits(), scheme.Roles);
        (Period, TestedStates) = (system.Period ?? 0, system.Samples.Length);
        IsLotkaVolterra = analysis.LotkaVolterra.Value is not null;
        Path = analysis.Run.Opening(PlottedSpans * Math.Max(Period, analysis.Problem.Span));
    }

    public ImmutableArray<ImmutableArray<PeriodicFunction>> Levels { get; }

    public Enclosure Limits { get; }

    public TrophicRoles Roles { get; }

    /// <summary>That of the seasons, or 0 for constant rates.</summary>
    public double Period { get; }

    /// <summary>At how many states the hypotheses were tested.</summary>
    public int TestedStates { get; }

    public bool IsLotkaVolterra { get; }

    /// <summary>The beginning of the solution, to draw between the levels.</summary>
    public Trajectory Path { get; }
}

/// <summary>The first levels of the block scheme, and their limit.</summary>
internal sealed class BlockBracketResults(BlockScheme scheme)
{
    public BlockScheme Scheme => scheme;

    public ImmutableArray<ImmutableArray<double>> Levels { get; } = [.. scheme.Levels().Take(BracketResults.ListedLevels)];

    public ImmutableArray<double> Limit { get; } = scheme.Equilibrium();
}

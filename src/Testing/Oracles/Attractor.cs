using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>
/// The constant or periodic bounds between which every positive solution ends up: Gamez and Lopez (2002), (7) and Theorem 4.2.
/// </summary>
public sealed class Attractor
{
    private readonly Enclosure limits;

    private Attractor(KolmogorovSystem system) => (limits, Period) = (SpeciesScheme.Of(system).Limits(), system.Period ?? 0);

    /// <summary>The period of the seasons, or 0 if the equations do not depend on time.</summary>
    public double Period { get; }

    /// <summary>Whether the two bounds agree to seven digits, so that one solution attracts all positive ones.</summary>
    public bool IsSingleSolution => limits.Meets;

    /// <summary>Whether the lower bound keeps every species away from zero.</summary>
    public bool ProvesCoexistence => limits.ProvesCoexistence;

    /// <summary>The attractor of a problem's equations.</summary>
    /// <param name="problem">One species, prey and predators, or competitors. Its start and times do not matter.</param>
    /// <exception cref="RefusalException">
    /// The equations are neither autonomous nor periodic, or one of the paper's hypotheses P1, P2 and P3 fails.
    /// </exception>
    public static Attractor Of(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return RefusalException.Wrap(() => new Attractor(KolmogorovSystem.Of(problem.Inner)));
    }

    /// <summary>The limit of the even levels, for each variable.</summary>
    /// <param name="t">Any time.</param>
    public ImmutableArray<double> LowerAt(double t) => [.. limits.Lower.Select(bound => bound.At(Arguments.Finite(t)))];

    /// <summary>The limit of the odd levels, for each variable.</summary>
    /// <param name="t">Any time.</param>
    public ImmutableArray<double> UpperAt(double t) => [.. limits.Upper.Select(bound => bound.At(Arguments.Finite(t)))];
}

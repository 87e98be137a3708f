using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>
/// The odd and even levels of Gamez and Lopez (2002), (8). At every time the even levels lie below the solution and the odd
/// ones above it, and each pair lies within the pair before.
/// </summary>
public sealed class Brackets
{
    /// <summary>The levels are solved as one system, whose cost grows with the square of their number.</summary>
    private const int MostPairs = 32;

    private Brackets(Problem problem, TrajectoryBrackets inner) =>
        Levels = [.. inner.Levels.Select(level => new Trajectory(problem, level))];

    /// <summary>Levels 1, 2, 3 and so on, at the problem's times.</summary>
    public ImmutableArray<Trajectory> Levels { get; }

    /// <summary>The last even level, which is the closest bound from below.</summary>
    public Trajectory Lower => Levels[^1];

    /// <summary>The last odd level, which is the closest bound from above.</summary>
    public Trajectory Upper => Levels[^2];

    /// <summary>The brackets of a problem's solution.</summary>
    /// <param name="problem">Prey and predators, or competitors, in any algebraic form.</param>
    /// <param name="pairs">How many pairs of an odd and an even level to compute, from 1 to 32.</param>
    /// <exception cref="RefusalException">
    /// The equations are not of the form x' = x f(t, x), the paper's hypothesis P1 fails, or the start is not positive.
    /// </exception>
    public static Brackets Of(Problem problem, int pairs = 4)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentOutOfRangeException.ThrowIfLessThan(pairs, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(pairs, MostPairs);
        return new(problem, RefusalException.Wrap(() => TrajectoryBrackets.Of(KolmogorovSystem.Of(problem.Inner), pairs)));
    }

    /// <summary>
    /// Levels 1, 2, 3 and so on of the block scheme in the paper's annex. The odd ones fall to the equilibrium of one predator
    /// and its prey, and the even ones rise to it.
    /// </summary>
    /// <param name="problem">A Lotka-Volterra system of the paper's form (9) or (10). Its start and times do not matter.</param>
    /// <param name="levels">How many levels to compute.</param>
    /// <exception cref="RefusalException">The system is of another form, or outside the annex's bounds.</exception>
    public static ImmutableArray<ImmutableArray<double>> OfEquilibrium(Problem problem, int levels)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentOutOfRangeException.ThrowIfLessThan(levels, 1);
        var system = RefusalException.Wrap(() => LotkaVolterraSystem.Of(KolmogorovSystem.Of(problem.Inner)));
        return [.. RefusalException.Wrap(() => BlockScheme.Of(system).Levels()).Take(levels)];
    }
}

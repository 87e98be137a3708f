using System.Numerics;
using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>A constant solution of a problem's equations, with its stability.</summary>
public sealed class Equilibrium
{
    private readonly EquilibriumSearch search;
    private readonly Oracles.Equilibrium inner;

    private Equilibrium(EquilibriumSearch search, Oracles.Equilibrium inner)
    {
        (this.search, this.inner, State) = (search, inner, [.. inner.State]);
        var local = OracleResult.Of(() => new LocalStability(search.Field, inner)).Value;
        Roots = local?.Roots ?? [];
        Stability = local?.Kind switch
        {
            Oracles.Stability.Stable => Stability.Stable,
            Oracles.Stability.Unstable => Stability.Unstable,
            Oracles.Stability.Centre => Stability.Centre,
            Oracles.Stability.AttractingFamily => Stability.AttractingFamily,
            _ => Stability.Undecided,
        };
    }

    /// <summary>A value for each variable.</summary>
    public ImmutableArray<double> State { get; }

    /// <summary>Its stability in the first approximation.</summary>
    public Stability Stability { get; }

    /// <summary>
    /// The eigenvalues or, with delays, the rightmost characteristic roots: from right to left, and of each complex pair the
    /// upper one. Empty where the equations have no derivative.
    /// </summary>
    public ImmutableArray<Complex> Roots { get; }

    /// <summary>The equilibria that Newton's method finds from many guesses, the nearest to the start first.</summary>
    /// <param name="problem">The equations and their values. The guesses are of the size of its solution.</param>
    /// <remarks>
    /// For a Lotka-Volterra system of up to eight species it finds them all. In a population model, negative ones are left
    /// out. A whole family of equilibria is represented by a member or two. Equations that switch at given times are taken
    /// as they are after the last switch.
    /// </remarks>
    /// <exception cref="RefusalException">The equations depend on time.</exception>
    public static ImmutableArray<Equilibrium> Of(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var search = RefusalException.Wrap(() => new EquilibriumSearch(problem.Inner, new LongRun(problem.Inner).Path));
        return [.. search.Equilibria.Select(equilibrium => new Equilibrium(search, equilibrium))];
    }

    /// <summary>The lags at which it loses or regains stability, in rising order, up to eight times the problem's lag.</summary>
    /// <remarks>
    /// The lags are scanned in fifty steps, so two changes within one step are missed. <see cref="DelayModel"/> has formulas
    /// for the Gourley-Kuang model.
    /// </remarks>
    /// <exception cref="RefusalException">The model has no lag or several, or the equilibrium is one of a family.</exception>
    public ImmutableArray<double> CriticalDelays() =>
        [.. RefusalException.Wrap(() => new DelayScan(search, inner)).Switches.Select(change => change.Lag)];

    /// <inheritdoc/>
    public override string ToString() => $"({string.Join(", ", State.Select(Figures.Exact))}): {Stability}";
}

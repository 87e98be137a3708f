using MathNet.Numerics.LinearAlgebra;

namespace PopVerify.Oracles;

/// <summary>
/// The scheme in the annex of Gamez and Lopez (2002), for x' = x(a - Bx - yd), y' = y(s alpha + beta.x - gamma y) with
/// s = -1 in (9) and s = +1 in (10). From y = 0, it takes x = B^-1 (a - yd) and then y = (s alpha + beta.x)/gamma.
/// </summary>
/// <remarks>
/// The prey are solved for together, so they may help each other. The levels enclose the equilibrium; unlike those of
/// <see cref="SpeciesScheme"/>, they do not show that it attracts. States are in the order of the system's variables.
/// </remarks>
internal sealed class BlockScheme
{
    private readonly Vector<double> unharvested;
    private readonly Vector<double> lossPerPredator;
    private readonly double supply;
    private readonly double feedback;

    private BlockScheme(LotkaVolterraSystem system, int predator)
    {
        Predator = predator;
        var prey = -system.Interactions.RemoveRow(predator).RemoveColumn(predator);
        if (!LotkaVolterraSystem.IsInvertible(prey))
        {
            throw new OracleRefusal("The block scheme needs the matrix B of the prey's interactions to be invertible.");
        }

        Vector<double> OfPrey(Vector<double> all) => Vector<double>.Build.DenseOfEnumerable(all.Where((_, i) => i != predator));
        var beta = OfPrey(system.Interactions.Row(predator));
        (unharvested, lossPerPredator) =
            (prey.Solve(OfPrey(system.Growth)), prey.Solve(-OfPrey(system.Interactions.Column(predator))));
        if (!unharvested.ForAll(x => x > 0) || !lossPerPredator.ForAll(loss => loss >= 0))
        {
            throw new OracleRefusal(
                "The block scheme needs prey that coexist without the predator (B^-1 a > 0) "
                + "and do not gain from it (B^-1 d >= 0).");
        }

        (SignedAlpha, Gamma) = (system.Growth[predator], -system.Interactions[predator, predator]);
        (AlphaBound, feedback) = (beta * unharvested, beta * lossPerPredator);
        supply = ((RoundedValue)SignedAlpha + AlphaBound).ValueOrZero;
        GammaBound = Math.Max(feedback, (supply * lossPerPredator.PointwiseDivide(unharvested)).Maximum());
    }

    /// <summary>The predator's place among the variables.</summary>
    public int Predator { get; }

    /// <summary>s alpha: the predator's per-capita rate when it is rare and has no prey.</summary>
    public double SignedAlpha { get; }

    public double Gamma { get; }

    /// <summary>beta.B^-1 a. In (9), alpha must lie below it.</summary>
    public double AlphaBound { get; }

    /// <summary>Gamma must lie above this for the levels to stay positive and to converge.</summary>
    public double GammaBound { get; }

    /// <summary>-beta.B^-1 d/gamma, by which each level multiplies the error.</summary>
    public double ErrorFactor => -feedback / Gamma;

    /// <exception cref="OracleRefusal">
    /// The system is not of the form (9) or (10). The bounds are tested later, by <see cref="Levels"/>.
    /// </exception>
    public static BlockScheme Of(LotkaVolterraSystem system)
    {
        var (a, species) = (system.Interactions, Enumerable.Range(0, system.Size).ToList());
        var predator = species.FindLastIndex(y =>
            species.Exists(x => x != y && a[y, x] > 0) && species.TrueForAll(x => x == y || (a[y, x] >= 0 && a[x, y] <= 0)));
        return predator >= 0
            ? new(system, predator)
            : throw new OracleRefusal("The block scheme needs one predator, which no other species harms and which helps none.");
    }

    /// <summary>y = (s alpha + beta.B^-1 a)/(gamma + beta.B^-1 d) and x = B^-1 (a - yd).</summary>
    /// <exception cref="OracleRefusal">A species is not positive there.</exception>
    public ImmutableArray<double> Equilibrium()
    {
        var y = supply / (Gamma + feedback);
        var state = State(y, y);
        return state.All(value => value > 0 && double.IsFinite(value))
            ? state
            : throw new OracleRefusal("No equilibrium has the predator and all its prey.");
    }

    /// <summary>Levels 1, 2, 3 and so on without end. Odd ones fall to the equilibrium, and even ones rise to it.</summary>
    /// <exception cref="OracleRefusal">Alpha or gamma is outside the annex's bounds.</exception>
    public IEnumerable<ImmutableArray<double>> Levels() =>
        !(supply > 0)
            ? throw new OracleRefusal(
                $"The block scheme needs the predator's death rate alpha below {Figures.Brief(AlphaBound, 6)}; "
                + $"it is {Figures.Brief(-SignedAlpha, 6)}.")
            : !(Gamma > GammaBound)
            ? throw new OracleRefusal(
                $"The block scheme needs the predator's self-limitation gamma above {Figures.Brief(GammaBound, 6)}; "
                + $"it is {Figures.Brief(Gamma + 0.0, 6)}.")
            : Iterate();

    private IEnumerable<ImmutableArray<double>> Iterate()
    {
        var y = 0.0;
        while (true)
        {
            var next = (supply - feedback * y) / Gamma;
            yield return State(y, next);
            y = next;
        }
    }

    private ImmutableArray<double> State(double predation, double y) =>
        (unharvested - predation * lossPerPredator).ToImmutableArray().Insert(Predator, y);
}

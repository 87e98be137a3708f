using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The equilibria that Newton's method finds from many guesses. For a small Lotka-Volterra system that is all of them.
/// </summary>
internal sealed class EquilibriumSearch
{
    /// <summary>Up to this size there are random guesses, and one for each set of absent species.</summary>
    private const int LargestThorough = 8;

    private const int RandomGuesses = 180, GuessesOnPath = 8;

    /// <summary>
    /// The first guesses, from which a member of a family is always kept: where the solution ends, and where it starts.
    /// </summary>
    private const int EndsOfPath = 2;

    /// <summary>A variable that ends this many times above its start, and still growing, is running away.</summary>
    private const double Runaway = 1e9;

    /// <summary>How often a random guess leaves a variable at zero, to find equilibria on the boundary.</summary>
    private const double ShareAbsent = 0.2;

    /// <summary>States this close, relative to their size, are one equilibrium: a double root has only half the digits.</summary>
    private const double Same = 1e-6;

    /// <summary>
    /// Random guesses lie within each of these numbers of decades in turn, of a variable's scale or of its start.
    /// </summary>
    private static readonly int[] Decades = [1, 3, 12];

    /// <param name="problem">The equations and the start.</param>
    /// <param name="path">Some of the solution, which sets the variables' scales and gives guesses.</param>
    /// <exception cref="OracleRefusal">The equations or events keep changing with time, or the model is too large.</exception>
    public EquilibriumSearch(Problem problem, Trajectory path)
    {
        var forcing = new Forcing(problem);
        if (forcing.Period != 0)
        {
            throw new OracleRefusal("Equilibria and their linearisation need constant rates, and these "
                + $"{(problem.Model.Events.IsEmpty ? "equations" : "equations or events")} depend on time.");
        }

        if (problem.Size > EquilibriumSolver.MostVariables)
        {
            throw new OracleRefusal($"Equilibria are searched for in at most {EquilibriumSolver.MostVariables} variables.");
        }

        (Field, HoldsAfter) = (new(forcing.Final()), forcing.LastChange > problem.Start ? forcing.LastChange : null);
        Scales = [.. problem.Initial.Select((x, i) => ScaleOf(x, path.Column(i)))];
        var solver = new EquilibriumSolver(Field, [.. Scales]);
        var found = new List<Equilibrium>();

        // What only events change keeps the value at which they leave it.
        double Settled(double guess, int i) => Field.Equations[i].IsZero() ? path.Rows[^1][i] : guess;
        foreach (var (rank, state) in Guesses(path).Select(guess => solver.From(guess.Select(Settled))).Index())
        {
            if (state is null || (problem.Model.IsPopulation && state.Min() < 0))
            {
                continue;
            }

            var same = found.FindIndex(known =>
                IsSame(known.State, state) || (known.Freedom == 0 && solver.RestsBetween(known.State, state)));
            if (same >= 0)
            {
                found[same] = Merged(found[same], state, solver);
            }
            else
            {
                var candidate = new Equilibrium(state, solver.Freedom(state));
                found.AddRange(rank >= EndsOfPath && found.Exists(known => Represents(known, candidate)) ? [] : [candidate]);
            }
        }

        Equilibria = [.. found.OrderBy(equilibrium => solver.Distance(problem.Initial, equilibrium.State))];
    }

    /// <summary>The equations as they are once they have stopped changing, and between events.</summary>
    public FrozenField Field { get; }

    /// <summary>The time at which they stop changing. Null if they never change.</summary>
    public double? HoldsAfter { get; }

    /// <summary>Each variable's typical size.</summary>
    public ImmutableArray<double> Scales { get; }

    /// <summary>The nearest to the start first. A population's are not negative. A family is given by a member or two.</summary>
    public ImmutableArray<Equilibrium> Equilibria { get; }

    public bool IsThorough => Field.Problem.Size <= LargestThorough;

    private static bool IsSame(double[] state, double[] other) =>
        state.Zip(other).All(pair => Math.Abs(pair.First - pair.Second) <= Same * Math.Abs(pair.First));

    /// <summary>Of two states for one equilibrium, the one with more exact zeros stands for it.</summary>
    private static Equilibrium Merged(Equilibrium known, double[] state, EquilibriumSolver solver)
    {
        var hasMoreZeros = state.Count(x => x == 0) > known.State.Count(x => x == 0);
        var (best, other) = hasMoreZeros ? (state, known.State) : (known.State, state);
        double[][] others = [other, known.Alternative ?? other];
        return known with { State = best, Alternative = others.MaxBy(one => solver.Distance(best, one)) };
    }

    /// <summary>The size on the path, unless the path runs away.</summary>
    private static double ScaleOf(double start, double[] path)
    {
        var peak = path.Max(Math.Abs);
        var runsAway = Math.Abs(path[^1]) == peak && start != 0 && peak > Runaway * Math.Abs(start);
        return peak == 0 ? 1 : runsAway ? Math.Abs(start) : peak;
    }

    /// <summary>Whether both belong to families, and the first has every variable that the second has.</summary>
    private static bool Represents(Equilibrium known, Equilibrium candidate) =>
        candidate.Freedom > 0 && known.Freedom > 0
            && known.State.Zip(candidate.State).All(pair => pair.First != 0 || pair.Second == 0);

    private IEnumerable<IEnumerable<double>> Guesses(Trajectory path)
    {
        var (problem, random) = (Field.Problem, new Random(Seed: 1));
        double Draw(int i, int k)
        {
            var centre = k % 2 == 0 && problem.Initial[i] != 0 ? Math.Abs(problem.Initial[i]) : Scales[i];
            var size = centre * Math.Pow(10, Decades[k % Decades.Length] * (2 * random.NextDouble() - 1));
            return random.NextDouble() < ShareAbsent ? 0 : problem.Model.IsPopulation || random.Next(2) == 0 ? size : -size;
        }

        IEnumerable<IEnumerable<double>> first =
        [
            path.Rows[^1], problem.Initial, new double[problem.Size], problem.Initial.Select((_, i) => path.Column(i).Average()),
            .. LotkaVolterraGuesses(),
        ];
        return !IsThorough ? first : first
            .Concat(Enumerable.Range(1, GuessesOnPath).Select(k => path.Rows[path.Rows.Count >> k]))
            .Concat(Enumerable.Range(0, RandomGuesses).Select(k => Scales.Select((_, i) => Draw(i, k))));
    }

    private IEnumerable<double[]> LotkaVolterraGuesses()
    {
        if (!Field.Problem.Model.IsSmooth
            || OracleResult.Of(() => LotkaVolterraSystem.Of(KolmogorovSystem.Of(Field.Problem))).Value is not { } system)
        {
            yield break;
        }

        for (var absent = 0; absent < (IsThorough ? 1 << system.Size : 1); absent++)
        {
            bool IsAbsent(int i) => IsThorough && (absent >> i & 1) == 1;
            var matrix = system.Interactions.MapIndexed(
                (i, j, a) => IsAbsent(i) || IsAbsent(j) ? (i == j ? 1 : 0) : a, Zeros.Include);
            if (LotkaVolterraSystem.IsInvertible(matrix))
            {
                yield return [.. matrix.Solve(system.Growth.MapIndexed((i, r) => IsAbsent(i) ? 0 : -r))];
            }
        }
    }
}

using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The last quarter of a solution, in which it hardly moves. That alone does not make it rest: the equations may change later,
/// the motion may only be slow, or a population that seems extinct may be growing.
/// </summary>
/// <param name="From">Where the stretch begins.</param>
/// <param name="State">The equilibrium, or else the last state with what is left of a vanishing variable taken as zero.</param>
/// <param name="Doubt">Why it may not last, as a clause. Null if it was shown to.</param>
internal sealed record Stillness(double From, double[] State, string? Doubt)
{
    /// <summary>A variable is still when it varies by less than this share of its largest size.</summary>
    public const double Still = 1e-8;

    /// <summary>The equilibrium must lie within this share of each size, so that the printed digits are its own.</summary>
    private const double Near = 1e-6;

    /// <summary>
    /// The rounding error of a root, relative to the largest, and of the reference solution, relative to a size.
    /// </summary>
    private const double RootError = 1e-12, SolutionError = 1e-18;

    /// <summary>Null if the solution still moves.</summary>
    /// <param name="solution">It must reach its end.</param>
    /// <param name="path">Samples of all of it.</param>
    /// <param name="forcing">Null unless the solution goes well past the last change of its equations.</param>
    public static Stillness? Of(ReferenceSolution solution, Trajectory path, Forcing? forcing)
    {
        var from = path.Times[^1] - (path.Times[^1] - path.Times[0]) / 4;
        var first = path.Times.TakeWhile(t => t < from).Count();
        var columns = Enumerable.Range(0, solution.Problem.Size).Select(path.Column).ToList();
        double[] sizes = [.. columns.Select(values => values.Max(Math.Abs))];
        if (columns.Where((values, i) => !(values[first..].Max() - values[first..].Min() <= Still * sizes[i])).Any())
        {
            return null;
        }

        var end = path.Rows[^1];
        var still = new Stillness(from, [.. end.Select((x, i) => Math.Abs(x) <= Still * sizes[i] ? 0 : x)], null);
        if (forcing?.Period != 0 || solution.Discontinuities.Any(at => at.Event is not null && at.Time >= from - forcing.Memory))
        {
            return still with { Doubt = "the equations or events go on changing with time" };
        }

        var field = new FrozenField(forcing.Final());
        if (solution.Problem.Model.Events.IsEmpty && path.Rows.All(row => row.SequenceEqual(end))
            && field.Derivative(end).All(rate => rate == 0))
        {
            return still;
        }

        if (end.Length > EquilibriumSolver.MostVariables)
        {
            return still with { Doubt = $"that is tested for at most {EquilibriumSolver.MostVariables} variables" };
        }

        var rest = new EquilibriumSolver(field, [.. sizes.Select(size => size > 0 ? size : 1)]).From(end);
        bool Grows(int i) => still.State[i] == 0 && Math.Abs(end[i]) - Math.Abs(columns[i][first]) > SolutionError * sizes[i];

        // A species cannot come back from exactly zero, whether it began there or a switch or an event put it there.
        var last = solution.Discontinuities.LastOrDefault();
        bool IsAbsent(int i) => sizes[i] == 0
            || (last?.After[i] == 0 && columns[i].Where((_, k) => path.Times[k] > SolutionSampling.JustAfter(last.Time))
                .All(x => x == 0));
        List<int> present = [.. Enumerable.Range(0, end.Length).Where(i => !IsAbsent(i))];
        return rest is null || rest.Where((x, i) => Math.Abs(x - end[i]) > Near * sizes[i]).Any()
            ? still with { Doubt = "no equilibrium was found there, so it may only be slow" }
            : CrossesThreshold(solution.Problem, end, rest)
            ? still with { Doubt = "it has yet to cross the threshold of a switch or an event" }
            : Enumerable.Range(0, end.Length).Any(Grows) || !Attracts(field.Linearise(end), present)
            ? still with { Doubt = "the equilibrium there was not shown to attract it" }
            : still with { State = rest };
    }

    /// <summary>
    /// Whether a condition changes on what is left of the way. One that turns at its very end is never reached.
    /// </summary>
    public static bool CrossesThreshold(Problem problem, double[] end, double[] rest)
    {
        var formulas = problem.Model.Field.Equations.Concat(problem.Model.Events.Select(at => at.Trigger).OfType<Expression>());
        RoundedValue At(Expression formula, double[] state) => RoundedValue.Of(formula, leaf => leaf switch
        {
            Variable(var i) => state[i],
            Delayed past => state[past.Index],
            _ => leaf.Evaluate(problem.End, [], problem.Parameters.AsSpan()),
        });
        return Formulas.BottomUp(formulas).OfType<Relation>().Any(condition =>
            At(condition, end).Value != At(condition, rest).Value && !At(condition.Left - condition.Right, rest).MayBeZero);
    }

    /// <summary>Whether no small disturbance of the species that are present grows, or oscillates undamped.</summary>
    private static bool Attracts(LinearDelaySystem linear, List<int> present)
    {
        Matrix<double> Among(Matrix<double> all) =>
            Matrix<double>.Build.Dense(present.Count, present.Count, (i, j) => all[present[i], present[j]]);
        if (present.Count == 0)
        {
            return true;
        }

        var among = new LinearDelaySystem(Among(linear.A), [.. linear.Delayed.Select(term => (term.Lag, Among(term.B)))]);
        var roots = OracleResult.Of(() => among.Roots().ToList()).Value;
        var error = RootError * roots?.Max(root => root.Magnitude);
        return roots?.TrueForAll(root => root.Real < -error || (root.Real <= error && root.Imaginary <= error)) == true;
    }
}

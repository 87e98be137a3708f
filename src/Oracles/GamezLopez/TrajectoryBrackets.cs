using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The scheme of Gamez and Lopez (2002) on trajectories, (8). Each species starts where the solution does and follows its
/// own equation, with the others frozen at the previous level, but for a predator's prey, which are at the new one. At
/// every time the even levels lie below the solution and the odd ones above.
/// </summary>
/// <remarks>The comparison needs only P1. The levels are one triangular system, which the reference integrator solves.</remarks>
internal sealed class TrajectoryBrackets
{
    private TrajectoryBrackets(ImmutableArray<Trajectory> levels) => Levels = levels;

    /// <summary>Levels 1, 2, 3 and so on, at the problem's times.</summary>
    public ImmutableArray<Trajectory> Levels { get; }

    /// <summary>The last odd level.</summary>
    public Trajectory Upper => Levels[^2];

    /// <summary>The last even level.</summary>
    public Trajectory Lower => Levels[^1];

    /// <param name="system">The equations, the start and the times.</param>
    /// <param name="pairs">How many pairs of an odd and an even level to compute.</param>
    /// <exception cref="OracleRefusal">P1 fails, the start is not positive, time runs backward or a level blows up.</exception>
    public static TrajectoryBrackets Of(KolmogorovSystem system, int pairs)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(pairs, 1);
        var (problem, n, roles) = (system.Problem, system.Size, TrophicRoles.Of(system));
        if (problem.End < problem.Start || !problem.Initial.All(x => x > 0))
        {
            throw new OracleRefusal("The brackets hold only forward in time, from a start at which every species is positive.");
        }

        Expression Frozen(int level, int i, int j)
        {
            var source = j == i || (roles.Predators.Contains(i) && roles.Prey.Contains(j)) ? level : level - 1;
            return source < 0 ? 0 : new Variable(source * n + j);
        }

        var levels = Enumerable.Range(0, 2 * pairs).ToList();
        var equations = levels.SelectMany(level => problem.Model.Field.Equations.Select((equation, i) =>
            equation.ReplaceLeaves(leaf => leaf is Variable other ? Frozen(level, i, other.Index) : leaf)));
        var variables = levels.SelectMany(
            level => problem.Initial.Select((x, i) => new Quantity($"{system.Name(i)} at level {level + 1}", x)));
        var stacked = new Model($"brackets of {problem.Model.Name}", [.. variables], problem.Model.Parameters, new(equations));
        var all = stacked.At(problem.Times).WithParameters(problem.Parameters);
        var rows = Truth.Solve(all).Sample(problem.Times).Rows;
        return new(
            [
                .. levels.Select(
                    level => new Trajectory(problem.Times, [.. rows.Select(row => row[(level * n)..((level + 1) * n)])])),
            ]);
    }
}

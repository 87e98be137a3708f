using MathNet.Numerics.RootFinding;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The band between an even level of Gamez, Lopez and Varga (3.14) and the odd one before it, which attracts every positive
/// solution (Remark 3.3). It narrows to the equilibrium as the level rises.
/// </summary>
/// <remarks>
/// The levels freeze the other species at an equilibrium, so the solution may leave the band at first.
/// <see cref="TrajectoryBrackets"/> freezes it at a trajectory, and holds from the start.
/// </remarks>
internal sealed class Stripe
{
    // A visit outside that is shorter than this part of the span is not seen.
    private const int SearchIntervals = 2000;

    private readonly Competitors competitors;
    private readonly ImmutableArray<double> start;
    private readonly int level;

    /// <param name="competitors">The system.</param>
    /// <param name="start">The state at t = 0, from which the solution and the levels all start.</param>
    /// <param name="level">The even level.</param>
    public Stripe(Competitors competitors, IEnumerable<double> start, int level)
    {
        if (level < 2 || level % 2 != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(level), "The lower edge is an even level.");
        }

        (this.competitors, this.start, this.level) = (competitors, [.. start], level);
        if (!this.start.All(x => x > 0))
        {
            throw new OracleRefusal("The stripe attracts only solutions that start with both species.");
        }
    }

    public double[] Lower(double t) => competitors.LevelSolution(level, start, t);

    public double[] Upper(double t) => competitors.LevelSolution(level - 1, start, t);

    /// <summary>The time from which the solution stays inside until <paramref name="end"/>; null if it is outside then.</summary>
    public double? EntryTime(double end)
    {
        var solution = Truth.Solve(competitors.System.ToProblem(start, [0, end]));
        var state = new double[2];
        double Outside(double t)
        {
            solution.At(t, state);
            return OddEvenOrder.Breach([Upper(t), Lower(t)], state) - KolmogorovSystem.Negligible * state.Min();
        }

        var times = Problem.Grid(0, end, SearchIntervals);
        var last = Array.FindLastIndex(times, t => Outside(t) > 0);
        return last < 0 ? 0 : last == SearchIntervals ? null : Brent.FindRoot(Outside, times[last], times[last + 1]);
    }
}

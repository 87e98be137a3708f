using MathNet.Numerics.Integration;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>What the solution from the start does in the long run, with a stretch of it that shows that.</summary>
internal sealed class SolutionResults
{
    /// <summary>A plot shows at least this many cycles, or of the model's natural spans.</summary>
    private const int Cycles = 4, Spans = 10;

    /// <summary>
    /// A solution with no cycle is plotted for this many steps at most, or until it stays within this share of its range.
    /// </summary>
    private const int PlottedSteps = 500;
    private const double Settled = 0.01;

    /// <summary>The ranges of this many variables are given.</summary>
    private const int MostRanges = 6;

    public SolutionResults(ModelAnalysis analysis)
    {
        Run = analysis.Run;
        EndState = Run.Repetition is null && Run.Stillness is null ? Run.EndState() : null;
        var first = Enumerable.Range(0, Math.Min(analysis.Problem.Size, MostRanges));
        Ranges = Run.Repetition is { } cycle ? [.. first.Select(i => RangeOf(i, cycle))] : [];
        var changes = 1.5 * (Run.Forcing.LastChange - analysis.Problem.Start);
        var shown = Run.Repetition is { Period: var period }
            ? Cycles * period + (Run.IsPeriodicFromStart ? 0 : changes)
            : Math.Max(changes, Active());
        Opening = Run.Opening(Math.Max(shown, Run.IsPeriodicFromStart ? 0 : Spans * analysis.Problem.Span));
    }

    public LongRun Run { get; }

    /// <summary>See <see cref="LongRun.EndState"/>. It is not computed for a solution that is still or repeats itself.</summary>
    public double[]? EndState { get; }

    /// <summary>Those of the first few variables over one period. Empty if the solution does not repeat itself.</summary>
    public ImmutableArray<(double Least, double Mean, double Greatest)> Ranges { get; }

    public Trajectory Opening { get; }

    private double Active()
    {
        var (path, end) = (Run.Path, Run.Path.Rows[^1]);
        double[] ranges = [.. end.Select((_, i) => path.Column(i).Max() - path.Column(i).Min())];
        var moving = path.Times.Where((_, k) => path.Rows[k].Where((x, i) => Math.Abs(x - end[i]) > Settled * ranges[i]).Any());
        var busy = Run.Solution.StepTimes.Take(PlottedSteps).DefaultIfEmpty(path.Times[0]).Last();
        return Math.Min(1.5 * (moving.LastOrDefault(path.Times[0]) - path.Times[0]), busy - path.Times[0]);
    }

    private (double, double, double) RangeOf(int variable, Recurrence cycle)
    {
        // The solution is a polynomial between these times. A mean below the share Cancelled of the values is taken as zero.
        const int Intervals = 2000, GaussPoints = 8;
        const double Cancelled = 1e-7;
        var times = Run.Solution.RevealingTimes(cycle.From, cycle.From + cycle.Period, Intervals);
        var state = new double[Run.Solution.Problem.Size];
        double At(double t)
        {
            Run.Solution.At(t, state);
            return state[variable];
        }

        var (least, greatest) = (-Greatest(t => -At(t), times), Greatest(At, times));
        var mean = times.Zip(times.Skip(1), (from, to) => GaussLegendreRule.Integrate(At, from, to, GaussPoints))
            .Sum() / cycle.Period;
        return (least, Math.Abs(mean) < Cancelled * Math.Max(-least, greatest) ? 0 : mean, greatest);
    }

    // Each round looks more closely between the neighbours of the best time so far.
    private static double Greatest(Func<double, double> function, ImmutableArray<double> times)
    {
        const int Rounds = 6, Intervals = 16;
        var greatest = double.NegativeInfinity;
        for (var round = 0; round < Rounds; round++)
        {
            var (k, value) = times.Select(function).Index().MaxBy(sample => sample.Item);
            greatest = Math.Max(greatest, value);
            times = [.. Problem.Grid(times[Math.Max(k - 1, 0)], times[Math.Min(k + 1, times.Length - 1)], Intervals)];
        }

        return greatest;
    }
}

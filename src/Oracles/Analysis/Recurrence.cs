using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A stretch of a solution that repeats itself.</summary>
/// <param name="From">Where the stretch begins.</param>
/// <param name="Period">Its length.</param>
internal sealed record Recurrence(double From, double Period)
{
    /// <summary>The mismatch, relative to the swing, that a closed orbit may have: round-off, a little amplified.</summary>
    private const double Closed = 1e-11;

    /// <summary>The same for a cycle that the solution only approaches. Its mismatch must also be falling.</summary>
    private const double Approached = 1e-7;

    /// <summary>Crossings are looked for at this many equal intervals, and at the integrator's steps.</summary>
    private const int SearchIntervals = 4000;

    /// <summary>
    /// A cycle may cross its own middle upward this often, or last this many seasons, as after its period has doubled.
    /// </summary>
    private const int MostCrossings = 8;

    /// <summary>The times in a period at which it is compared with the next.</summary>
    private const int Comparisons = 37;

    /// <summary>A swing below this share of a variable's size has too few digits to be compared.</summary>
    private const double SmallestSwing = 1e-6;

    /// <summary>
    /// The first period if the solution is periodic from its start, or else the last but one if it has become so.
    /// </summary>
    public static Recurrence? Find(ReferenceSolution solution, Forcing forcing)
    {
        var (start, end) = (solution.Problem.Start, solution.Reached);
        var middle = (start + end) / 2;
        var path = solution.Sample(solution.RevealingTimes(start, end, SearchIntervals));
        double[] sizes =
            [.. Enumerable.Range(0, solution.Problem.Size).Select(i => path.Column(i).Max(Math.Abs) + double.Epsilon)];

        // Under seasons the solution can repeat only after a whole number of them.
        var periods = forcing.Period is > 0 and var season
            ? Enumerable.Range(1, MostCrossings).Select(count => count * season)
            : Returns(solution, solution.Sample(solution.RevealingTimes(middle, end, SearchIntervals)), sizes);
        foreach (var period in periods.Where(period => 2 * period <= end - middle))
        {
            double Mismatch(double from) => new Recurrence(from, period).Mismatch(solution, sizes);
            var last = end - 2 * period;
            if (Mismatch(last) is var mismatch && (mismatch <= Closed || mismatch <= Math.Min(Approached, Mismatch(middle) / 2)))
            {
                if (!IsFinal(solution, last, sizes))
                {
                    return null;
                }

                // A solution that repeats at its start and at its end may still have been shifted by a pulse in between.
                var whole = new Recurrence(start, period * Math.Floor((last - start) / period));
                var isClosed = Mismatch(start) <= Closed && whole.Mismatch(solution, sizes, period) <= Approached
                    && ReturnsToStart(solution, period, sizes);
                return new(isClosed ? start : last, period);
            }
        }

        return null;
    }

    /// <summary>
    /// The times from the last moment at which the variable with the largest relative swing rises through the middle of its
    /// range, back to each earlier one.
    /// </summary>
    private static IEnumerable<double> Returns(ReferenceSolution solution, Trajectory path, double[] sizes)
    {
        var variable = Enumerable.Range(0, sizes.Length).MaxBy(i => Swing(path.Column(i)) / sizes[i]);
        var values = path.Column(variable);
        var middle = (values.Min() + values.Max()) / 2;
        var crossings = Enumerable.Range(0, values.Length - 1).Where(k => values[k] <= middle && values[k + 1] > middle)
            .TakeLast(MostCrossings + 1).Reverse()
            .Select(
                k => SignChange.Between(t => solution.Sample([t]).Rows[0][variable] - middle, path.Times[k], path.Times[k + 1]))
            .ToList();
        return crossings.Skip(1).Select(crossing => crossings[0] - crossing);
    }

    /// <summary>
    /// Compares the start itself, since a stiff transient is over before any other time that is compared. An event may fall on
    /// the return, so both sides of it are tried.
    /// </summary>
    private static bool ReturnsToStart(ReferenceSolution solution, double period, double[] sizes)
    {
        const double PeriodError = 1e-13, StateError = 1e-9;
        var start = solution.Problem.Start;
        var rows = solution.Sample([start, start + period * (1 - PeriodError), start + period * (1 + PeriodError)]).Rows;
        return rows.Skip(1).Any(row => !row.Where((x, i) => Math.Abs(x - rows[0][i]) > StateError * sizes[i]).Any());
    }

    /// <summary>Whether the variables that are dying out can vanish without setting off a switch or an event.</summary>
    private static bool IsFinal(ReferenceSolution solution, double from, double[] sizes)
    {
        var late = solution.Sample(solution.RevealingTimes(from, solution.Reached, Comparisons));
        double[] limit = [.. late.Rows[^1].Select((x, i) => late.Column(i).Max(Math.Abs) < SmallestSwing * sizes[i] ? 0 : x)];
        return !Stillness.CrossesThreshold(solution.Problem, late.Rows[^1], limit);
    }

    private static double Swing(double[] values) => values.Max() - values.Min();

    /// <summary>The largest difference between the stretch and the one a period later, relative to the largest swing.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="sizes">Each variable's largest size, so that one that is dying out has no swing to speak of.</param>
    /// <param name="length">How much of the stretch is compared, if not all.</param>
    private double Mismatch(ReferenceSolution solution, double[] sizes, double? length = null)
    {
        // No comparison falls at a simple fraction of the period, where an event may lie.
        var cell = (length ?? Period) / Comparisons;
        var first = solution.Sample([.. Enumerable.Range(0, Comparisons).Select(k => From + (k + 1 / Math.E) * cell)]);
        var second = solution.Sample([.. first.Times.Select(t => t + Period)]);
        var (swing, mismatch) = (0.0, 0.0);
        var whole = solution.Sample(solution.RevealingTimes(From, From + (length ?? Period), Comparisons));
        for (var i = 0; i < sizes.Length; i++)
        {
            var (values, later) = (first.Column(i), second.Column(i));

            // A variable that grows counts on its own scale, however small it has been.
            var (before, after) = (values.Max(Math.Abs), later.Max(Math.Abs));
            var size = after > before * (1 + Approached) && !values.Concat(later).Any(x => x * values[0] < 0) ? after : sizes[i];
            swing = Math.Max(swing, Swing(whole.Column(i)) / sizes[i]);
            mismatch = Math.Max(mismatch, values.Zip(later, (a, b) => Math.Abs(a - b)).Max() / size);
        }

        return swing > SmallestSwing ? mismatch / swing : double.NaN;
    }
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// Reads the likely cause of a wrong file from the shape of its errors. Each says what it saw, and words its cause as a guess.
/// </summary>
internal sealed class ErrorPatterns(FileComparison comparison, RowError firstWrong)
{
    // Up to this many wrong rows, among ten times as many right ones, are taken for stray mistakes and not for a trend.
    private const int FewRows = 3;

    // An error that is this many times that of the row before did not build up.
    private const double Jump = 1000;

    // A solver's own error passes the allowance by degrees, and is at first no larger than this share of the variable's range.
    private const double SmallError = 0.02;

    private readonly Recording recording = comparison.Recording;
    private readonly Problem problem = comparison.Problem;
    private readonly List<RowError> rows = [.. comparison.Sample.OrderBy(error => error.Time)];

    /// <summary>A cause that lies in the making of the file and not in the solver.</summary>
    public string? Damage()
    {
        if (recording.EndsInMidLine && firstWrong.Row == recording.Count - 1 && comparison.WrongRows == 1)
        {
            return "Only the last row is wrong, and it has no line end: the file was probably cut off.";
        }

        var restart = Enumerable.Range(1, recording.Count - 1)
            .FirstOrDefault(row => recording.Times[row] < recording.Times[row - 1]);
        return restart > 1 && firstWrong.Row >= restart
            ? $"Time goes back at {comparison.Place(restart)}: the file seems to hold several runs. Check each by itself."
            : null;
    }

    public string? StrayRows() => comparison.WrongRows <= FewRows && comparison.ComparedRows >= 10 * comparison.WrongRows
        && comparison.IncompleteRows == 0 && firstWrong.Row > 0 && Jump * RatioBefore() < firstWrong.Ratio && !rows[^1].IsWrong
        && !comparison.Curve.Discontinuities
            .Any(at => at.Time >= recording.Times[firstWrong.Row - 1] && at.Time <= firstWrong.Time)
        ? "The rows before and after are right, so the fault is probably in the writing or editing of the file, "
            + "not in the solver."
        : null;

    public string? EulerSteps()
    {
        const int FewestSteps = 3;

        // A method of higher order differs from Euler's step by about as much as the truth does.
        const double Closeness = 0.02;
        if (problem.Model.HasDelays || !Enumerable.Range(0, problem.Size).All(comparison.Has))
        {
            return null;
        }

        var (steps, fromEuler, bend) = (new List<double>(), 0.0, 0.0);
        for (var row = 1; row < recording.Count && recording.IsComplete(row - 1) && recording.IsComplete(row); row++)
        {
            var cells = AgainstEuler(row).ToList();
            if (!cells.TrueForAll(cell => cell.Miss <= 1))
            {
                break;
            }

            (fromEuler, bend) = (fromEuler + cells.Sum(cell => cell.Miss), bend + cells.Sum(cell => cell.Bend));
            steps.Add(recording.Times[row] - recording.Times[row - 1]);
        }

        // A file that stands still takes Euler's steps too, until the equations move. So they must go on among the wrong rows.
        if (steps.Count < Math.Max(FewestSteps, Math.Min(recording.Count - 1, firstWrong.Row + FewestSteps))
            || !(fromEuler < Closeness * bend))
        {
            return null;
        }

        var which = steps.Count == recording.Count - 1 ? "Each row" : $"Up to {comparison.Place(steps.Count)}, each row";
        var sizes = string.Join(" to ", new[] { steps.Min(), steps.Max() }.Select(size => Figures.Brief(size)).Distinct());
        return $"{which} is one step of Euler's method, of size {sizes}, from the row before. "
            + "That is too crude: use an adaptive method of higher order.";
    }

    /// <summary>A first wrong value that would have passed, had its variable not been judged on its own scale.</summary>
    public string? TinyAmounts()
    {
        var (peak, value) = (comparison.Scales[firstWrong.Column].Peak, recording.Columns[firstWrong.Column][firstWrong.Row]);
        return peak > 0 && Math.Abs(value - firstWrong.Truth) <= comparison.Tolerance.Around(firstWrong.Truth)
            ? $"The true {comparison.NameOf(firstWrong.Column)} stays below about {Figures.Brief(peak, 2)}, so a solver's usual "
                + "atol controls it loosely or not at all. If it matters, run again with a smaller atol or in other units. "
                + "If not, give --atol."
            : null;
    }

    public string? Growth(ErrorAmplification amplification)
    {
        if (amplification.IsSensitiveAt(firstWrong))
        {
            return "The problem is sensitive: "
                + $"by then it has magnified small errors {Figures.Brief(amplification.At(firstWrong), 1)} times. "
                + "A run with much tighter tolerances should agree for longer.";
        }

        if (firstWrong.Ratio > Jump * RatioBefore() && firstWrong.Row > FewRows)
        {
            return "The error does not build up: in that row it is over a thousand times that of the row before.";
        }

        return firstWrong.Share < SmallError && rows.Count > FewRows && rows.Max(error => error.Share) > firstWrong.Share
            && firstWrong.Time != problem.Start
            ? "The error starts small and builds up, as when a solver's tolerances are too loose or its step too long. "
                + "If so, tighten them and run it again."
            : null;
    }

    // The error over its allowance in the row before the first wrong one.
    private double RatioBefore() =>
        firstWrong.Row > 0 && recording.IsComplete(firstWrong.Row - 1)
            ? comparison.Comparer.Compare(firstWrong.Row - 1)?.Ratio ?? 1
            : 1;

    // For each variable: how far the row is from an Euler step (Miss), and how far the truth would be from it (Bend). Both are
    // in units of the allowance of the two rows together.
    private IEnumerable<(double Miss, double Bend)> AgainstEuler(int row)
    {
        var (h, before) = (recording.Times[row] - recording.Times[row - 1], comparison.State(row - 1));
        var (slope, nextSlope) = (Slope(row - 1), Slope(row));
        foreach (var (column, held) in comparison.Truth.Columns.Index())
        {
            if (held.Formula is Variable(var i))
            {
                var value = recording.Columns[column][row];
                var allowance = 2 * comparison.Scales[column].Allowance(value, value);
                var (miss, bend) = (before[i] + h * slope[i] - value, h * (nextSlope[i] - slope[i]) / 2);
                yield return (Math.Abs(miss) / allowance, Math.Abs(bend) / allowance);
            }
        }
    }

    private double[] Slope(int row)
    {
        var slope = new double[problem.Size];
        problem.Model.Field.Compiled.Evaluate(
            recording.Times[row], comparison.State(row), problem.Parameters.AsSpan(), [], slope);
        return slope;
    }
}

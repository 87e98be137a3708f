using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>What is worth knowing about a file, whether it passes or not.</summary>
internal static class TrajectoryObservations
{
    private const int MostNamed = 6;

    public static IEnumerable<(string Label, string Text)> Of(FileComparison comparison, IEnumerable<InvariantDrift> drifts)
    {
        if (comparison.ComparedRows > 0)
        {
            yield return ("Digits", Digits(comparison));
        }

        if (comparison is { WrongRows: 0, Tally.Worst: not null })
        {
            yield return ("Errors", ErrorWording.Size(comparison));
        }

        var columns = Enumerable.Range(0, comparison.Recording.Columns.Length);
        var small = columns.Where(column => comparison.Scales[column].Tolerance.Atol < comparison.Tolerance.Atol)
            .Select(column => $"{comparison.NameOf(column)} (atol {Figures.Brief(comparison.Scales[column].Tolerance.Atol, 2)})")
            .ToList();
        if (small.Count > 0)
        {
            yield return ("Judged on their own small scale", $"{ErrorWording.Names(small)}; give --atol to set one for all");
        }

        foreach (var drift in drifts)
        {
            yield return ($"Invariant {drift.Name}", drift.Describe());
        }

        foreach (var negative in columns.SelectMany(column => Negative(comparison, column)).Take(MostNamed))
        {
            yield return ("Negative population", negative);
        }

        var used = comparison.Truth.Columns.SelectMany(column => column.Formula.Nodes()).OfType<Variable>().ToHashSet();
        var absent = comparison.Problem.Model.Variables.Where((_, i) => !used.Contains(new(i))).Select(v => v.Name).ToList();
        if (absent.Count > 0)
        {
            yield return ("Not in the file", ErrorWording.Names(absent));
        }

        if (comparison.LargestShift > 0)
        {
            yield return ("Events", $"rows after an event were compared up to {Figures.Brief(comparison.LargestShift, 2)} "
                + "from their times, since the tolerance leaves the event's own time that open");
        }

        yield return ("Times", comparison.Windows.ToString());
    }

    private static string Digits(FileComparison comparison)
    {
        static string Right(int digits) => digits == 0 ? "no digit right" : $"{Figures.Count(digits, "digit")} right";
        var (large, small) = (comparison.Tally.Large, comparison.Tally.Small);
        if (large.Values > 0 && large.Right > 0 && small.Values > 0 && small.Right < large.Right)
        {
            return $"{Right(large.Right)} in the {Figures.Count(large.Values, "value")} that rtol governs; among the "
                + $"{Figures.Count(small.Values, "value")} so small that atol does, {comparison.NameOf(small.WorstColumn)} has "
                + $"{(small.Right > 0 ? "only " : "")}{Right(small.Right)} at worst";
        }

        var count = large.Values > 0 ? large : small;
        var (right, printed) = (count.Right, comparison.Scales.Max(scale => scale.Precision.Digits));
        var error = Math.Max(large.LargestError, small.LargestError);
        return count.Values == 0 ? "every value is zero, as it should be"
            : right >= printed ? $"{Right(right)}, which is all that the file prints"
            : right == count.Printed ? $"{Right(right)} in the worst value, which is all that the file prints of it"
            : right == 0 ? "no digit is right in the worst row"
            : $"{Right(right)} in every row; the largest relative error is {Figures.Brief(error, 2)}";
    }

    // A variable is a population here if its true values never go below zero, which admits one that starts at zero.
    private static IEnumerable<string> Negative(FileComparison comparison, int column)
    {
        var values = comparison.Recording.Columns[column];
        var rows = Enumerable.Range(0, values.Count).Where(row => values[row] < 0);
        if (rows.FirstOrDefault(-1) is >= 0 and var first && comparison.Scales[column].IsNeverNegative
            && comparison.Comparer.IsComplete(first) && comparison.Truth.At(comparison.Recording.Times[first])[column] >= 0)
        {
            yield return $"{comparison.NameOf(column)} is negative in {Figures.Count(rows.Count(), "row")}, "
                + $"from {comparison.Place(first)}, and as low as {Figures.Brief(rows.Min(row => values[row]))}";
        }
    }
}

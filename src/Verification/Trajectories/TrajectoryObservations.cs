using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>What is worth knowing about a file, whether it passes or not.</summary>
internal static class TrajectoryObservations
{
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

        foreach (var negative in columns.SelectMany(column => Negative(comparison, column)).Take(ErrorWording.MostNamed))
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
            yield return ("Events", $"later rows were moved in time by up to {Figures.Brief(comparison.LargestShift, 2)}, "
                + "since a run within the tolerance may meet an event's condition that much early or late");
        }

        yield return ("Times", comparison.Windows.ToString());
    }

    private static string Digits(FileComparison comparison)
    {
        static string Right(int digits) => digits == 0 ? "no digit right" : $"{Figures.Count(digits, "digit")} right";
        var (large, small) = (comparison.Tally.Large, comparison.Tally.Small);
        if (large.Values > 0 && large.Right > 0 && small.Values > 0 && small.Right < large.Right)
        {
            return $"{Right(large.Right)} in the {Figures.Count(large.Values, "large value")}; among the "
                + $"{Figures.Count(small.Values, "value")} so small that atol sets the allowance, "
                + $"{comparison.NameOf(small.WorstColumn)} has {(small.Right > 0 ? "only " : "")}{Right(small.Right)} at worst";
        }

        var count = large.Values > 0 ? large : small;
        var (right, printed) = (count.Right, comparison.Scales.Max(scale => scale.Precision.Digits));
        var error = Math.Max(large.LargestError, small.LargestError);
        return count.Values == 0 ? "every value is zero, as it should be"
            : count.AccurateDigits == 0 ? "no digit is right in the worst row"
            : right == 0 ? "the worst value is printed with no significant digit"
            : right >= printed ? $"{Right(right)}, which is all that the file prints"
            : right == count.Printed ? $"{Right(right)} in the worst value, which is all that the file prints of it"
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

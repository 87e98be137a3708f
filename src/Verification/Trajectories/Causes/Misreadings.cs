namespace PopVerify.Verification;

/// <summary>Looks for another reading of a wrong file's columns or times under which it is right.</summary>
internal sealed class Misreadings(FileComparison comparison, Trials trials)
{
    // Beyond this many, there are too many pairs to try.
    private const int MostSwapped = 12;

    // With fewer rows than this, one fitted number could explain anything.
    public const int FewestRowsToFit = 5;

    private readonly Recording recording = comparison.Recording;

    /// <summary>Describes the first reading that fits the file. Null if none does.</summary>
    public string? Find() => Species() ?? SwappedColumns() ?? Units() ?? RoundedTimes() ?? OutOfStep();

    public static IEnumerable<(int First, int Second)> Pairs(int count) => count > MostSwapped
        ? []
        : Enumerable.Range(0, count).SelectMany(second => Enumerable.Range(0, second).Select(first => (first, second)));

    private Agreement? Test(IEnumerable<int> outputs)
    {
        var truth = new ColumnTruth(comparison.Curve, outputs);
        var scales = ColumnScale.Of(recording, truth, comparison.Tolerance);
        return trials.Test(new(recording, comparison.Windows, scales, truth, comparison.Events), Trials.PlainGain);
    }

    private string? Species()
    {
        var species = new SpeciesNames(comparison.Problem.Model);
        return (
            from asAmounts in (bool[])[true, false]
            let outputs = recording.Outputs.Select(output => species.As(output, asAmounts)).ToList()
            where !outputs.SequenceEqual(recording.Outputs)
            let words = asAmounts ? (Held: "amount", Taken: "concentration") : (Held: "concentration", Taken: "amount")
            select Test(outputs)?.Describe(
                $"the file gives {words.Held}s for {words.Taken}s",
                $"with every species read as its {words.Held}",
                $"If that is meant, head the columns S and not [S], and give --species {words.Held}."))
            .OfType<string>().FirstOrDefault();
    }

    private string? SwappedColumns()
    {
        // A column may also have been taken for a variable that the file lacks.
        var (names, size) = (comparison.Problem.Model.Outputs.ToList(), comparison.Problem.Size);
        var candidates = recording.Outputs.Union(Enumerable.Range(0, size > MostSwapped ? 0 : size)).Order().ToList();
        return (
            from pair in Pairs(candidates.Count)
            let a = candidates[pair.First]
            let b = candidates[pair.Second]
            where recording.Outputs.Contains(a) || recording.Outputs.Contains(b)
            select Test(recording.Outputs.Select(output => output == a ? b : output == b ? a : output))?.Describe(
                $"the columns for {names[a].Name} and {names[b].Name} are swapped",
                "read the other way round",
                "If that order is meant, say so with --columns.")).OfType<string>().FirstOrDefault();
    }

    private string? Units()
    {
        // The factor must hold in every row within the first share, and differ from 1 by more than the second.
        const double Steady = 1e-3, Evident = 0.1;
        var truths = trials.Rows.ConvertAll(error => comparison.Truth.At(error.Time));
        var rows = Enumerable.Range(0, recording.Count).Where(recording.IsComplete);
        foreach (var (column, values) in recording.Columns.Index().Where(_ => truths.Count >= FewestRowsToFit))
        {
            var (scale, peak) = (comparison.Scales[column], truths.Index().MaxBy(row => Math.Abs(row.Item[column])));
            var factor = Figures.Round(values[trials.Rows[peak.Index].Row] / peak.Item[column], 4);
            bool Fits(double value, double truth) => !(Math.Abs(value - factor * truth)
                > Math.Abs(factor) * (Steady * Math.Abs(truth) + scale.Tolerance.Atol) + scale.Rounding(value, value));

            // In a single linear equation another start looks just the same, and is the likelier cause.
            if (double.IsNormal(factor) && Math.Abs(factor - 1) > Evident && !scale.IsConstant && comparison.Problem.Size > 1
                && rows.All(row => Fits(values[row], comparison.Truth.At(recording.Times[row])[column])))
            {
                return $"{comparison.NameOf(column)} is {Figures.Brief(factor, 4)} times the truth throughout, "
                    + "as if in other units.";
            }
        }

        return null;
    }

    // Rounding to whole numbers would explain too much to be worth suggesting.
    private string? RoundedTimes()
    {
        var windows = new TimeWindows(recording.Times, comparison.Problem.Start, TimeReading.Rounded);
        var rounded = new RowComparer(recording, windows, comparison.Scales, comparison.Truth, comparison.Events);
        return recording.Times.Precision.Decimals > 0 && recording.Columns.Length > 1
            && trials.Test(rounded, Trials.PlainGain) is { IsExact: true }
            ? "The rows lie on the true orbit, slightly off their printed times. "
                + "If the times were rounded for printing, give --times rounded."
            : null;
    }

    private string? OutOfStep()
    {
        var gap = recording.Count > FewestRowsToFit ? recording.Times[2] - recording.Times[1] : 0;
        Agreement? Shifted(double shift) => trials.Test(comparison.Against(comparison.Truth, shift), Trials.PlainGain);
        var (size, change) = (Figures.Brief(gap), "with the times moved by one row, and the end rows left out");
        return !(gap > 0) ? null
            : Shifted(gap)?.Describe(
                $"each row holds the values of the next row, which is {size} later",
                change,
                "Your loop may write the state from after a step with the time from before it.")
            ?? Shifted(-gap)?.Describe(
                $"each row holds the values of the row before, which is {size} earlier",
                change,
                "Your loop may write the time from after a step with the state from before it.");
    }
}

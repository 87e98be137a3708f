using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Decides whether a column headed by a bare species holds its amount or its concentration.</summary>
internal static class SpeciesReading
{
    // The first row decides if the amount and the concentration differ there by this share of the amount.
    private const double Distinct = 0.01;

    // Otherwise, as when both start at zero, a row decides once their difference has reached this share of its largest.
    private const double Telling = 0.1;

    private const int MostRows = 200;

    /// <returns>The file with each such column decided, and what was decided for those where it makes a difference.</returns>
    public static (Recording Recording, string? Account) Decide(Recording recording, SolutionCurve curve)
    {
        if (recording.BareSpecies.IsEmpty)
        {
            return (recording, null);
        }

        var (species, stride) = (new SpeciesNames(curve.Problem.Model), 1 + (recording.Count - 1) / MostRows);
        var rows = Enumerable.Range(0, recording.Count)
            .Where(row => row % stride == 0 && double.IsFinite(recording.Times[row])).ToList();
        var bare = recording.BareSpecies.Select(column => recording.Outputs[column]).ToList();
        var truth = new ColumnTruth(curve, bare.Concat(bare.Select(output => species.As(output, amount: false))));
        var values = rows.ConvertAll(row => truth.At(recording.Times[row]));
        var (outputs, decided) = (recording.Outputs.ToBuilder(), new List<(string Name, bool IsAmount)>());
        foreach (var (k, column) in recording.BareSpecies.Index())
        {
            if (IsAmount(rows.Zip(values, (row, at) => (recording.Columns[column][row], at[k], at[bare.Count + k]))) is { } found)
            {
                outputs[column] = species.As(bare[k], found);
                decided.Add((truth.Columns[k].Name, found));
            }
        }

        var kinds = decided.GroupBy(entry => entry.IsAmount ? "amounts" : "concentrations", entry => entry.Name)
            .Select(kind => $"{kind.Key} for {ErrorWording.Names(kind)}");
        var account = $"{string.Join("; ", kinds)} (by the first row that tells them apart; --species overrides it)";
        return (recording with { Outputs = outputs.ToImmutable(), BareSpecies = [] }, decided.Count == 0 ? null : account);
    }

    // Null if the two never differ.
    private static bool? IsAmount(IEnumerable<(double Value, double Amount, double Concentration)> rows)
    {
        var cells = rows.Where(cell => double.IsFinite(cell.Value + cell.Amount + cell.Concentration)).ToList();
        var gaps = cells.ConvertAll(cell => Math.Abs(cell.Amount - cell.Concentration));
        if (gaps.DefaultIfEmpty().Max() is not (> 0 and var largest))
        {
            return null;
        }

        // They may be many powers of ten apart, so the boundary between them is their geometric mean.
        var (value, amount, concentration) =
            cells[gaps[0] > Distinct * Math.Abs(cells[0].Amount) ? 0 : gaps.FindIndex(gap => gap >= Telling * largest)];
        return value * value < amount * concentration == Math.Abs(amount) < Math.Abs(concentration);
    }
}

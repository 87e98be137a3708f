namespace PopVerify.Verification;

/// <summary>Recognises a file that swings ever wider or narrower than a truth that keeps cycling.</summary>
internal static class OrbitSpiral
{
    // The truth cycles if it turns this often, in swings that are within the factor of each other.
    private const int FewestTurns = 3;
    private const double AlikeSwings = 1.5;

    // The rows show a swing's size only if no two neighbours differ by more than this share of it.
    private const double Resolved = 0.5;

    public static string? Find(FileComparison comparison, IEnumerable<InvariantDrift> drifts)
    {
        var rows = comparison.Sample.OrderBy(error => error.Time).ToList();
        var truth = rows.ConvertAll(error => comparison.Truth.At(error.Time)[0]);
        if (!Cycles(truth) || !comparison.Problem.Model.Events.IsEmpty)
        {
            return null;
        }

        var found = drifts.Where(drift => !drift.DependsOnTime).Select(drift => ByInvariant(comparison, rows, drift))
            .Append(BySwings(comparison, rows, truth)).FirstOrDefault(evidence => evidence is not null);
        return found is var (isOutward, text) ? $"The orbit spirals {(isOutward ? "outward" : "inward")}: {text}." : null;
    }

    private static bool Cycles(List<double> values)
    {
        var turns = Enumerable.Range(1, Math.Max(0, values.Count - 2))
            .Where(k => values[k] > values[k - 1] != values[k + 1] > values[k]).Select(k => values[k]).ToList();
        var swings = turns.Zip(turns.Skip(1), (a, b) => Math.Abs(a - b)).ToList();
        return turns.Count >= FewestTurns && swings.Max() < AlikeSwings * swings.Min()
            && values.Zip(values.Skip(1)).All(pair => Math.Abs(pair.First - pair.Second) < Resolved * swings.Min());
    }

    // An invariant measures an orbit's size if it changes steadily on the way from the centre to every point of the orbit, as an
    // energy does and a total does not. The file spirals if that size grows, or shrinks, from each third of it to the next.
    private static (bool, string)? ByInvariant(FileComparison comparison, List<RowError> rows, InvariantDrift drift)
    {
        const double Evident = 1e-3, Beyond = 1.05;
        var states = rows.ConvertAll(error => comparison.Curve.At(error.Time));
        double[] centre = [.. states[0].Select((_, i) => states.Average(state => state[i]))];
        var middle = drift.At(0, centre);
        double Size(double value) => (value - middle) / (drift.First - middle);
        double Along(double[] state, double share) =>
            Size(drift.At(0, [.. centre.Zip(state, (from, to) => double.Lerp(from, to, share))]));
        var sizes = rows.Chunk((rows.Count + 2) / 3).Select(third => third.Average(error => Size(drift.At(error.Row)))).ToList();
        var evidence = $"{drift.Name}, which should stay constant, drifts one way";
        var measuresSize =
            states.TrueForAll(state => Along(state, 1 / Beyond) < 1 - Evident && !(Along(state, Beyond) <= 1 + Evident));
        return !measuresSize || sizes is not [var first, var second, var last] ? null
            : last > second && second > first && last > first + Evident ? (true, evidence)
            : last < second && second < first && last < first - Evident ? (false, evidence)
            : null;
    }

    // Each half must hold whole cycles, or a mere lag in phase would look like another size of swing.
    private static (bool, string)? BySwings(FileComparison comparison, List<RowError> rows, List<double> truth)
    {
        const double Evident = 1.05;
        static double Range(IEnumerable<double> values) => values.Max() - values.Min();
        double Ratio(Range half) => !Cycles(truth[half]) ? double.NaN
            : Range(rows[half].Select(error => comparison.Recording.Columns[0][error.Row])) / Range(truth[half]);
        var (early, late) = (Ratio(..(rows.Count / 2)), Ratio((rows.Count / 2)..));
        var evidence = $"{comparison.NameOf(0)} swings {Figures.Brief(early)} times as far as it should in the first half "
            + $"of the rows, and {Figures.Brief(late)} times in the second";
        return late > Evident * Math.Max(1, early) ? (true, evidence)
            : Evident * late < Math.Min(1, early) ? (false, evidence)
            : null;
    }
}

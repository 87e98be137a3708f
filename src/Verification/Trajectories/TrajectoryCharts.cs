using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>The plots of a file: first its errors, and then its values over the truth.</summary>
internal static class TrajectoryCharts
{
    private const int CurveIntervals = 2000, MostVariables = 6, MostInvariants = 2;

    // More markers than this would hide the curve beneath them.
    private const int MostMarkers = 250;

    public static ImmutableArray<Chart> Of(FileComparison comparison, IEnumerable<InvariantDrift> drifts)
    {
        if (comparison.Worst is not { } worst)
        {
            return [];
        }

        var (recording, rows) = (comparison.Recording, comparison.Sample.OrderBy(error => error.Time).ToList());
        var stride = 1 + (rows.Count - 1) / MostMarkers;
        var marked = rows.Where((error, k) => k % stride == 0 || error == worst || error == comparison.FirstWrong).ToList();
        var markedTimes = marked.ConvertAll(error => error.Time);
        var begin = Math.Min(comparison.Earliest, comparison.Problem.Start);
        double[] grid = [.. comparison.Curve.Forward.RevealingTimes(begin, comparison.Latest, CurveIntervals)];
        var truth = Array.ConvertAll(grid, comparison.Truth.At);
        var time = new Axis("t");

        IEnumerable<double> Exact(int column) => truth.Select(state => state[column]);
        IEnumerable<double> Printed(int column) => marked.Select(error => recording.Columns[column][error.Row]);
        ImmutableArray<Series> Over(IEnumerable<double> trueX, IEnumerable<double> fileX, int column) =>
        [
            Series.Of("truth", SeriesStyle.Line, trueX, Exact(column)),
            Series.Of("file", SeriesStyle.Points, fileX, Printed(column)),
        ];

        var first = comparison.Tally.Worst?.Column ?? worst.Column;
        var shown = Enumerable.Range(0, recording.Columns.Length).OrderBy(column => (column != first, column != worst.Column))
            .Take(MostVariables).Order().ToList();
        var times = rows.ConvertAll(error => error.Time);
        List<Chart> charts =
        [
            Errors(comparison, rows, shown),
            new("Error against its allowance", time, new("error / allowed", Logarithmic: true),
            [
                Series.Of("worst value of each row", SeriesStyle.Line, times, rows.Select(error => error.Ratio)),
                Series.Of("allowed", SeriesStyle.Guide, [grid[0], grid[^1]], [1, 1]),
            ]),
            .. from column in shown
               let name = comparison.NameOf(column)
               select new Chart($"{name}: the file over the truth", time, new(name), Over(grid, markedTimes, column)),
        ];
        if (recording.Columns.Length > 1)
        {
            charts.Add(new("Orbit", new(comparison.NameOf(0)), new(comparison.NameOf(1)), Over(Exact(0), Printed(0), 1)));
        }

        foreach (var drift in drifts.Take(MostInvariants))
        {
            var series = Series.Of("", SeriesStyle.Line, times, rows.Select(error => drift.At(error.Row) - drift.First));
            charts.Add(new($"Drift of {drift.Name}", time, new("change from the first row"), [series]));
        }

        return [.. charts];
    }

    private static Chart Errors(FileComparison comparison, List<RowError> rows, List<int> columns)
    {
        var expected = rows.ConvertAll(error => comparison.Expected(error.Row));
        IEnumerable<double> Shares(int column) => rows.Zip(expected, (error, truth) =>
            Math.Abs(comparison.Recording.Columns[column][error.Row] - truth[column]) / comparison.Scales[column].Range);
        return new("Error as a share of each variable's range", new("t"), new("error / range", Logarithmic: true),
        [
            .. columns.Select(column =>
                Series.Of(comparison.NameOf(column), SeriesStyle.Line, rows.Select(error => error.Time), Shares(column))),
        ]);
    }
}

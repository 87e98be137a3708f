using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>One result in a file.</summary>
internal sealed record StoredResult(string Solver, string Check, string Model, Verdict Verdict)
{
    // These digits resolve the smallest limit on a regression, and are too few to change with another machine's round-off.
    private const int BaselineDigits = 4;
    private const int OrderDecimals = 2;

    /// <summary>A number or null, as other programs expect.</summary>
    public double? Measured { get; init; }

    /// <summary>In place of <see cref="Measured"/>, a figure that is not finite.</summary>
    public double? MeasuredNotFinite { get; init; }

    public double? Allowed { get; init; }

    public string? Message { get; init; }

    /// <summary>Text and not an enumeration, so that a symptom from a later version can still be read.</summary>
    public string? Symptom { get; init; }

    public string? Cause { get; init; }

    /// <summary>The case file, from the folder of the results file.</summary>
    public string? Case { get; init; }

    public string? Fingerprint { get; init; }

    /// <summary>For each kind, rows of the setting, the value and, for an error, the noise.</summary>
    public SortedDictionary<MetricKind, double[]?[]?>? Metrics { get; init; }

    public ProblemText? Problem { get; init; }

    public StoredRequest? Request { get; init; }

    public EvidenceTable? Table { get; init; }

    public StoredChart?[]? Charts { get; init; }

    /// <summary>All that a report needs.</summary>
    public static StoredResult Whole(CheckResult result) => Core(result, result.Metrics) with
    {
        Measured = Finite(result.Measured),
        MeasuredNotFinite = Finite(result.Measured) is null ? result.Measured : null,
        Allowed = Finite(result.Allowed),
        Message = result.Message,
        Cause = result.Cause,
        Case = result.Case is null ? null : CaseFile.RelativePath(ResultKey.Of(result)),
        Problem = result.Case is null ? null : ProblemText.From(result.Case),
        Request = StoredRequest.From(result.Request),
        Table = result.Table,
        Charts = result.Charts.IsEmpty ? null : [.. result.Charts.Select(StoredChart.From)],
    };

    /// <summary>Only what a comparison needs.</summary>
    public static StoredResult Brief(CheckResult result) => Core(result, result.Metrics.Select(Rounded)) with
    {
        Measured = result.Check == ResultComparer.OrderId && Finite(result.Measured) is { } order
            ? Math.Round(order, OrderDecimals)
            : null,
    };

    public CheckResult ToResult() => new(Solver, Check, Model, Verdict, Message ?? "")
    {
        Measured = Measured ?? MeasuredNotFinite,
        Allowed = Allowed,
        Symptom = new(Symptom),
        Cause = Cause,
        Case = Problem?.ToProblem(),
        Request = Request?.ToRequest(),
        Fingerprint = Fingerprint ?? "",
        Metrics = [.. (Metrics ?? []).SelectMany(kind => StoredJson.Items(kind.Value).Select(row => ToMetric(kind.Key, row)))],
        Table = Table is null ? null : Table with
        {
            Columns = [.. StoredJson.Items(Table.Columns)],
            Rows = [.. StoredJson.Items(Table.Rows).Select(row => StoredJson.Items(row).ToArray())],
        },
        Charts = [.. StoredJson.Items(Charts).Select(chart => chart.ToChart())],
    };

    private static StoredResult Core(CheckResult result, IEnumerable<Metric> metrics) => new(
        result.Solver, result.Check, result.Model, result.Verdict)
    {
        Symptom = result.Symptom.Word,
        Fingerprint = result.Fingerprint == "" ? null : result.Fingerprint,
        Metrics = result.Metrics.IsEmpty
            ? null
            : new(metrics.GroupBy(metric => metric.Kind)
                .ToDictionary(kind => kind.Key, double[]?[]? (kind) => [.. kind.Select(ToRow)])),
    };

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static Metric Rounded(Metric metric) => metric.Kind is MetricKind.ErrorAtStep or MetricKind.ErrorAtTolerance
        ? metric with
        {
            Value = metric.Value <= metric.Noise ? 0 : Figures.Round(metric.Value, BaselineDigits),
            Noise = Figures.Round(metric.Noise, 2),
        }
        : metric;

    private static double[] ToRow(Metric metric) =>
        metric.Noise == 0 ? [metric.At, metric.Value] : [metric.At, metric.Value, metric.Noise];

    private static Metric ToMetric(MetricKind kind, double[] row) => row switch
    {
        [var at, var value] => new(kind, at, value),
        [var at, var value, >= 0 and var noise] => new(kind, at, value, noise),
        _ => throw new InputException("A metric is not a setting, a value and perhaps a noise."),
    };
}

internal sealed record StoredChart(string Title, StoredAxis X, StoredAxis Y, StoredSeries?[] Series)
{
    public static StoredChart From(Chart chart) => new(
        chart.Title,
        new(chart.X.Label, chart.X.Logarithmic),
        new(chart.Y.Label, chart.Y.Logarithmic),
        [.. chart.Series.Select(series => new StoredSeries(series.Label, series.Style, [.. series.X], [.. series.Y]))]);

    public Chart ToChart() => new(
        Title,
        new(X.Label, X.Logarithmic),
        new(Y.Label, Y.Logarithmic),
        [.. StoredJson.Items(Series).Select(series => new Series(series.Label, series.Style, [.. series.X], [.. series.Y]))]);
}

internal sealed record StoredAxis(string Label, bool Logarithmic);

internal sealed record StoredSeries(string Label, SeriesStyle Style, double[] X, double[] Y);

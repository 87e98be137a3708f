using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>The tables and plots from which the papers' page and a model's analysis are made.</summary>
internal static class Exhibit
{
    /// <summary>Enough intervals for a curve to look smooth.</summary>
    public const int Intervals = 400;

    public static Block.Heading Heading(string text) => new(text, Level: 3);

    public static Block.Table Table(string[] columns, params IEnumerable<string[]> rows) =>
        new([.. columns], [.. rows.Select(row => row.Select(text => new Cell(text)).ToImmutableArray())]);

    public static Block.Plots Plots(params IEnumerable<Chart> charts) => new([.. charts]);

    public static Chart OverTime(string title, Axis y, params IEnumerable<Series> series) => new(title, new("t"), y, [.. series]);

    public static Chart InPlane(string title, string x, string y, params IEnumerable<Series> series) =>
        new(title, new(x), new(y), [.. series]);

    public static Series Curve(
        string label, Trajectory path, Func<double[], double> value, SeriesStyle style = SeriesStyle.Line) =>
        Series.Of(label, style, path.Times, path.Rows.Select(value));

    public static Series Orbit(string label, Trajectory path, int x = 0, int y = 1, SeriesStyle style = SeriesStyle.Line) =>
        Series.Of(label, style, path.Column(x), path.Column(y));

    public static double[] Until(double end) => Problem.Grid(0, end, Intervals);

    public static Trajectory Tabulate(double end, Func<double, double[]> state) =>
        new([.. Until(end)], [.. Until(end).Select(state)]);

    public static string Six(double value) => Figures.Fixed(value, 6);

    public static string Point(IEnumerable<double> state) => $"({string.Join(", ", state.Select(Six))})";

    /// <summary>A size that may be mere round-off, whose digits would differ from one machine to the next.</summary>
    public static string Residual(double value) => Math.Abs(value) < 1e-10 ? "below 1e-10" : Figures.Brief(value);

    public static string YesOrNo(bool holds) => holds ? "yes" : "no";
}

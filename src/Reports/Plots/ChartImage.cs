using PopVerify.Verification;
using ScottPlot;
using SkiaSharp;

namespace PopVerify.Reports;

/// <summary>Draws a chart, without its title, which a page sets as text. Several threads may draw at once.</summary>
internal static class ChartImage
{
    private const int Width = 660;
    private const int Height = 380;
    private const int FontSize = 18;
    private const int LongestLabel = 64;
    private const string GridColour = "#E8EAED";

    // A legend of more entries would crowd out the plot.
    private const int MostLegendEntries = 12;
    private const int LegendRowHeight = 24;

    // Beyond this size, the width of an axis overflows.
    private const double LargestPlotted = 1e300;

    // Okabe and Ito's colours, which stay apart under colour blindness. Markers and dashes differ as well.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
    private static readonly string[] GuideColours = ["#333333", "#777777"];
    private static readonly LinePattern[] GuidePatterns = [LinePattern.Dashed, LinePattern.Dotted, LinePattern.DenselyDashed];
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond, MarkerShape.FilledTriangleDown,
    ];

    // The text is black, and its shades include the guides' greys.
    private static readonly IndexedPng Encoder =
        new([.. Colours.Select(SKColor.Parse), SKColors.Black, SKColor.Parse(GridColour)]);

    static ChartImage() => Fonts.FontResolvers.Insert(0, new EmbeddedFont());

    public static byte[] Png(Chart chart)
    {
        using var plot = new Plot();
        var curves = chart.Series.Select(series => (Series: series, Points: Points(series, chart)))
            .Where(curve => curve.Points.Length > 0).ToList();
        var styles = curves.ConvertAll(curve => curve.Series.Style);
        foreach (var (position, (series, points)) in curves.Index())
        {
            Draw(plot, series, points, Look(styles, position), labelled: position < MostLegendEntries);
        }

        var all = curves.SelectMany(curve => curve.Points).ToList();
        Label(plot.Axes.Bottom, chart.X, AxisScale.Around(all.ConvertAll(point => point.X), chart.X.Logarithmic));
        Label(plot.Axes.Left, chart.Y, AxisScale.Around(all.ConvertAll(point => point.Y), chart.Y.Logarithmic));
        (plot.Axes.Right.MinimumSize, plot.Axes.Left.Label.OffsetX) = (30, 2);
        plot.Grid.MajorLineColor = Color.FromHex(GridColour);
        var entries = curves.Take(MostLegendEntries).Count(curve => curve.Series.Label != "");
        var rows = (entries + 1) / 2;
        if (rows > 0)
        {
            ShowLegend(plot, rows);
        }

        return Encode(plot, Height + LegendRowHeight * rows);
    }

    private static Coordinates[] Points(Series series, Chart chart) =>
    [
        .. series.X.Zip(series.Y, (x, y) =>
            new Coordinates(chart.X.Logarithmic ? Math.Log10(x) : x, chart.Y.Logarithmic ? Math.Log10(y) : y))
            .Where(point => Math.Abs(point.X) < LargestPlotted && Math.Abs(point.Y) < LargestPlotted),
    ];

    /// <summary>
    /// The number of a series' colour, marker and dash. Guides are numbered by themselves. So are sets of points, where there
    /// is one for each of several lines: the second set then has the colour of the second line.
    /// </summary>
    private static int Look(List<SeriesStyle> styles, int position)
    {
        var (lines, points) =
            (styles.Count(style => style == SeriesStyle.Line), styles.Count(style => style == SeriesStyle.Points));
        bool IsApart(SeriesStyle style) =>
            style == SeriesStyle.Guide || (style == SeriesStyle.Points && lines > 1 && lines == points);
        return styles.Take(position).Count(style => IsApart(styles[position]) ? style == styles[position] : !IsApart(style));
    }

    private static void Draw(Plot plot, Series series, Coordinates[] points, int index, bool labelled)
    {
        var isGuide = series.Style == SeriesStyle.Guide;
        var palette = isGuide ? GuideColours : Colours;
        var scatter = plot.Add.Scatter(points, Color.FromHex(palette[index % palette.Length]));
        scatter.LegendText = labelled ? PlainText.Brief(series.Label, LongestLabel) : "";
        scatter.LineWidth = series.Style == SeriesStyle.Points ? 0 : 2;
        scatter.LinePattern = isGuide ? GuidePatterns[index % GuidePatterns.Length] : LinePattern.Solid;
        var marked = series.Style is SeriesStyle.Points or SeriesStyle.Measurements || points.Length == 1;
        scatter.MarkerShape = marked ? Markers[index % Markers.Length] : MarkerShape.None;
        scatter.MarkerSize = points.Length > 100 ? 4 : 8;
    }

    private static void Label(IAxis target, Axis axis, AxisScale scale)
    {
        (target.Min, target.Max) = (scale.Low, scale.High);
        target.TickGenerator = scale.Ticks();
        target.Label.Text = PlainText.Brief(axis.Label, LongestLabel);
        foreach (var style in new[] { target.Label, target.TickLabelStyle })
        {
            (style.FontName, style.FontSize, style.Bold) = (EmbeddedFont.Name, FontSize, false);
        }
    }

    // The legend stands below the axes, where it hides no data. ScottPlot leaves room for two rows, so more need padding.
    private static void ShowLegend(Plot plot, int rows)
    {
        plot.ShowLegend(Edge.Bottom).Padding = new PixelPadding(4, 4, 4 + LegendRowHeight * Math.Max(0, rows - 2), 4);
        var legend = plot.Legend;
        (legend.FontName, legend.FontSize, legend.Orientation) = (EmbeddedFont.Name, FontSize - 1, Orientation.Horizontal);
        (legend.OutlineWidth, legend.ShadowColor) = (0, Colors.Transparent);
        (legend.SymbolWidth, legend.TightHorizontalWrapping) = (34, true);
    }

    private static byte[] Encode(Plot plot, int height)
    {
        using var surface = SKSurface.Create(new SKImageInfo(Width, height, SKColorType.Bgra8888, SKAlphaType.Opaque));
        plot.Render(surface.Canvas, Width, height);
        using var pixels = surface.PeekPixels();
        return Encoder.Encode(pixels.GetPixelSpan<uint>(), Width);
    }
}

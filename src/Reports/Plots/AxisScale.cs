using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace PopVerify.Reports;

/// <summary>The range and the ticks of one axis, in plotted units: on a logarithmic axis, powers of ten.</summary>
internal sealed record AxisScale(double Low, double High, bool Logarithmic)
{
    private const int MostTicks = 7;
    private const double Margin = 0.04;

    // A narrower range is a constant with round-off on it, and its ticks would all read the same.
    private const double NarrowestRelativeRange = 1e-12;

    public static AxisScale Around(IReadOnlyCollection<double> values, bool logarithmic)
    {
        var (low, high) = values.Count == 0 ? (0, 1) : (values.Min(), values.Max());
        if (logarithmic && Math.Floor(high) - Math.Ceiling(low) < 1)
        {
            // Two labelled ticks are needed to read the scale.
            (low, high) = (Math.Floor(low), Math.Max(Math.Ceiling(high), Math.Floor(low) + 1));
        }
        else if (high - low <= NarrowestRelativeRange * Math.Abs(high) + 1e-300)
        {
            var half = Math.Abs(high) < 1e-290 ? 1 : Math.Abs(high) / 10;
            (low, high) = (low - half, high + half);
        }

        return new(low - Margin * (high - low), high + Margin * (high - low), logarithmic);
    }

    public NumericManual Ticks()
    {
        var rough = (High - Low) / MostTicks;
        var unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var spacing = Logarithmic
            ? Math.Ceiling(rough)
            : unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
        var first = Math.Ceiling(Low / spacing);
        var positions = Enumerable.Range(0, MostTicks + 1).Select(k => (first + k) * spacing + 0.0)
            .Where(position => position <= High);
        return new NumericManual([.. positions.Select(position => Tick.Major(position, Label(position, spacing)))]);
    }

    private string Label(double position, double spacing) => Logarithmic
        ? "10" + string.Concat(((int)position).ToString(CultureInfo.InvariantCulture)
            .Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']))
        : Figures.Brief(position, 2 + (int)Math.Log10(Math.Max(1, Math.Abs(position) / spacing)));
}

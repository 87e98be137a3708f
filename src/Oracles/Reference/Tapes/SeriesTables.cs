using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A series as a switch and three tables. At any level it is value + slope (t - origin).</summary>
internal sealed class SeriesTables
{
    public SeriesTables(TimeSeries series)
    {
        DoubleDouble[] times = [.. series.Times.Select(DoubleDouble.FromDecimal)];
        DoubleDouble[] values = [.. series.Values.Select(DoubleDouble.FromDecimal)];

        // Entry e is for level e - 1, at which the last time that was passed has the number k, or -1 if none was.
        DoubleDouble[] ByLevel(Func<int, DoubleDouble> after) =>
            [.. Enumerable.Range(0, 2 * times.Length + 1).Select(entry => after((entry + 1) / 2 - 1)), double.NaN];
        Boundaries = times;
        Origins = ByLevel(k => times[Math.Max(k, 0)]);
        Values = ByLevel(k => values[Math.Max(k, 0)]);
        Slopes = ByLevel(k => k < 0 || k == times.Length - 1 ? 0 : (values[k + 1] - values[k]) / (times[k + 1] - times[k]));
    }

    public DoubleDouble[] Boundaries { get; }

    public DoubleDouble[] Origins { get; }

    public DoubleDouble[] Values { get; }

    public DoubleDouble[] Slopes { get; }
}

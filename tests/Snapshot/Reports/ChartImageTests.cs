using PopVerify.Reports;
using PopVerify.Verification;
using SkiaSharp;

namespace PopVerify.Tests.Snapshot;

public sealed class ChartImageTests
{
    private static readonly double[] Steps = [.. Enumerable.Range(2, 9).Select(k => Math.Pow(2, -k))];

    [Test]
    public Task Logarithmic() => Snapshots.MatchPng(ChartImage.Png(Convergence(Steps)));

    [Test]
    public Task Linear()
    {
        double[] angles = [.. Enumerable.Range(0, 201).Select(k => k * Math.Tau / 200)];
        var few = angles.Where((_, k) => k % 10 == 0).ToArray();
        return Snapshots.MatchPng(ChartImage.Png(new("Orbit", new("u"), new("v"),
        [
            Series.Of("exact", SeriesStyle.Line, angles.Select(Math.Cos), angles.Select(angle => 1e-9 * Math.Sin(angle))),
            Series.Of("solver", SeriesStyle.Points, few.Select(Math.Cos), few.Select(angle => 0.9e-9 * Math.Sin(angle))),
        ])));
    }

    [Test]
    public void A_palette_keeps_every_blend_of_an_ink_with_white_to_within_half_a_shade()
    {
        var greys = Enumerable.Range(0, 256).Select(level => new SKColor((byte)level, (byte)level, (byte)level)).ToList();
        using var read = SKBitmap.Decode(new IndexedPng([SKColors.Black]).Encode([.. greys.Select(grey => (uint)grey)], 32));
        Assert.That(read.Info.Size, Is.EqualTo(new SKSizeI(32, 8)));
        Assert.That(read.Pixels.Select(pixel => (int)pixel.Green), Is.EqualTo(Enumerable.Range(0, 256)).Within(255 / 15 / 2));
    }

    [Test]
    public Task LongLegend() => Snapshots.MatchPng(ChartImage.Png(new("", new("step", true), new("error", true),
    [
        .. Enumerable.Range(1, 8).Select(order => Series.Of(
            $"a method of order {order}", SeriesStyle.Measurements, Steps, Steps.Select(step => Math.Pow(step, order)))),
    ])));

    [Test]
    public void Points_that_cannot_be_drawn_are_left_out() => Assert.That(
        ChartImage.Png(Convergence([.. Steps, 0, -1, double.NaN, double.PositiveInfinity])),
        Is.EqualTo(ChartImage.Png(Convergence(Steps))));

    [Test]
    public void Any_range_can_be_drawn(
        [Values(0, 1, 5e-324, 1e299, double.MaxValue, double.NaN)] double value, [Values] bool logarithmic)
    {
        Chart chart = new(
            "", new("x", logarithmic), new("y", logarithmic), [new("s", SeriesStyle.Guide, [value, -value], [value, value])]);
        Assert.That(ChartImage.Png(chart)[1..4], Is.EqualTo("PNG"u8.ToArray()));
    }

    [Test]
    public void The_comparer_notices_one_missing_point()
    {
        using MemoryStream all = new(ChartImage.Png(Convergence(Steps))),
            fewer = new(ChartImage.Png(Convergence([.. Steps[..4], .. Steps[5..]])));
        Assert.That(PngComparer.Compare(fewer, all).IsEqual, Is.False);
    }

    private static Chart Convergence(double[] steps) => new("Convergence", new("step", true), new("largest error", true),
    [
        Series.Of("measured", SeriesStyle.Measurements, steps, steps.Select(step => step / 3)),
        Series.Of("claimed order 2", SeriesStyle.Guide, Steps, Steps.Select(step => step * step)),
    ]);
}

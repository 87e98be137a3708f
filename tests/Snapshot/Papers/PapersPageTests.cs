using PopVerify.Papers;
using PopVerify.Reports;

namespace PopVerify.Tests.Snapshot;

public sealed class PapersPageTests
{
    private static readonly Lazy<ImmutableArray<Chapter>> Chapters = new(PapersPage.Chapters);

    [Test]
    public Task Tables() => Snapshots.Match(TerminalText.Render(PapersPage.Of(Chapters.Value)));

    // The figures that the papers themselves have, by the start of their titles; and the delay model's first plot.
    [TestCase("hongler-filliger", "Figure 1: the predators", "1u")]
    [TestCase("hongler-filliger", "Figure 1: the prey", "1v")]
    [TestCase("hongler-filliger", "Figure 2, left", "2-left")]
    [TestCase("hongler-filliger", "Figure 2, right", "2-right")]
    [TestCase("hongler-filliger", "Figure 3", "3")]
    [TestCase("bhowmik", "Figure 1", "1")]
    [TestCase("bhowmik", "Figure 2", "2")]
    [TestCase("bhowmik", "Figure 3", "3")]
    [TestCase("gamez-lopez", "Figure 1", "1")]
    [TestCase("gamez-lopez", "Figure 2", "2")]
    [TestCase("gamez-lopez-varga", "Figure 1", "1")]
    [TestCase("gamez-lopez-varga", "Figure 2", "2")]
    [TestCase("skvortsova", "", "window")]
    public Task Figure(string paper, string title, string name)
    {
        var charts = Chapters.Value.Single(chapter => chapter.Anchor == paper).Results.OfType<Block.Plots>()
            .SelectMany(plots => plots.Charts);
        return Snapshots.MatchPng(
            ChartImage.Png(charts.First(chart => chart.Title.StartsWith(title, StringComparison.Ordinal))),
            $"{paper}-{name}");
    }
}

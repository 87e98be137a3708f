using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;

namespace PopVerify.Tests.Snapshot;

public sealed class AnalysisPageTests
{
    [TestCase("competition")]
    [TestCase("gourley-kuang")]
    public Task Text(string model) =>
        Snapshots.Match(TerminalText.Render(AnalysisPage.Of(new AnalysisResults(ModelCatalogue.Find(model)!))), variant: model);

    [Test]
    public Task StabilityWindow() =>
        Snapshots.MatchPng(ChartImage.Png(MaturationPlots.Window(MaturationProblem.Of(GourleyKuang.Model.At([0])).System)));
}

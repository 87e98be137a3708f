using NUnit.Framework;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify;

/// <summary>Turns one check's results into the outcome of the current test.</summary>
internal sealed class CheckOutcome(Report report, string check)
{
    // One defect fails on many models, and the first few say what the rest would.
    private const int MostShown = 3;

    private string Link => $"Report: {report.PagePath}";

    public void Announce()
    {
        if (report.Emptiness is { } reason)
        {
            Assert.Fail($"{reason}\n{Link}");
        }

        var results = report.Run.Results.Where(result => result.Check == check).ToLookup(result => result.Verdict);
        var failures = report.Failures.SelectMany(group => group.Results, (group, result) => (group.Known, Result: result))
            .Where(failure => failure.Result.Check == check)
            .ToLookup(failure => failure.Known, failure => Evidence(failure.Result));
        var regressions = failures[false].Concat(report.Worsened.Where(IsOurs).Select(Evidence)).ToList();
        if (regressions.Count > 0)
        {
            Assert.Fail(Present(regressions));
        }
        else if (failures[true].Any())
        {
            Assert.Warn(Present([.. failures[true]]));
        }
        else if (results[Verdict.Inconclusive].Any())
        {
            Assert.Inconclusive(Present([.. results[Verdict.Inconclusive].Select(Evidence)]));
        }
        else if (results[Verdict.Pass].Any())
        {
            Assert.Pass(Present([.. results[Verdict.Pass].Select(Evidence)]));
        }
        else
        {
            Assert.Ignore(Present([.. results[Verdict.Skipped].Select(Evidence)]));
        }
    }

    // A check that is only in the baseline has no test of its own, so the first test reports it.
    private bool IsOurs(Change change) =>
        check == (report.Run.Checks.FirstOrDefault(known => known.Id == change.Key.Check) ?? report.Run.Checks[0]).Id;

    private (Block Finding, ImmutableArray<Chart> Charts) Evidence(CheckResult result) => (report.Finding(result), result.Charts);

    private static (Block Finding, ImmutableArray<Chart> Charts) Evidence(Change change) =>
        (change.Finding(), change.Chart is { } chart ? [chart] : []);

    /// <summary>Attaches the plots, and returns the message.</summary>
    private string Present(List<(Block Finding, ImmutableArray<Chart> Charts)> evidence)
    {
        foreach (var (index, chart) in evidence.SelectMany(item => item.Charts).Take(MostShown).Index())
        {
            PlotAttachment.Add(chart, Path.Combine(report.Folder, "plots", $"{check}-{index + 1}.png"));
        }

        var more = evidence.Count > MostShown ? $"... and {evidence.Count - MostShown} more. " : "";
        return TerminalText.Render(
            new("", [.. evidence.Take(MostShown).Select(item => item.Finding), new Block.Paragraph(more + Link)]));
    }
}

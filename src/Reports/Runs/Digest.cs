using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>A report in brief, however many results failed: for a terminal, and for a CI job's summary.</summary>
internal static class Digest
{
    // With the totals, these fill one screen.
    private const int MostInFull = 3;
    private const int MostInOneLine = 8;
    private const int LongestLine = 100;
    private const int MostReasons = 5;
    private const int LongestReason = 400;

    // GitHub refuses a job summary above 1 MiB.
    private const int MostInSummary = 20;
    private const int MostChangesInSummary = 100;

    public static Document ForTerminal(Report report, bool saved = true)
    {
        var findings = Findings(report).ToList();
        var lines = findings.Skip(MostInFull).Take(MostInOneLine)
            .Select(finding => PlainText.Brief(OneLine(finding), LongestLine));
        var unlisted = findings.Count - MostInFull - MostInOneLine;
        var closing = $"{report.Headline()}\n{report.Totals()}{(saved ? $"\nReport: {report.PagePath}" : "")}";
        return new("",
        [
            .. findings.Take(MostInFull),
            new Block.Paragraph(string.Join('\n', unlisted > 0 ? lines.Append($"... and {unlisted} more.") : lines)),
            new Block.Paragraph(string.Join('\n', Remarks(report))),
            new Block.Paragraph(closing),
        ]);
    }

    public static Document ForJobSummary(Report report)
    {
        var findings = Findings(report).ToList();
        List<Block> blocks =
            [new Block.Paragraph(report.Totals()), .. report.Record.Unstarted.Select(Unstarted), .. findings.Take(MostInSummary)];
        if (findings.Count > MostInSummary)
        {
            blocks.Add(new Block.Paragraph($"{findings.Count - MostInSummary} more are in {Document.FileName}."));
        }

        blocks.AddRange(Remarks(report).Select(remark => new Block.Paragraph(remark)));
        blocks.AddRange([new Block.Heading("Solvers", 3), Solvers(report.Run)]);
        var changes = report.Changes.Where(change => change.Kind != ChangeKind.KnownFailure).ToList();
        if (changes.Count > 0)
        {
            var shown = changes.Take(MostChangesInSummary).ToList();
            blocks.Add(new Block.Fold(
                $"Changes from the baseline ({shown.Count} of {changes.Count})", [ChangeSection.Table(shown)]));
        }

        return new($"PopVerify: {report.Headline()}", [.. blocks]);
    }

    public static Block.Finding Unstarted(string message) =>
        new(Verdict.Fail, "A solver did not start", message) { Badge = "error" };

    /// <summary>A finding for each cause of failure and for each solver that got worse, with the known failures last.</summary>
    private static IEnumerable<Block.Finding> Findings(Report report)
    {
        var failures = report.Failures.ToLookup(
            group => group.Known,
            group => WithOthers(report.Finding(group.Lead), "Also fails", [.. group.Results.Skip(1).Select(ResultKey.Of)]));
        var worsened = report.Worsened.GroupBy(change => change.Key.Solver)
            .Select(changes =>
                WithOthers(changes.First().Finding(), "Also worse", [.. changes.Skip(1).Select(change => change.Key)]));
        return failures[false].Concat(worsened).Concat(failures[true]);
    }

    private static Block.Finding WithOthers(Block.Finding finding, string label, List<ResultKey> others) => others.Count == 0
        ? finding
        : finding with { Blocks = finding.Blocks.Add(new Block.Facts([new(label, $"{Wording.Extent(others)}.")])) };

    private static string OneLine(Block.Finding finding) =>
        $"{finding.Label.ToUpperInvariant()}  {finding.Title}{(finding.Message == "" ? "" : ": ")}{finding.Message}";

    /// <summary>A line for each thing that fails no build but is worth knowing, such as an inconclusive result.</summary>
    private static IEnumerable<string> Remarks(Report report)
    {
        foreach (var line in MethodSection.Remarks(report.Run).Concat(Doubts(report)))
        {
            yield return line;
        }

        foreach (var kind in report.Changes.Where(change => change.Kind >= ChangeKind.Better).GroupBy(change => change.Kind))
        {
            var reason = kind.DistinctBy(change => change.Description).Count() == 1 ? $" {kind.First().Description}" : "";
            yield return Remark(kind.Key.Heading(), [.. kind.Select(change => change.Key)]) + reason;
        }

        if (report.Emptiness is not null)
        {
            foreach (var result in report.Run.Results.Where(result => result.Verdict == Verdict.Skipped).Take(MostInFull))
            {
                yield return $"{ResultKey.Of(result)}: {result.Message}";
            }
        }
    }

    /// <summary>The inconclusive results, and a reason for each solver and check. Those with a failed case come first.</summary>
    private static IEnumerable<string> Doubts(Report report)
    {
        var undecided = report.Run.Results.Where(result => result.Verdict == Verdict.Inconclusive).ToList();
        if (undecided.Count == 0)
        {
            yield break;
        }

        yield return Remark("Inconclusive", [.. undecided.Select(ResultKey.Of)]);
        var reasons = undecided.Where(result => result.Message != "").OrderBy(result => result.Case is null)
            .DistinctBy(result => (result.Solver, result.Check)).DistinctBy(result => (result.Solver, result.Message)).ToList();
        foreach (var result in reasons.Take(MostReasons))
        {
            yield return $"  {ResultKey.Of(result)}: {PlainText.Brief(result.Message, LongestReason)}";
            if (report.ReplayCommand(result) is { } command)
            {
                yield return $"    Replay: {command}";
            }
        }

        if (reasons.Count > MostReasons)
        {
            yield return $"  ... and {Figures.Count(reasons.Count - MostReasons, "more reason")} in the report.";
        }
    }

    private static string Remark(string label, List<ResultKey> keys)
    {
        var solvers = keys.Select(key => key.Solver).Distinct().ToList();
        var extent = solvers.Count == 1 ? Wording.Extent(keys) : Wording.Names(keys.Select(key => key.Check).Distinct());
        return $"{label}: {Figures.Count(keys.Count, "result")} of {Wording.Names(solvers)} ({extent}).";
    }

    private static Block.Table Solvers(RunResults run)
    {
        var results = run.Results.ToLookup(result => result.Solver);
        return new(["Solver", "Claims", "Outcome", "Results"],
        [
            .. run.Solvers.Select(ImmutableArray<Cell> (solver) =>
            [
                solver.Name,
                solver.Claims.Describe(),
                results[solver.Name].Select(result => result.Verdict).DefaultIfEmpty(Verdict.Skipped).Max(),
                Wording.Tally(results[solver.Name]),
            ]),
        ]);
    }
}

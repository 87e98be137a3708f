using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>A run, perhaps held against a baseline, and the folder that holds its files.</summary>
internal sealed class Report
{
    public Report(RunRecord record, Comparison? comparison, string folder)
    {
        (Record, Comparison, Folder) = (record, comparison, folder);
        Failures = FailureGroup.Of(Run, comparison);
        var ranks = Run.Checks.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var worsened = Changes.Where(change => change.Kind == ChangeKind.Worse);
        Worsened = [.. worsened.OrderBy(change => ranks.GetValueOrDefault(change.Key.Check, int.MaxValue))];
    }

    public RunRecord Record { get; }

    public RunResults Run => Record.Run;

    public Comparison? Comparison { get; }

    public ImmutableArray<Change> Changes => Comparison?.Changes ?? [];

    /// <summary>As the user wrote it, since replay commands start from where they ran.</summary>
    public string Folder { get; }

    /// <summary>False for a report that is never saved, whose failures therefore cannot be replayed.</summary>
    public bool HasCaseFiles { get; init; } = true;

    public string PagePath => Path.Combine(Folder, Document.FileName);

    public ImmutableArray<FailureGroup> Failures { get; }

    /// <summary>The regressions that are not new failures, in the catalogue's order of checks.</summary>
    public ImmutableArray<Change> Worsened { get; }

    /// <summary>Whether something should stop a build: a failure that is not known, or a regression.</summary>
    public bool HasFailed => Failures.Any(group => !group.Known) || !Worsened.IsEmpty;

    public bool HasDecided => Run.Results.Any(result => result.Verdict is Verdict.Pass or Verdict.Fail);

    /// <summary>
    /// Why a run in which nothing failed still must not count as a success, or null. A shard is exempt, since it may well
    /// hold nothing to decide, and the merged run is judged.
    /// </summary>
    public string? Emptiness =>
        HasFailed || Run.Shard is not null ? null
        : !HasDecided ? "Nothing was decided: every result is skipped or inconclusive."
        : Comparison is { Compared: 0 } ? "Nothing was compared: the baseline has none of these solvers and cases."
        : null;

    /// <summary>What kept the run from doing its whole job.</summary>
    public IEnumerable<string> Errors => Record.Unstarted.Append(Emptiness).OfType<string>();

    /// <summary>Loads and compiles what drawing a page needs, so that this overlaps with the checks.</summary>
    /// <remarks>The thread is not a background one, so that the process cannot end under the native drawing code.</remarks>
    public static void WarmUp() => new Thread(() =>
    {
        try
        {
            Chart chart = new("", new("x", true), new("y"), [new("s", SeriesStyle.Measurements, [1, 2], [1, 2])]);
            HtmlPage.Render(new("", [new Block.Finding(Verdict.Pass, "", "") { Blocks = [new Block.Plots([chart])] }]));
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // The real page will meet the same fault, on a thread that can report it.
        }
    }).Start();

    /// <summary>The command that runs a failure's case again, if it has one.</summary>
    public string? ReplayCommand(CheckResult result)
    {
        var selector = Run.Solvers.First(solver => solver.Name == result.Solver).Selector;
        var path = Path.Combine(Folder.StartsWith('-') ? $"./{Folder}" : Folder, CaseFile.RelativePath(ResultKey.Of(result)));
        return result.Case is null || !HasCaseFiles ? null : ShellWords.Join(["popverify", "replay", path, .. selector]);
    }

    /// <summary>Writes every file. The results come first, so that they survive whatever happens to the rest.</summary>
    public void Save()
    {
        var page = Task.Run(() => HtmlPage.Render(ReportPage.Of(this)));
        RunFile.WriteResults(Path.Combine(Folder, RunFile.Name), Record);
        UnfinishedRun.Unmark(Folder);
        CaseFile.WriteAll(Folder, Run.Results);
        AtomicFile.Write(Path.Combine(Folder, "junit.xml"), JUnitFile.Render(this));
        AtomicFile.Write(Path.Combine(Folder, "summary.md"), MarkdownText.Render(Digest.ForJobSummary(this)));
        AtomicFile.Write(PagePath, page.GetAwaiter().GetResult());
    }
}

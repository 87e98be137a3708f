using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>Lays out <c>index.html</c>: the outcome, the failures, the changes, each solver, and the method.</summary>
internal sealed class ReportPage
{
    // More would push the grid off the first screen.
    private const int MostAlerts = 4;
    private const int LongestAlert = 260;

    // Plots are most of the page's size and of the time that it takes, and the first few say what the rest would.
    private const int MostFurtherFailurePlots = 2;
    private const int MostPlotsOfSolver = 6;

    private readonly Report report;
    private readonly Anchors anchors;

    private ReportPage(Report report) => (this.report, anchors) = (report, new Anchors(report.Run));

    public static Document Of(Report report)
    {
        var page = new ReportPage(report);
        return new(report.Headline(),
        [
            .. report.Record.Unstarted.Select(Digest.Unstarted),
            .. page.Alerts(),
            new Block.Paragraph(report.Totals()),
            VerdictGrid.Of(report, page.anchors),
            .. page.Failures("Failures", known: false),
            .. ChangeSection.Of(report),
            .. page.Failures("Known failures", known: true),
            new Block.Heading("Solvers"),
            .. report.Run.Solvers.SelectMany(page.Solver),
            .. page.Method(),
        ]);
    }

    /// <summary>For each solver in trouble, the most telling thing that is wrong with it.</summary>
    private IEnumerable<Block> Alerts()
    {
        var failures = report.Failures.ToLookup(group => group.Known, group => Alert(
            ResultKey.Of(group.Lead), report.Finding(group.Lead).Label,
            group.Lead.Message, group.Lead.FurtherCause(), anchors.Of(group.Lead)));
        var worsened = report.Worsened
            .Select(change => Alert(change.Key, change.Kind.Label(), change.Description, null, ChangeSection.Anchor));
        return failures[false].Concat(worsened).Concat(failures[true])
            .DistinctBy(alert => alert.Solver).Take(MostAlerts).Select(alert => alert.Block);
    }

    private static (string Solver, Block Block) Alert(ResultKey key, string badge, string message, string? cause, string link) =>
        (key.Solver, new Block.Alert(badge, Subject(key), PlainText.Brief(message, LongestAlert), cause, link));

    private static string Subject(ResultKey key) => $"{Wording.Names([key.Solver])}: {Wording.Extent([key])}";

    private IEnumerable<Block> Failures(string heading, bool known)
    {
        var groups = report.Failures.Where(group => group.Known == known).ToList();
        return groups.Count == 0 ? [] : [new Block.Heading(heading), .. groups.Select(Failure)];
    }

    private Block.Finding Failure(FailureGroup group)
    {
        var lead = Evidence(group.Lead, plotted: true);
        var others = group.Results[1..];
        if (others.IsEmpty)
        {
            return lead;
        }

        var plotted = group.Results.Where(result => !result.Charts.IsEmpty).DistinctBy(result => result.Check)
            .Take(1 + MostFurtherFailurePlots).ToList();
        var summary = $"{Figures.Count(others.Length, "more failure")}{(group.Lead.Cause is null ? "" : " with this cause")}: "
            + Wording.Extent(others.Select(ResultKey.Of));
        var fold = new Block.Fold(
            summary, [.. others.Select(result => Evidence(result with { Cause = null }, plotted.Contains(result)))]);
        return lead with { Blocks = lead.Blocks.Add(fold) };
    }

    private Block.Finding Evidence(CheckResult result, bool plotted)
    {
        var rule = report.Run.Checks.First(check => check.Id == result.Check).Summary;
        Fact[] advice = result.Symptom != Symptom.Broke && CheckCatalogue.Find(result.Check) is { } known
            ? [new("Where to look", known.Advice)]
            : [];
        return report.Finding(result) with
        {
            Title = Subject(ResultKey.Of(result)),
            Anchor = anchors.Of(result),
            Blocks =
            [
                .. MethodSection.Table(result),
                new Block.Plots(plotted ? result.Charts : []),
                new Block.Facts([new("The check", rule), .. advice, .. report.Facts(result)]),
            ],
        };
    }

    private IEnumerable<Block> Solver(SolverInfo solver)
    {
        var own = report.Run.Results.Where(result => result.Solver == solver.Name).ToLookup(result => result.Check);
        var results = report.Run.Checks.SelectMany(check => own[check.Id]).ToList();
        var charts = results.Where(result => result.Verdict != Verdict.Fail && !MethodSection.Shows(result))
            .SelectMany(result => result.Charts, (result, chart) => (result.Model, Chart: chart))
            .DistinctBy(plot => plot.Chart.Title).Take(MostPlotsOfSolver)
            .Select(plot => plot.Chart with { Title = $"{plot.Chart.Title} ({plot.Model})" });
        var applied = results.ToLookup(result => result.Verdict != Verdict.Skipped);
        yield return new Block.Heading(solver.Name, 3) { Anchor = anchors.Of(solver) };
        yield return new Block.Paragraph($"Claims: {solver.Claims.Describe()}. Results: {Wording.Tally(results)}.");
        yield return new Block.Plots([.. charts]);
        foreach (var block in MethodSection.Of(results))
        {
            yield return block;
        }

        if (applied[true].Any())
        {
            yield return new Block.Fold("What each check measured", [Results(applied[true])]);
        }

        if (applied[false].Any())
        {
            yield return new Block.Fold("Checks that do not apply, and what was observed", [Results(applied[false])]);
        }
    }

    private Block.Table Results(IEnumerable<CheckResult> results) => new(["Check", "Model", "Verdict", "Evidence"],
    [
        .. results.Select(ImmutableArray<Cell> (result) =>
        [
            new(result.Check) { Anchor = result.Verdict == Verdict.Fail ? null : anchors.Of(result) },
            result.Model,
            new(result.Verdict.Word(), result.Verdict, result.Verdict == Verdict.Fail ? anchors.Of(result) : null),
            result.Verdict == Verdict.Inconclusive && report.ReplayCommand(result) is { } command
                ? $"{result.Message} Replay: {command}"
                : result.Message,
        ]),
    ]);

    private IEnumerable<Block> Method() =>
    [
        new Block.Heading("Method"),
        new Block.Paragraph(
            "Each solver is held to what it claims, and to the laws that bind every solver. Each check generates problems "
            + "from the seed, and holds the solver's answers against an oracle that shares no code with it: a closed form, "
            + "an invariant, a bound, or a reference integration. A failing problem is shrunk towards round numbers and a "
            + "short span. An inconclusive result is not a pass: the check ran and could not decide. A skipped check does "
            + "not apply to the solver."),
        new Block.Table(["Check", "What it holds a solver to"],
        [
            .. report.Run.Checks.Select(ImmutableArray<Cell> (check) =>
                [new(check.Id) { Anchor = anchors.Of(check) }, check.Summary]),
        ]),
        new Block.Facts(
        [
            new("Version", $"PopVerify {report.Record.Version}, result format {StoredJson.Format}"),
            new("Seed", $"{report.Run.Seed}"),
            new("Cases", $"{report.Run.Cases} for each check and model"),
        ]),
    ];
}

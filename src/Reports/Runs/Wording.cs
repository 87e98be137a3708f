using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>The headline, the totals and the lists of names that every form of a report shares.</summary>
internal static class Wording
{
    private const int LongestName = 60;
    private const int MostNamed = 4;

    /// <summary>The outcome in a sentence.</summary>
    public static string Headline(this Report report)
    {
        var run = report.Run;
        var failing = report.Failures.Where(group => !group.Known).Select(group => group.Lead.Solver)
            .Union(report.Worsened.Select(change => change.Key.Solver)).ToList();
        var known = report.Failures.Select(group => group.Lead.Solver).Distinct().ToList();
        var passing = run.Results.Where(result => result.Verdict == Verdict.Pass)
            .Select(result => result.Solver).Distinct().ToList();
        var outcome = report switch
        {
            { Emptiness: { } reason } => reason,
            { HasFailed: true, Comparison: not null } =>
                $"{Names(failing)} {(failing.Count == 1 ? "is" : "are")} worse than the baseline.",
            { HasFailed: true } when run.Solvers.Length == 1 && passing.Count == 0
                && report.Failures.All(group => group.Results.All(result => result.Symptom == Symptom.Broke)) =>
                $"{Names(failing)} broke or timed out before any check could judge it.",
            { HasFailed: true } when run.Solvers.Length == 1 => $"{Names(failing)} fails {FailedChecks(run)}.",
            { HasFailed: true } =>
                $"{failing.Count} of {run.Solvers.Length} solvers {(failing.Count == 1 ? "fails" : "fail")}: {Names(failing)}.",
            { Comparison: not null } when known.Count > 0 =>
                $"Nothing is worse than the baseline. Known to fail: {Names(known)}.",
            { Comparison: not null } => "Nothing is worse than the baseline.",
            _ when passing.Count == 0 => "Nothing was decided here.",
            _ => $"No failure was {(run.Results.Any(result => result.Case is not null) ? "confirmed" : "found")} in "
                + $"{(passing.Count == 1 ? Names(passing) : Figures.Count(passing.Count, "solver"))}.",
        };
        var unstarted = report.Record.Unstarted.IsEmpty
            ? ""
            : $"{Figures.Count(report.Record.Unstarted.Length, "solver")} did not start. ";
        return $"{(run.Shard is { } shard ? $"Shard {shard.Index}/{shard.Count}: " : "")}{unstarted}{outcome}";
    }

    /// <summary>"80 passed, 3 failed, 0 inconclusive, 5 skipped".</summary>
    public static string Tally(IEnumerable<CheckResult> results)
    {
        var count = results.ToLookup(result => result.Verdict);
        return $"{count[Verdict.Pass].Count()} passed, {count[Verdict.Fail].Count()} failed, "
            + $"{count[Verdict.Inconclusive].Count()} inconclusive, {count[Verdict.Skipped].Count()} skipped";
    }

    /// <summary>The counts of verdicts, and on a second line those of the changes.</summary>
    public static string Totals(this Report report)
    {
        var run = report.Run;
        var totals = $"{Figures.Count(run.Solvers.Length, "solver")}, {Figures.Count(run.Checks.Length, "check")}, "
            + $"seed {run.Seed}. "
            + $"Results: {Tally(run.Results)}.";
        if (report.Comparison is not { } comparison)
        {
            return totals;
        }

        var changes = comparison.Changes.CountBy(change => change.Kind)
            .Select(kind => $", {kind.Value} {kind.Key.Label(kind.Value)}");
        var absent = comparison.LeftOut.Select(key => key.Solver).Except(run.Solvers.Select(solver => solver.Name)).ToList();
        var leftOut = comparison.LeftOut.IsEmpty
            ? ""
            : $" This run leaves out {comparison.LeftOut.Length} of the baseline's results"
                + $"{(absent.Count > 0 ? $", among them all those of {Names(absent)}" : "")}.";
        return $"{totals}\nAgainst the baseline: {comparison.Compared} compared{string.Concat(changes)}.{leftOut}";
    }

    public static string Label(this ChangeKind kind, int count = 1) => kind switch
    {
        ChangeKind.NewFailure => count == 1 ? "new failure" : "new failures",
        ChangeKind.Worse => "worse",
        ChangeKind.KnownFailure => count == 1 ? "known failure" : "known failures",
        ChangeKind.Better => "improved",
        ChangeKind.New => "new",
        _ => "not comparable",
    };

    /// <summary>The label with a capital, to begin a line.</summary>
    public static string Heading(this ChangeKind kind) => PlainText.Capitalised(kind.Label());

    /// <summary>"order on 2 models, equilibrium on food-chain".</summary>
    public static string Extent(IEnumerable<ResultKey> keys) => List(
    [
        .. keys.GroupBy(key => key.Check).Select(check => check.ToList() switch
        {
            [{ Model: "" }] => check.Key,
            [var only] => $"{check.Key} on {PlainText.Brief(only.Model, LongestName)}",
            var all => $"{check.Key} on {all.Count} models",
        }),
    ]);

    public static string Names(IEnumerable<string> names) => List([.. names.Select(name => PlainText.Brief(name, LongestName))]);

    private static string FailedChecks(RunResults run)
    {
        var failed = run.Results.Where(result => result.Verdict == Verdict.Fail).Select(result => result.Check).ToHashSet();
        return failed.Count == 1 ? $"the {failed.Single()} check" : $"{failed.Count} of {run.Checks.Length} checks";
    }

    private static string List(IReadOnlyList<string> items) => items.Count switch
    {
        1 => items[0],
        > MostNamed + 1 => $"{string.Join(", ", items.Take(MostNamed))} and {items.Count - MostNamed} more",
        _ => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
    };
}

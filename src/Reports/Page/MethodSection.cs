using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>What a solver's calls showed: its method's name, tableau and stability region, and the steps that it took.</summary>
internal static class MethodSection
{
    // More lines would push the failures off the terminal's screen. The page has them all.
    private const int MostLines = 6;

    /// <summary>Whether this section shows a result's plots, so that the solver's other plots leave them out.</summary>
    public static bool Shows(CheckResult result) =>
        CheckCatalogue.Find(result.Check) is MethodCheck or StepControlCheck or LongestStepCheck;

    /// <summary>The part of one solver's section on the page. A failure's plots stand beside the failure.</summary>
    public static IEnumerable<Block> Of(IEnumerable<CheckResult> ofSolver)
    {
        var results = ofSolver.Where(Shows).ToList();
        var charts = results.Where(result => result.Verdict != Verdict.Fail).SelectMany(result => result.Charts)
            .DistinctBy(chart => chart.Title).ToList();
        IEnumerable<Block> method = results.Where(IsReading)
            .SelectMany(result => Table(result).Prepend(new Block.Paragraph(result.Message)));
        return charts.Count == 0 ? method : method.Append(new Block.Plots([.. charts]));
    }

    public static IEnumerable<Block> Table(CheckResult result) => result.Table is not { } table ? [] :
    [
        new Block.Paragraph(table.Caption),
        new Block.Table([.. table.Columns], [.. table.Rows.Select(row => row.Select(Cell (text) => text).ToImmutableArray())]),
    ];

    /// <summary>For the terminal, the methods that were read and passed, and any step control that is far too strict.</summary>
    public static IEnumerable<string> Remarks(RunResults run)
    {
        // Among many solvers, a line for each method that could not be read would only be noise.
        var methods = run.Results.Where(result => IsReading(result)
            && (result.Verdict == Verdict.Pass || (result.Verdict == Verdict.Skipped && run.Solvers.Length == 1))).ToList();
        var strict = run.Results.Where(result => result is { Verdict: Verdict.Pass, Measured: < StepControlCheck.FarStricter }
            && CheckCatalogue.Find(result.Check) is StepControlCheck);
        var lines = strict.Concat(methods).Select(result => $"{Wording.Names([result.Solver])}: {result.Message}").ToList();
        return lines.Count > MostLines + 1
            ? lines.Take(MostLines).Append($"... and {lines.Count - MostLines} more in the report.")
            : lines;
    }

    // A result from a baseline has no message.
    private static bool IsReading(CheckResult result) =>
        result is { Model: not "", Message: not ("" or MethodReader.NoCalls) }
        && CheckCatalogue.Find(result.Check) is MethodCheck;
}

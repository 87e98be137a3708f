using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>The page's before-and-after section.</summary>
internal static class ChangeSection
{
    public const string Anchor = "changes";

    // One change to a solver moves its figures on every model, and a few plots show how.
    private const int MostPlotsOfSolver = 2;
    private const int MostPlots = 12;
    private const int MostRowsInView = 12;

    public static IEnumerable<Block> Of(Report report)
    {
        if (report.Comparison is not { Limits: var limits })
        {
            yield break;
        }

        var changes = report.Changes.Where(change => change.Kind != ChangeKind.KnownFailure).ToList();
        var plotted = changes.Where(change => change.Chart is not null).GroupBy(change => change.Key.Solver)
            .SelectMany(solver => solver.Take(MostPlotsOfSolver)).Take(MostPlots);
        yield return new Block.Heading("Before and after") { Anchor = Anchor };
        yield return new Block.Paragraph(
            $"{(changes.Count == 0 ? "Nothing differs from the baseline. " : "")}A regression is a new failure, a lost pass, "
            + $"an order lower by more than {Figures.Brief(limits.OrderDrop)}, "
            + $"more than {Figures.Brief(limits.ErrorRatio)} times the error, "
            + $"or more than {Figures.Brief(limits.WorkRatio)} times the evaluations.");
        yield return new Block.Plots([.. plotted.Select(change => change.Chart!)]);
        foreach (var kind in changes.GroupBy(change => change.Kind))
        {
            var summary = $"{kind.Key.Heading()}: {kind.Count()} results";
            yield return kind.Count() > MostRowsInView ? new Block.Fold(summary, [Table(kind)]) : Table(kind);
        }
    }

    public static Block.Table Table(IEnumerable<Change> changes) => new(["Change", "Solver", "Check", "Model", "What changed"],
    [
        .. changes.Select(ImmutableArray<Cell> (change) =>
            [new(change.Kind.Label(), change.Kind.Tone()),
                change.Key.Solver, change.Key.Check, change.Key.Model, change.Description]),
    ]);
}

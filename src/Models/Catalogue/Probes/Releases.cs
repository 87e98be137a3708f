using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>
/// A population at rest, into which c individuals are released within a thousandth of the span. Nothing warns a solver of it.
/// </summary>
internal static class Releases
{
    private const double AfterAll = 80;

    /// <summary>One smooth release, a bell curve of width w about t = T.</summary>
    public static Model Bell { get; } = CreateBell();

    /// <summary>Two releases at a steady rate, which last for w from t = T1 and from t = T2.</summary>
    public static Model Sudden { get; } = CreateSudden();

    /// <summary>The problem with one output, after every release, even if its span has been shrunk.</summary>
    public static Problem ToTheEnd(Problem problem) => problem.WithTimes([0, Math.Max(problem.End, AfterAll)]);

    private static Model CreateBell()
    {
        var model = new ModelBuilder("brief-release", "A smooth release so brief that only short steps find it");
        model.Variable("y", 1, 1, 2);
        var (c, w) = (model.Parameter("c", 1, 0.7, 1.3), model.Parameter("w", 0.1, 0.1, 0.1));
        var x = (Expression.Time - model.Parameter("T", 50, 35, 65)) / w;
        return model.Build(c * Exp(-(x * x)) / (w * Sqrt(Expression.Pi))) with { Span = 100, IsPopulation = true };
    }

    private static Model CreateSudden()
    {
        var model = new ModelBuilder("sudden-releases", "Two brief releases that start and stop at known times");
        model.Variable("y", 1, 1, 2);
        var (c, w) = (model.Parameter("c", 1, 0.7, 1.3), model.Parameter("w", 0.1, 0.1, 0.1));
        Expression During(Expression start) => (Expression.Time > start) - (Expression.Time > start + w);
        var (first, second) = (model.Parameter("T1", 30, 20, 40), model.Parameter("T2", 60, 50, 70));
        return model.Build(c / w * (During(first) + During(second))) with { Span = 100, IsPopulation = true };
    }
}

using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>Easy problems that lead a solver to the edge of its arithmetic, or of the equations' domain.</summary>
internal static class Extremes
{
    /// <summary>x' = -ax and y' = -by, where x underflows long before y has changed much.</summary>
    public static Model Extinction { get; } = CreateExtinction();

    /// <summary>y' = c + s sin t - y, from zero.</summary>
    public static Model Colonisation { get; } = CreateColonisation();

    /// <summary>y' = c sqrt(T - t), which changes slowly and has no value after T.</summary>
    public static Model Supply { get; } = CreateSupply();

    private static Model CreateExtinction()
    {
        var model = new ModelBuilder("extinction", "A species that dies out beside one that declines slowly");
        var (x, y) = (model.Variable("x", 1, 0.7, 1.3), model.Variable("y", 1, 0.7, 1.3));
        var (a, b) = (model.Parameter("a", 50, 45, 55), model.Parameter("b", 0.1, 0.08, 0.12));
        return model.Build(-a * x, -b * y) with { Span = 0.2, IsPopulation = true };
    }

    private static Model CreateColonisation()
    {
        var model = new ModelBuilder("colonisation", "Immigration to an empty island");
        var y = model.Variable("y", 0, 0, 0);
        var (c, s) = (model.Parameter("c", 1, 0.7, 1.3), model.Parameter("s", 1, 0.7, 1.3));
        return model.Build(c + s * Sin(Expression.Time) - y) with { Span = 2 };
    }

    private static Model CreateSupply()
    {
        var model = new ModelBuilder("fading-supply", "Slow immigration whose formula ends after some time");
        model.Variable("y", 1, 1, 2);
        var (c, end) = (model.Parameter("c", 0.001, 0.0005, 0.001), model.Parameter("T", 2, 1.8, 2.2));
        return model.Build(c * Sqrt(end - Expression.Time)) with { Span = 1, IsPopulation = true };
    }
}

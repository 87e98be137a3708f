namespace PopVerify.Models;

/// <summary>
/// Problems whose solutions are polynomials. Ordinary methods solve them exactly, so any error is bookkeeping or rounding.
/// </summary>
internal static class Clock
{
    /// <summary>Steady immigration, y' = c.</summary>
    public static Model Model { get; } = CreateClock();

    /// <summary>x' = c, y' = x, z' = q + gt: a rate each from a parameter, from the state and from time.</summary>
    public static Model Ramp { get; } = CreateRamp();

    /// <summary>x' = c and y' = x, beside a species z whose sudden growth forces an adaptive solver to reject steps.</summary>
    public static Model Ambush { get; } = CreateAmbush();

    private static Model CreateAmbush()
    {
        var model = new ModelBuilder("ambush", "Polynomial growth beside a surge that forces rejections");
        var x = model.Variable("x", 0.1, 0.05, 0.15);
        model.Variable("y", 0.1, 0.05, 0.15);
        var z = model.Variable("z", 1, 1, 2);
        var c = model.Parameter("c", 1, 0.8, 1.3);
        var r = model.Parameter("r", 4, 3, 5);
        var onset = model.Parameter("onset", 0.4, 0.3, 0.5);
        var growth = r * z * (1 + Expression.Tanh(80 * (Expression.Time - onset)));
        return model.Build(c, x, growth) with { Span = 0.8, IsPopulation = true };
    }

    private static Model CreateClock()
    {
        var model = new ModelBuilder("clock", "Steady immigration, which counts the steps taken");
        model.Variable("y", 1, 1, 2);
        return model.Build(model.Parameter("c", 1, 0.5, 1)) with { Span = 1, IsPopulation = true };
    }

    private static Model CreateRamp()
    {
        var model = new ModelBuilder("ramp", "Steadily rising immigration, with polynomial solutions");
        var x = model.Variable("x", 1.1, 1, 2);
        model.Variable("y", 1.3, 1, 2);
        model.Variable("z", 1.7, 1, 2);
        var c = model.Parameter("c", 0.7, 0.5, 1);
        var q = model.Parameter("q", 0.3, 0.2, 0.4);
        var g = model.Parameter("g", 0.9, 0.5, 1);
        return model.Build(c, x, q + g * Expression.Time) with { Span = 1, IsPopulation = true };
    }
}

namespace PopVerify.Models;

/// <summary>Logistic growth, N' = rN(1 - N/K), from which a harvest takes the share h at an instant.</summary>
internal static class HarvestedLogistic
{
    /// <summary>The harvest comes at t = T, 2T and so on.</summary>
    public static Model Pulsed { get; } = Create(
        "pulsed-logistic",
        "Logistic growth with a harvest at regular times",
        (model, _, harvest) =>
        {
            var period = model.Parameter("T", 1.7, 1.3, 2.1);
            return harvest with { Schedule = new([period], period), FiresAtStart = true };
        });

    /// <summary>The harvest comes whenever the stock rises through H.</summary>
    public static Model AtThreshold { get; } = Create(
        "threshold-logistic",
        "Logistic growth with a harvest at a threshold",
        (model, stock, harvest) => harvest with { Trigger = stock > model.Parameter("H", 0.7, 0.6, 0.75) });

    private static Model Create(string name, string description, Func<ModelBuilder, Variable, ModelEvent, ModelEvent> timed)
    {
        var model = new ModelBuilder(name, description);
        var n = model.Variable("N", 0.3, 0.2, 0.5);
        var r = model.Parameter("r", 1, 0.8, 1.3);
        var k = model.Parameter("K", 1, 0.9, 1.2);
        var h = model.Parameter("h", 0.4, 0.3, 0.5);
        var harvest = timed(model, n, new("the harvest", [new(n.Index, (1 - h) * n)]));
        return model.Build(r * n * (1 - n / k)) with { Events = [harvest], Span = 6, IsPopulation = true };
    }
}

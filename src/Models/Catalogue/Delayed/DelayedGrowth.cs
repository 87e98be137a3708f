using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>Delay equations whose past is not constant, so that a wrong or coarse history shows.</summary>
internal static class DelayedGrowth
{
    /// <summary>Hutchinson's equation n' = n(r - n(t - tau)), after a past that oscillates.</summary>
    public static Model Model { get; } =
        CreateSingle(new("delayed-growth", "Logistic growth checked by the past, which oscillates"), lag: 1);

    /// <summary>The same with a lag far shorter than the steps that accuracy alone would allow.</summary>
    public static Model ShortLag { get; } =
        CreateSingle(new("short-lag", "The same growth with a lag shorter than a natural step"), lag: 0.01);

    /// <summary>Prey and predator with the lags 2 tau and 3 tau, each on the other species, and a seasonal term.</summary>
    public static Model TwoLags { get; } = CreateDouble();

    private static Model CreateSingle(ModelBuilder model, double lag)
    {
        var n = model.Variable("n", 0.5, 0.3, 0.7);
        var r = model.Parameter("r", 1.2, 1, 1.4);
        var tau = model.Parameter("tau", lag, Figures.Round(0.7 * lag, 2), Figures.Round(1.2 * lag, 2));
        return model.Build(n * (r - new Delayed(n.Index, tau))) with
        {
            History = [n * (1 + Sin(2 * Expression.Time) / 2)],
            Span = 4,
            IsPopulation = true,
        };
    }

    private static Model CreateDouble()
    {
        var model = new ModelBuilder("two-lags", "Seasonal prey and predator with two different lags");
        var x = model.Variable("x", 0.8, 0.6, 1.2);
        var y = model.Variable("y", 0.4, 0.2, 0.5);
        var a = model.Parameter("a", 1.2, 1, 1.4);
        var c = model.Parameter("c", 0.5, 0.4, 0.6);
        var tau = model.Parameter("tau", 0.4, 0.3, 0.5);
        var t = Expression.Time;
        return model.Build(
            x * (a + Sin(t) / 4 - x / 2 - new Delayed(y.Index, 3 * tau)),
            y * (new Delayed(x.Index, 2 * tau) - c - y / 2)) with
        {
            History = [x * Exp(t / 2), y * (1 - Sin(t) / 2)],
            Span = 4,
            IsPopulation = true,
        };
    }
}

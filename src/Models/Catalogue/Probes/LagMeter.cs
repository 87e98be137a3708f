namespace PopVerify.Models;

/// <summary>
/// A clock x that has always run, and y' = x - x(t - tau), which is tau. Any method and any interpolation are exact on it, so the
/// slope of y is the lag that a solver really uses. z' = x(t - tau) shows at which point of a step the solver looks back.
/// </summary>
internal static class LagMeter
{
    public static Model Model { get; } = Create();

    private static Model Create()
    {
        var model = new ModelBuilder("lag-meter", "A clock compared with its own past, to measure the lag");
        var (x, y, z) = (model.Variable("x", 2, 2, 3), model.Variable("y", 1, 1, 1), model.Variable("z", 1, 1, 1));
        var past = new Delayed(x.Index, model.Parameter("tau", 1, 0.7, 1.2));
        return model.Build(1, x - past, past) with { History = [x + Expression.Time, y, z], Span = 4 };
    }
}

namespace PopVerify.Models;

/// <summary>
/// Prey that adjust k times faster than their predator: x' = kx(1 - x - y), y' = y(ax - m). After a first moment the prey stay
/// near 1 - y, and the predator grows almost logistically towards 1 - m/a. The stiffness is about kx.
/// </summary>
internal static class SlowFast
{
    public static Model Model { get; } = Create();

    private static Model Create()
    {
        var model = new ModelBuilder("slow-fast", "A predator whose prey adjust a thousand times faster");
        var x = model.Variable("x", 0.5, 0.3, 0.8);
        var y = model.Variable("y", 0.1, 0.05, 0.2);
        var k = model.Parameter("k", 1000, 500, 2000);
        var a = model.Parameter("a", 1.5, 1.2, 1.8);
        var m = model.Parameter("m", 0.5, 0.4, 0.7);
        return model.Build(k * x * (1 - x - y), y * (a * x - m)) with { Span = 5, IsPopulation = true };
    }
}

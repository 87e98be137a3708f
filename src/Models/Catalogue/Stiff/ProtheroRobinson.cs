using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>
/// The test equation of Prothero and Robinson (1974), y' = g'(t) - k(y - g(t)), with g = 2 + sin(omega t). From y(0) = 2 the
/// solution is g whatever the stiffness k, so any change in a solver's error or work with k is the solver's own.
/// </summary>
internal static class ProtheroRobinson
{
    public static Model Model { get; } = Create();

    private static Model Create()
    {
        var model = new ModelBuilder("prothero-robinson", "A stiff equation with the same solution at any stiffness");
        var y = model.Variable("y", 2, 2, 2);
        var k = model.Parameter("k", 1000, 500, 2000);
        var omega = model.Parameter("omega", 1.3, 0.8, 1.6);
        var phase = omega * Expression.Time;
        return model.Build(omega * Cos(phase) - k * (y - (2 + Sin(phase)))) with { Span = 5 };
    }
}

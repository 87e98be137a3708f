using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>
/// The exactly soluble predator-prey model of Hongler and Filliger, (5)-(6), with w = v(1-v):
/// u' = u(1-u)(2v-1), v' = (1-2u)(2w + sqrt w). It conserves H = 1 / (2u(1-u)(1 + 2 sqrt w)).
/// </summary>
/// <remarks>
/// Our copy of (6) has a bracket misplaced, and its H, (9), is 0/0 on v = 1/2; these forms have neither fault.
/// The ranges keep the amplitude below 0.65, well clear of the square root's singularity.
/// </remarks>
internal static class HonglerFilliger
{
    public static Model Model { get; } =
        Create(new("hongler-filliger", "Predator and prey with exact trigonometric orbits"), _ => null);

    /// <summary>The same orbits, run through at the speed 1 + s cos(omega t).</summary>
    public static Model Seasonal { get; } = Create(
        new("seasonal-hongler-filliger", "The Hongler-Filliger orbits at a seasonal speed"),
        model => 1 + model.Parameter("s", 0.5, 0.3, 0.6) * Cos(model.Parameter("omega", 1.3, 0.9, 1.7) * Expression.Time));

    private static Model Create(ModelBuilder model, Func<ModelBuilder, Expression?> speed)
    {
        var u = model.Variable("u", 0.3, 0.27, 0.4);
        var v = model.Variable("v", 0.4, 0.3, 0.45);
        var w = v * (1 - v);
        Expression[] field = [u * (1 - u) * (2 * v - 1), (1 - 2 * u) * (2 * w + Sqrt(w))];
        return model.Build(speed(model) is { } g ? field.Select(f => g * f) : field) with
        {
            Invariants = [new("H", 1 / (2 * u * (1 - u) * (1 + 2 * Sqrt(w))))],
            Span = 7,
            IsPopulation = true,
        };
    }
}

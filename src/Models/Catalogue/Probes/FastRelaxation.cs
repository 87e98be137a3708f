using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>
/// Systems that are drawn at the rate k to a solution that does not depend on k, as in <see cref="ProtheroRobinson"/>. Each has a
/// Jacobian of another kind, so which of them a solver fails tells what is wrong with its own.
/// </summary>
internal static class FastRelaxation
{
    // The size of the intermediate in Robertson's reactions.
    private const double Trace = 1e-5;

    /// <summary>A constant Jacobian that is symmetric, and has no zeros.</summary>
    public static Model Mixing { get; } = ThreePatches(
        new("fast-mixing", "Three patches with fast migration, equal both ways"),
        (a, b, c) => [b + c - 2 * a, a + c - 2 * b, a + b - 2 * c]);

    /// <summary>A constant Jacobian that is far from its transpose.</summary>
    public static Model Cycle { get; } = ThreePatches(
        new("fast-cycle", "Three patches with fast migration one way round a ring"),
        (a, b, c) => [c / 4 - 2 * a, 2 * a - b, b - c / 4]);

    /// <summary>y' = g' - k(y^3 - g^3) with g = exp(sin(omega t)), whose Jacobian rises and falls fiftyfold.</summary>
    public static Model Crowding { get; } = CreateCrowding();

    /// <summary>x = exp(-at), an intermediate y = 1e-5 x that is removed in pairs, and a product z = 1 - x.</summary>
    public static Model Intermediate { get; } = CreateIntermediate();

    public static ImmutableArray<Model> All { get; } = [Mixing, Cycle, Crowding, Intermediate];

    // Patch i follows 2 + sin(omega t + i), and migration acts on the departures from that.
    private static Model ThreePatches(ModelBuilder model, Func<Expression, Expression, Expression, Expression[]> migration)
    {
        int[] patches = [1, 2, 3];
        var sizes = Array.ConvertAll(patches, i => model.Variable($"x{i}", 2 + Math.Sin(i), 2 + Math.Sin(i), 2 + Math.Sin(i)));
        var (k, omega) = (Rate(model), Frequency(model));
        var phases = Array.ConvertAll(patches, i => omega * Expression.Time + i);
        var departures = sizes.Zip(phases, (size, phase) => size - (2 + Sin(phase))).ToArray();
        var flows = migration(departures[0], departures[1], departures[2]);
        return model.Build(phases.Zip(flows, (phase, flow) => omega * Cos(phase) + k * flow)) with { Span = 5 };
    }

    private static Model CreateCrowding()
    {
        var model = new ModelBuilder("fast-crowding", "A population held to its seasons by varying crowding");
        var y = model.Variable("y", 1, 1, 1);
        var (k, omega) = (Rate(model), Frequency(model));
        var g = Exp(Sin(omega * Expression.Time));
        return model.Build(omega * Cos(omega * Expression.Time) * g - k * (y * y * y - g * g * g)) with { Span = 5 };
    }

    private static Model CreateIntermediate()
    {
        var model = new ModelBuilder("fast-intermediate", "A slow decay by way of a rare, short-lived intermediate");
        var (x, y, z) = (model.Variable("x", 1, 1, 1), model.Variable("y", Trace, Trace, Trace), model.Variable("z", 0, 0, 0));
        var (k, a) = (Rate(model), model.Parameter("a", 0.4, 0.3, 0.5));
        return model.Build(-a * x, k * (Trace * x * x - y * y / Trace) - a * y, a * x + k * (1 - x - z)) with { Span = 5 };
    }

    private static Parameter Rate(ModelBuilder model) => model.Parameter("k", 1, 1, 1);

    private static Parameter Frequency(ModelBuilder model) => model.Parameter("omega", 1.3, 1.1, 1.6);
}

using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>The nonlinear oscillator from which Hongler and Filliger build their model. Its solutions change sign.</summary>
internal static class Oscillator
{
    /// <summary>(10)-(11): x' = y, y' = -(1-y^2) x/(1+x^2), for |y| &lt; 1.</summary>
    public static Model Model { get; } = CreatePlain();

    /// <summary>(15)-(16), with y = tanh z: x' = tanh z, z' = -x/(1+x^2).</summary>
    public static Model Canonical { get; } = CreateCanonical();

    private static Model CreatePlain()
    {
        var model = new ModelBuilder("oscillator", "A nonlinear oscillator whose solution is a sine");
        var x = model.Variable("x", 0.5, 0.3, 0.8);
        var y = model.Variable("y", 0.3, -0.4, 0.4);
        return model.Build(y, -(1 - y * y) * x / (1 + x * x)) with
        {
            Invariants = [new("H", (1 + x * x) / (1 - y * y))],
            Span = 7,
        };
    }

    private static Model CreateCanonical()
    {
        var model = new ModelBuilder("canonical-oscillator", "The same oscillator in Hamiltonian form");
        var x = model.Variable("x", 0.5, 0.3, 0.8);
        var z = model.Variable("z", 0.3, -0.4, 0.4);
        return model.Build(Tanh(z), -x / (1 + x * x)) with
        {
            Invariants = [new("H", Log(Cosh(z)) + Log(1 + x * x) / 2)],
            Span = 7,
        };
    }
}

using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>
/// Two of <see cref="Oscillator.Canonical"/> joined by a spring, with the positions first and then the momenta. In the plane a
/// step is symplectic if it keeps areas; here it must do more.
/// </summary>
internal static class CoupledOscillators
{
    public static Model Model { get; } = Create();

    private static Model Create()
    {
        var model = new ModelBuilder("coupled-oscillators", "Two oscillators in Hamiltonian form, joined by a spring");
        var (x1, x2) = (model.Variable("x1", 0.5, 0.3, 0.8), model.Variable("x2", -0.3, -0.5, -0.1));
        var (z1, z2) = (model.Variable("z1", 0.3, -0.4, 0.4), model.Variable("z2", 0.1, -0.4, 0.4));
        var pull = model.Parameter("c", 0.3, 0.2, 0.4) * (x2 - x1);
        return model.Build(Tanh(z1), Tanh(z2), pull - x1 / (1 + x1 * x1), -pull - x2 / (1 + x2 * x2)) with { Span = 7 };
    }
}

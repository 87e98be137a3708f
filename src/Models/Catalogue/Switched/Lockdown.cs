namespace PopVerify.Models;

/// <summary>
/// Kermack and McKendrick's epidemic in shares of the population, S' = -bSI, I' = bSI - gamma I, R' = gamma I. The contact rate b
/// is beta until t = T, and q times that afterwards.
/// </summary>
internal static class Lockdown
{
    public static Model Model { get; } = Create();

    private static Model Create()
    {
        var model = new ModelBuilder("sir-lockdown", "An epidemic whose contact rate drops at a lockdown");
        var s = model.Variable("S", 0.95, 0.9, 0.97);
        var i = model.Variable("I", 0.03, 0.02, 0.05);
        var r = model.Variable("R", 0.02, 0.01, 0.05);
        var beta = model.Parameter("beta", 1.6, 1.3, 1.9);
        var gamma = model.Parameter("gamma", 0.5, 0.4, 0.6);
        var q = model.Parameter("q", 0.3, 0.2, 0.4);
        var contacts = Switches.If(Expression.Time < model.Parameter("T", 2.3, 1.8, 2.8), beta, q * beta);
        var infections = contacts * s * i;
        return model.Build(-infections, infections - gamma * i, gamma * i) with
        {
            Definitions = [new("contacts", contacts), new("infections", infections)],
            Invariants = [new("total", s + i + r)],
            Span = 6,
            IsPopulation = true,
        };
    }
}

namespace PopVerify.Solvers;

/// <summary>
/// The explicit first-order schemes of Bhowmik (2009), sections 2.1 to 2.3, for the food chain
/// x' = x(A - By), y' = y(-C + Dx - Ez), z' = z(-F + Gy). Each multiplies a species by a ratio of positive terms.
/// </summary>
internal sealed class BhowmikScheme : NonstandardScheme
{
    private const string FoodChain = "food-chain", LotkaVolterra = "lotka-volterra";

    private readonly string model;
    private readonly Denominator denominator;
    private readonly Update update;

    private BhowmikScheme(string name, string model, Denominator denominator, Update update)
        : base(name, SolverClaims.FixedStep(order: 1) with
        {
            Positive = denominator.IsPositive,
            Models = [model],

            // Each of two species is multiplied by a function of the other. In logarithms those are shears, which keep areas.
            Symplectic = model == LotkaVolterra,
        }) =>
        (this.model, this.denominator, this.update) = (model, denominator, update);

    private delegate (double X, double Y, double Z) Update(Rates k, double x, double y, double z);

    public static BhowmikScheme First(Denominator f) =>
        new($"bhowmik-1{f.Suffix}", FoodChain, f, (k, x, y, z) => Case1(k, Prey(k, x, y), x, y, z));

    public static BhowmikScheme Second(Denominator f) => new($"bhowmik-2{f.Suffix}", FoodChain, f, Case2);

    public static BhowmikScheme Third(Denominator f) => new($"bhowmik-3{f.Suffix}", FoodChain, f, Case3);

    /// <summary>Mickens (2003): the third scheme without the top predator.</summary>
    public static BhowmikScheme Mickens(Denominator f) => new($"mickens{f.Suffix}", LotkaVolterra, f, Case3);

    /// <summary>
    /// The first scheme with the prey's update as our copy prints it, X = x(1 + Af)/(1 + 2f(A + By)). That does not follow
    /// from the paper's own difference equation and does not converge, so this solver is a known failure.
    /// </summary>
    public static BhowmikScheme FirstAsPrinted(Denominator f) => new(
        $"bhowmik-1-printed{f.Suffix}",
        FoodChain,
        f,
        (k, x, y, z) => Case1(k, x * (1 + k.A) / (1 + 2 * (k.A + k.B * y)), x, y, z));

    protected override Advance Prepare(SolveRequest request, double h)
    {
        var size = model == FoodChain ? 3 : 2;
        if (request.Model != model || request.Initial.Length != size || request.Parameters.Count != 3 * size - 2)
        {
            throw new NotSupportedException($"{Name} solves only the built-in model {model}.");
        }

        var f = denominator.Of(h);
        double Scaled(int index) => f * request.Parameters.ElementAtOrDefault(index);
        var rates = new Rates(Scaled(0), Scaled(1), Scaled(2), Scaled(3), Scaled(4), Scaled(5), Scaled(6));
        return size == 3
            ? (_, state) => (state[0], state[1], state[2]) = update(rates, state[0], state[1], state[2])
            : (t, state) => (state[0], state[1], _) = update(rates, state[0], state[1], 0);
    }

    private static double Prey(Rates k, double x, double y) => x * (1 + 2 * k.A) / (1 + k.A + k.B * y);

    private static (double, double, double) Case1(Rates k, double newX, double x, double y, double z)
    {
        var newY = y * (1 + k.C + 2 * k.D * newX + k.E * z) / (1 + 2 * k.C + k.D * x + 2 * k.E * z);
        return (newX, newY, z * (1 + k.F + 2 * k.G * newY) / (1 + 2 * k.F + k.G * y));
    }

    private static (double, double, double) Case2(Rates k, double x, double y, double z)
    {
        var newX = Prey(k, x, y);
        var newY = y * (1 + 2 * k.D * newX + k.E * z) / (1 + k.C + k.D * x + 2 * k.E * z);
        return (newX, newY, z * (1 + 2 * k.G * newY) / (1 + k.F + k.G * y));
    }

    private static (double, double, double) Case3(Rates k, double x, double y, double z)
    {
        var newX = Prey(k, x, y);
        var newY = y * (1 + 2 * k.D * newX) / (1 + k.C + k.D * newX + k.E * z);
        return (newX, newY, z * (1 + 2 * k.G * newY) / (1 + k.F + k.G * newY));
    }

    /// <summary>The paper's constants, each multiplied by the denominator function.</summary>
    private sealed record Rates(double A, double B, double C, double D, double E, double F, double G);
}

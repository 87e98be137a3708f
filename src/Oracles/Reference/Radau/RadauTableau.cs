namespace PopVerify.Oracles;

/// <summary>
/// Radau IIA collocation with 16 stages, computed from the Legendre polynomials (Hairer and Wanner, Solving Ordinary Differential
/// Equations II, section IV.5). A step runs from 0 to 1, and P stands for the polynomials shifted to that interval.
/// </summary>
internal static class RadauTableau
{
    public const int StageCount = 16;

    /// <summary>The zeros of P(16) - P(15), in rising order. The last is 1.</summary>
    public static DoubleDouble[] Nodes { get; } = FindNodes();

    /// <summary>P(k) at each node, by node and then by k.</summary>
    public static DoubleDouble[][] Legendre { get; } = Array.ConvertAll(Nodes, LegendreAt);

    public static DoubleDouble[] Weights { get; } =
        Tabulate(i => Nodes[i] / (StageCount * StageCount * Legendre[i][StageCount - 1] * Legendre[i][StageCount - 1]));

    /// <summary>
    /// Turns the values at the nodes of a polynomial that is zero at 0 into its slopes there. It is the inverse of A.
    /// </summary>
    public static DoubleDouble[][] Differentiation { get; } = Differentiate();

    /// <summary>Turns the same values into the coefficients of the polynomial's derivative in P(0) to P(15).</summary>
    public static DoubleDouble[][] ToLegendre { get; } = Tabulate(k => Tabulate(j =>
        (2 * k + 1) * Sum(i => Weights[i] * Legendre[i][k] * Differentiation[i][j])));

    /// <summary>
    /// Turns those coefficients into the derivative's coefficients of x^0 to x^15. Its entries are whole numbers.
    /// </summary>
    public static DoubleDouble[][] ToPowers { get; } = Tabulate(m => Tabulate(k =>
        (DoubleDouble)(((k + m) % 2 == 0 ? 1 : -1) * Binomial(k, m) * Binomial(k + m, m))));

    public static T[] Tabulate<T>(Func<int, T> entry)
    {
        var entries = new T[StageCount];
        for (var i = 0; i < StageCount; i++)
        {
            entries[i] = entry(i);
        }

        return entries;
    }

    private static DoubleDouble Sum(Func<int, DoubleDouble> term)
    {
        DoubleDouble sum = 0;
        for (var i = 0; i < StageCount; i++)
        {
            sum += term(i);
        }

        return sum;
    }

    private static double Binomial(int n, int k) => k == 0 ? 1 : Binomial(n - 1, k - 1) * n / k;

    private static DoubleDouble[] LegendreAt(DoubleDouble x)
    {
        var values = new DoubleDouble[StageCount + 1];
        (values[0], values[1]) = (1, 2 * x - 1);
        for (var k = 1; k < StageCount; k++)
        {
            values[k + 1] = ((2 * k + 1) * values[1] * values[k] - k * values[k - 1]) / (k + 1);
        }

        return values;
    }

    private static DoubleDouble[] FindNodes() => Tabulate(i =>
    {
        // Newton's method from the Chebyshev-Radau points, by the identity (P(s) - P(s - 1))' = s (P(s) + P(s - 1)) / x.
        const int Iterations = 7;
        DoubleDouble x = (1 + Math.Cos(2 * Math.PI * (StageCount - 1 - i) / (2 * StageCount - 1))) / 2;
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var p = LegendreAt(x);
            x -= x * (p[StageCount] - p[StageCount - 1]) / (StageCount * (p[StageCount] + p[StageCount - 1]));
        }

        return x;
    });

    /// <summary>The derivatives of the Lagrange polynomials through 0 and the nodes.</summary>
    private static DoubleDouble[][] Differentiate()
    {
        var products = Tabulate(i =>
        {
            var product = Nodes[i];
            for (var j = 0; j < StageCount; j++)
            {
                product *= i == j ? 1 : Nodes[i] - Nodes[j];
            }

            return product;
        });
        return Tabulate(i => Tabulate(j => i == j
            ? Sum(k => 1 / (k == i ? Nodes[i] : Nodes[i] - Nodes[k]))
            : products[i] / (products[j] * (Nodes[i] - Nodes[j]))));
    }
}

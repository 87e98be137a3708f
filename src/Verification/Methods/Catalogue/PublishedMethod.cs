using System.Globalization;
using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>An explicit Runge-Kutta method as it was published, with its error estimate if it has one.</summary>
/// <param name="Name">What a sentence calls it: "Cash-Karp has 44275/110592".</param>
/// <param name="Order">The order of the tableau's weights.</param>
/// <param name="Tableau">All its stages, even a last one that only evaluates the result.</param>
internal sealed record PublishedMethod(string Name, int Order, ButcherTableau Tableau)
{
    // Hairer, Norsett and Wanner's DOP853 divides its estimate by the root sum of squares of it and this share of a coarser one.
    private const double CoarseShare = 0.1;

    /// <summary>What it is called when its weights of the higher order give the result: "Cash-Karp 5(4)".</summary>
    public string Title { get; init; } = Name;

    /// <summary>Whether it was designed as a pair, so that either set of weights may give the result.</summary>
    public bool IsPair { get; init; }

    /// <summary>The weights of a second result, of lower order. The difference of the two estimates the error.</summary>
    public double[]? EmbeddedWeights { get; init; }

    public int EmbeddedOrder { get; init; }

    /// <summary>The weights of a third result, which only Dormand-Prince 8(5,3) has.</summary>
    public double[]? CoarseWeights { get; init; }

    /// <summary>A method from text. Spaces part the numbers, and semicolons the rows of A, from the second row on.</summary>
    public static PublishedMethod Method(string name, int order, string a, string b, int lowerOrder = 0, string? lower = null)
    {
        double[][] rows = [[], .. a.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(Numbers)];
        return new(name, order, new([.. rows.Select(Fractions.Sum)], rows, Numbers(b)))
        {
            EmbeddedOrder = lowerOrder,
            EmbeddedWeights = lower is null ? null : Numbers(lower),
        };
    }

    public static PublishedMethod Pair(string name, int order, string a, string b, int lowerOrder, string lower) =>
        Method(name, order, a, b, lowerOrder, lower) with { IsPair = true, Title = $"{name} {order}({lowerOrder})" };

    public static double[] Numbers(string text) =>
    [
        .. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(number => number.Split('/')
            .Select(part => double.Parse(part, CultureInfo.InvariantCulture))
            .Aggregate((numerator, denominator) => numerator / denominator)),
    ];

    /// <summary>The published estimate of one step's error on a single equation, and the step's result.</summary>
    public (double Error, double Result) Estimate(Problem problem, double t, double y, double h)
    {
        List<double> slopes = [];
        double Change(IEnumerable<double> weights) => h * weights.Zip(slopes, (weight, slope) => weight * slope).Sum();
        double Difference(double[] weights) => Math.Abs(Change(Tableau.B.Zip(weights, (high, low) => high - low)));
        foreach (var (c, row) in Tableau.C.Zip(Tableau.A))
        {
            slopes.Add(problem.Model.Field.Equations[0].Evaluate(t + c * h, [y + Change(row)], problem.Parameters.AsSpan()));
        }

        var error = Difference(EmbeddedWeights ?? throw new InvalidOperationException($"{Title} has no estimate."));
        if (CoarseWeights is not null && error > 0)
        {
            error *= error / double.Hypot(error, CoarseShare * Difference(CoarseWeights));
        }

        return (error, y + Change(Tableau.B));
    }
}

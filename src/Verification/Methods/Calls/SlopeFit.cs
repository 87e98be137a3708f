namespace PopVerify.Verification;

/// <summary>The weights with which slopes lead from one state to another, by least squares.</summary>
/// <param name="Values">A weight for each slope.</param>
/// <param name="Uncertainties">How far each may be from the weight that the solver used.</param>
internal sealed record SlopeFit(double[] Values, double[] Uncertainties)
{
    // A catalogue holds thousands of coefficients, and none of them may seem wrong by chance.
    private const double StandardErrors = 6;

    // The solver rounds each coefficient, its product with the step, and the step itself.
    private const double Roundings = 4;

    // A weight that is uncertain by this share of the largest belongs to a slope that the others can imitate.
    private const double Undetermined = 1e-2;

    /// <summary>Null if no combination of the slopes leads there, or if more than one does.</summary>
    public static SlopeFit? Of(double[] from, double[] to, IReadOnlyList<double[]> slopes, CallLog log)
    {
        var factors = new GramSchmidt(slopes);
        double[] Left(double[] weights) =>
            [.. States.Advance(from, 1, weights, slopes).Zip(to, (reached, wanted) => wanted - reached)];
        var weights = new double[slopes.Count];

        // The second pass removes the round-off of the factorisation itself.
        for (var pass = 0; pass < 2; pass++)
        {
            weights = [.. weights.Zip(factors.Solve(Left(weights)), (weight, change) => weight + change)];
        }

        var scatter = Math.Sqrt(Left(weights).Sum(left => left * left) / (from.Length - slopes.Count));
        var size = States.Size(from) + slopes.Select((slope, j) => Math.Abs(weights[j]) * States.Size(slope)).Sum();
        if (!(scatter <= log.RoundOff * size))
        {
            return null;
        }

        // The scatter is zero where a stage is one slope times a power of two, and our own sums are not that exact.
        var least = log.Epsilon * States.Size(weights) / 2;
        double[] uncertainties =
        [
            .. factors.Sensitivities().Zip(weights, (sensitivity, weight) =>
                Math.Max(StandardErrors * scatter * sensitivity, least) + Roundings * log.Epsilon * Math.Abs(weight)),
        ];
        return States.Size(uncertainties) <= Undetermined * States.Size(weights) ? new(weights, uncertainties) : null;
    }

    /// <summary>The same weights as shares of a step, which may itself be uncertain by a share of its length.</summary>
    public SlopeFit Per(double step, double doubt = 0) => new(
        Array.ConvertAll(Values, value => value / step),
        [.. Uncertainties.Zip(Values, (uncertainty, value) => (uncertainty + doubt * Math.Abs(value)) / step)]);
}

namespace PopVerify.Oracles;

/// <summary>The solution over one step. Places are distances from the start, positive in either direction of time.</summary>
/// <param name="From">Where the step begins.</param>
/// <param name="To">Where it ends.</param>
/// <param name="Unit">The distance, a power of two, at which the polynomials' argument is 1.</param>
/// <param name="Terms">How many coefficients each variable has.</param>
/// <param name="Coefficients">Those of the first variable, then those of the second, and so on.</param>
internal sealed record Segment(DoubleDouble From, DoubleDouble To, double Unit, int Terms, DoubleDouble[] Coefficients)
{
    /// <summary>How many events were executed before it.</summary>
    public int Events { get; init; }

    /// <summary>For a step of the implicit integrator, the error that it may leave in each variable. Otherwise null.</summary>
    public double[]? ImplicitErrors { get; init; }

    public double Length => (To - From).Hi;

    /// <summary>The position of the last segment that begins at or before <paramref name="place"/>, or else 0.</summary>
    public static int Find(List<Segment> segments, DoubleDouble place)
    {
        var (low, high) = (0, segments.Count - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = segments[middle].From <= place ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    public ReadOnlySpan<DoubleDouble> Series(int variable) => Coefficients.AsSpan(variable * Terms, Terms);

    public DoubleDouble Argument(DoubleDouble place) => (place - From).Scaled(1 / Unit);

    public DoubleDouble Value(int variable, DoubleDouble place) => Polynomial.Value(Series(variable), Argument(place));

    /// <summary>A bound on a variable over the step, to which the step's errors are proportional.</summary>
    public double Magnitude(int variable) => Polynomial.Magnitude(Series(variable), Argument(To).Hi);
}

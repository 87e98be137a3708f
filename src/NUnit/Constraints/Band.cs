using PopVerify.Verification;

namespace PopVerify.Testing;

/// <summary>A quantity that can be read from a row, and the limits that an oracle sets it at each time.</summary>
/// <param name="Name">The quantity: a variable, an invariant, or what an envelope bounds.</param>
/// <param name="Read">Its value at a time and a state.</param>
/// <param name="Lower">Its least value in each row; minus infinity where there is none.</param>
/// <param name="Upper">Its greatest. Where the oracle knows the value itself, the two are equal.</param>
/// <param name="Size">What a relative tolerance is a share of. It is positive.</param>
internal sealed record Band(
    string Name, Func<double, double[], double> Read, ImmutableArray<double> Lower, ImmutableArray<double> Upper, double Size)
{
    /// <summary>The band of one variable.</summary>
    public static Band Of(Problem problem, int variable, IEnumerable<double> lower, IEnumerable<double> upper)
    {
        ImmutableArray<double> low = [.. lower], high = [.. upper];
        var size = low.Concat(high).Append(problem.Initial[variable]).Where(double.IsFinite).Max(Math.Abs);
        return new(problem.Model.Variables[variable], (_, state) => state[variable], low, high, size > 0 ? size : 1);
    }

    /// <summary>The rows in which the quantity is not finite, or lies farther outside than the allowance.</summary>
    public IEnumerable<Breach> Breaches(Models.Trajectory rows, double allowance)
    {
        ImmutableArray<double> values = [.. rows.Times.Zip(rows.Rows, Read)];
        return values.Select((_, row) => new Breach(this, rows.Times, values, row, allowance))
            .Where(breach => breach.Excess > allowance);
    }

    /// <summary>One row of a solver's values for the band's quantity.</summary>
    internal sealed record Breach(
        Band Band, ImmutableArray<double> Times, ImmutableArray<double> Values, int Row, double Allowance)
    {
        public double Excess => Outside(Row);

        public string Description
        {
            get
            {
                var (value, lower, upper) = (Values[Row], Band.Lower[Row], Band.Upper[Row]);
                var place = $"at t = {Figures.Brief(Times[Row], 6)} (row {Row}), {Band.Name} is {Figures.Exact(value)}";
                var limit = lower == upper ? $"and should be {Figures.Exact(lower)}"
                    : value < lower ? $"and should be at least {Figures.Exact(lower)}"
                    : $"and should be at most {Figures.Exact(upper)}";
                return double.IsFinite(value)
                    ? $"{place} {limit}: off by {Figures.Brief(Excess)}, where {Figures.Brief(Allowance)} is allowed"
                    : place;
            }
        }

        /// <summary>An error is plotted by itself, since beside the values it would be too small to see.</summary>
        public Chart Chart => Band.Lower.SequenceEqual(Band.Upper)
            ? new($"The error of {Band.Name}", new("t"), new($"error of {Band.Name}", Logarithmic: true),
            [
                Series.Of("solver", SeriesStyle.Measurements, Times, Times.Select((_, row) => Outside(row))),
                Series.Of("allowed", SeriesStyle.Guide, Times, Times.Select(_ => Allowance)),
            ])
            : new($"{Band.Name} and its bounds", new("t"), new(Band.Name),
            [
                Series.Of("solver", SeriesStyle.Measurements, Times, Values),
                Series.Of("upper bound", SeriesStyle.Guide, Times, Band.Upper),
                Series.Of("lower bound", SeriesStyle.Guide, Times, Band.Lower),
            ]);

        private double Outside(int row) => double.IsFinite(Values[row])
            ? Math.Max(Band.Lower[row] - Values[row], Values[row] - Band.Upper[row])
            : double.PositiveInfinity;
    }
}

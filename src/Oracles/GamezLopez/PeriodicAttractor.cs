using MathNet.Numerics.RootFinding;

namespace PopVerify.Oracles;

/// <summary>
/// The periodic solution that attracts every positive solution of x' = x F(t, x): Gamez and Lopez (2002), Theorem 2.1.
/// It is positive when F(t, 0) has a positive mean, and zero otherwise.
/// </summary>
/// <remarks>
/// With w = ln x the equation is w' = F(t, exp w). It is solved as a boundary problem on a periodic grid, so there is no
/// transient to wait for. The grid is doubled until two agree: to eleven digits when F is smooth, and to at least five.
/// </remarks>
internal static class PeriodicAttractor
{
    private const int FirstGrid = 64, LastGrid = 8192, MostIterations = 80;
    private const double Agreement = 1e-11, LeastAgreement = 1e-5;

    // A mean rate this small beside its seasonal swing cannot be told from zero on a grid.
    private const double NoGrowth = 1e-9;

    // No population is larger, and its square does not overflow.
    private const double Largest = 1e150;

    // Newton's method needs only a rough slope, and a wide difference keeps it clear of round-off near extinction.
    private const double SlopeStep = 1e-3;

    // The integral over one step of the polynomial through the eight nearest points, in units of the step.
    private static readonly double[] Quadrature =
        [.. new[] { -191, 1879, -9531, 68323, 68323, -9531, 1879, -191 }.Select(w => w / 120960.0)];

    /// <summary>For a rate that is known to be periodic and decreasing. Null when no size makes its mean negative.</summary>
    /// <param name="rateAt">For a time, the rate as a function of the population.</param>
    /// <param name="period">Its period; 0 when it does not depend on time.</param>
    public static PeriodicFunction? Find(Func<double, Func<double, double>> rateAt, double period)
    {
        PeriodicFunction? coarse = null;
        for (var count = period > 0 ? FirstGrid : 1; count <= LastGrid; count *= 2)
        {
            Func<double, double>[] rates = [.. Enumerable.Range(0, count).Select(k => rateAt(period * k / count))];
            var guess = coarse is { Maximum: > 0 } ? coarse : Balance(rates);
            if (guess is null || period == 0)
            {
                return guess;
            }

            var fine = guess.Maximum == 0 ? guess : Refine(rates, period, guess);
            if (fine is not null && coarse?.DistanceTo(fine) <= (count < LastGrid ? Agreement : LeastAgreement) * fine.Maximum)
            {
                return fine;
            }

            coarse = fine;
        }

        throw new OracleRefusal($"The periodic attractor changes too sharply to be resolved by {LastGrid} points a period.");
    }

    // The constant at which the mean rate is zero.
    private static PeriodicFunction? Balance(Func<double, double>[] rates)
    {
        double Mean(double x) => rates.Average(rate => rate(x)) is var mean && !double.IsNaN(mean)
            ? mean
            : throw new OracleRefusal("A per-capita rate is not defined for every size of the population.");

        var whenRare = Mean(0);
        if (whenRare <= NoGrowth * rates.Max(rate => Math.Abs(rate(0))))
        {
            return PeriodicFunction.Zero;
        }

        var high = 1.0;
        for (; Mean(high) >= 0; high *= 2)
        {
            if (high > Largest)
            {
                return null;
            }
        }

        while (Mean(high / 2) < 0)
        {
            high /= 2;
        }

        // It reports failure only when it has run out of doubles between its ends, and then the root is as good as can be.
        Brent.TryFindRoot(share => Mean(share * high) / whenRare, 0.5, 1, 1e-16, 200, out var root);
        return PeriodicFunction.Constant(root * high);
    }

    // Newton's method, with the trapezoidal rule standing in for the quadrature in the Jacobian. Null if the grid is too coarse.
    private static PeriodicFunction? Refine(Func<double, double>[] rates, double period, PeriodicFunction guess)
    {
        var (count, h) = (rates.Length, period / rates.Length);
        double[] w = [.. rates.Select((_, k) => guess.LogarithmAt(k * h))];
        var (growth, halfSlope) = (new double[count], new double[count]);
        var previous = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            for (var k = 0; k < count; k++)
            {
                growth[k] = h * rates[k](Math.Exp(w[k]));
                halfSlope[k] = (h * rates[k](Math.Exp(w[k] + SlopeStep)) - growth[k]) / SlopeStep / 2;
            }

            var correction = Correction(w, growth, halfSlope);
            var size = correction.Max(Math.Abs);
            for (var k = 0; k < count; k++)
            {
                // Far from the solution a full step would overflow the exponential.
                w[k] += Math.Asinh(correction[k]);
            }

            if (size < Agreement / 100 || (size < LeastAgreement / 10 && size >= previous))
            {
                return new(period, w);
            }

            previous = size;
        }

        return null;
    }

    // Solves (1 - s[k+1]) d[k+1] = (1 + s[k]) d[k] + defect[k] around the period, as d[k] = forced[k] + free[k] d[0].
    private static double[] Correction(double[] w, double[] growth, double[] s)
    {
        var count = w.Length;
        var (forced, free) = (new double[count + 1], new double[count + 1]);
        free[0] = 1;
        for (var k = 0; k < count; k++)
        {
            var next = (k + 1) % count;
            var defect = w[k] - w[next];
            for (var j = 0; j < Quadrature.Length; j++)
            {
                defect += Quadrature[j] * growth[(next + j - Quadrature.Length / 2 + count) % count];
            }

            forced[k + 1] = ((1 + s[k]) * forced[k] + defect) / (1 - s[next]);
            free[k + 1] = (1 + s[k]) * free[k] / (1 - s[next]);
        }

        var first = forced[count] / (1 - free[count]);
        return [.. w.Select((_, k) => forced[k] + free[k] * first)];
    }
}

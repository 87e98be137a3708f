using System.Numerics;
using MathNet.Numerics;

namespace PopVerify.Verification;

/// <summary>The values of z = h lambda for which a step does not magnify the solution of y' = lambda y.</summary>
/// <remarks>A step multiplies that solution by a polynomial R(z), so the region's edge is where |R(z)| = 1.</remarks>
internal sealed class StabilityRegion
{
    // The distance between points of the edge. Regions are 2 to 20 wide.
    private const double Spacing = 0.05;
    private const int MostPoints = 4000, NewtonIterations = 4;
    private const int PlottedDigits = 4;

    private readonly Polynomial growth;

    public StabilityRegion(ButcherTableau tableau)
    {
        List<double> coefficients = [1];
        double[] power = [.. tableau.B.Select(_ => 1.0)];
        while (coefficients.Count <= tableau.Stages)
        {
            coefficients.Add(tableau.B.Zip(power, (b, p) => b * p).Sum());
            power = [.. tableau.A.Select(row => row.Zip(power, (a, p) => a * p).Sum())];
        }

        growth = new(coefficients);
    }

    /// <summary>How far the region reaches along the negative real axis, to a thousandth.</summary>
    public double RealLimit()
    {
        // No consistent method of s stages reaches beyond 2 s^2, which Chebyshev's polynomial does.
        const double Resolution = 1e-3;
        var most = (int)(2 * growth.Degree * growth.Degree / Resolution);
        return Resolution * Enumerable.Range(1, most).TakeWhile(k => Math.Abs(growth.Evaluate(-k * Resolution)) <= 1).Count();
    }

    /// <summary>The edge of the part that touches the origin. Methods of high order have small islands as well.</summary>
    public List<Complex> Edge()
    {
        var derivative = growth.Differentiate();
        List<Complex> edge = [Complex.Zero];
        for (var (z, angle) = (Complex.Zero, 0.0); edge.Count < MostPoints && Complex.IsFinite(z);)
        {
            // Where R is flat, a small turn of its argument is a long way along the edge.
            angle += Spacing * Math.Clamp(derivative.Evaluate(z).Magnitude, Spacing, 1 / Spacing);
            for (var iteration = 0; iteration < NewtonIterations; iteration++)
            {
                z -= (growth.Evaluate(z) - Complex.FromPolarCoordinates(1, angle)) / derivative.Evaluate(z);
            }

            edge.Add(z);
            if (angle > Math.PI && z.Magnitude < Spacing)
            {
                edge.Add(Complex.Zero);
                break;
            }
        }

        return edge.FindAll(Complex.IsFinite);
    }

    public Chart Chart()
    {
        var edge = Edge();
        IEnumerable<double> Rounded(Func<Complex, double> part) => edge.Select(z => Math.Round(part(z), PlottedDigits));
        return new(
            "Stability region",
            new("real part of step times eigenvalue"),
            new("imaginary part"),
            [Series.Of("stable inside this curve", SeriesStyle.Line, Rounded(z => z.Real), Rounded(z => z.Imaginary))]);
    }
}

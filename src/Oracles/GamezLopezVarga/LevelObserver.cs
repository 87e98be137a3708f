using System.Numerics;
using MathNet.Numerics;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The observer of one level, Gamez, Lopez and Varga (3.5): z_i' = z_i f_i + k_i (h(x) - h(z)), where x follows the level's
/// own equations and only h(x) is seen. Near the level's equilibrium z - x decays by the eigenvalues of A - KC.
/// </summary>
/// <remarks>Our copy of (3.5) has f_1 in both lines; the second needs f_2, as in (3.9).</remarks>
internal sealed class LevelObserver
{
    // Two growth rates that differ by less are one rate, computed twice.
    private const double SameRate = 1e-12;

    private static readonly string[] Names = ["x1", "x2", "z1", "z2"];

    private readonly Competitors competitors;
    private readonly Observation observation;
    private readonly ImmutableArray<double> gains;
    private readonly ImmutableArray<double> growth;

    /// <exception cref="OracleRefusal">A gain is not positive, or the observation does not increase in both species.</exception>
    public LevelObserver(Competitors competitors, int level, Observation observation, double k1, double k2)
    {
        if (!(k1 > 0 && k2 > 0))
        {
            throw new OracleRefusal("An observer's gains must both be positive.");
        }

        (this.competitors, this.observation, gains, growth) =
            (competitors, observation, [k1, k2], competitors.LevelGrowth(level));
        (Level, Equilibrium) = (level, competitors.LevelEquilibrium(level));

        // A is diagonal, with -r_i for each logistic equation.
        var (c, r1, r2) = (observation.GradientAt(Equilibrium), growth[0], growth[1]);
        Polynomial = (r1 + r2 + k1 * c[0] + k2 * c[1], r1 * r2 + r1 * k2 * c[1] + r2 * k1 * c[0]);
    }

    public int Level { get; }

    public ImmutableArray<double> Equilibrium { get; }

    /// <summary>The characteristic polynomial of A - KC is lambda^2 + A1 lambda + A2.</summary>
    public (double A1, double A2) Polynomial { get; }

    public bool SatisfiesRouthHurwitz => Polynomial is ( > 0, > 0);

    /// <summary>
    /// The rank of [C; CA], whose determinant is c1 c2 (r1 - r2). Rank 2 is sufficient for an observer, not needed.
    /// </summary>
    public int Rank => Math.Abs(growth[0] - growth[1]) > SameRate * growth[0] ? 2 : 1;

    /// <summary>The eigenvalues of A - KC, the slower first. With positive gains they are real.</summary>
    public ImmutableArray<double> Eigenvalues
    {
        get
        {
            (Complex first, Complex second) = FindRoots.Quadratic(Polynomial.A2, Polynomial.A1, 1);
            return [Math.Max(first.Real, second.Real), Math.Min(first.Real, second.Real)];
        }
    }

    /// <summary>Near the equilibrium, the error of the estimate falls at least as fast as exp(-Rate t).</summary>
    public double Rate => -Eigenvalues[0];

    /// <summary>The level and its observer as one problem, with the variables x1, x2, z1, z2.</summary>
    public Problem ToProblem(IReadOnlyList<double> plantStart, IReadOnlyList<double> observerStart, IEnumerable<double> times) =>
        Build([.. plantStart, .. observerStart], Logistic).At(times);

    /// <summary>The same problem with the second line that our copy of (3.5) prints.</summary>
    public Problem AsPrinted(IReadOnlyList<double> plantStart, IReadOnlyList<double> observerStart, IEnumerable<double> times)
    {
        var atFrozen = competitors.A(0) - competitors.B(0, 0) * competitors.LevelEquilibrium(Level - 1)[0];
        Expression Misprinted(Expression z, int i) => i == 0 ? Logistic(z, i) : z * (atFrozen - competitors.B(0, 1) * z);
        return Build([.. plantStart, .. observerStart], Misprinted).At(times);
    }

    /// <summary>The level's state x and its estimate z, which is the paper's U^N.</summary>
    /// <remarks>
    /// The estimates of successive levels keep <see cref="OddEvenOrder"/> from equal starts, and otherwise only in the long run.
    /// </remarks>
    /// <exception cref="OracleRefusal">The estimate blows up, as it can from a distant start: the observer is local.</exception>
    public (Trajectory Plant, Trajectory Estimate) Run(
        IReadOnlyList<double> plantStart, IReadOnlyList<double> observerStart, IEnumerable<double> times)
    {
        var problem = ToProblem(plantStart, observerStart, times);
        var rows = Truth.Solve(problem).Sample(problem.Times).Rows;
        return (new(problem.Times, [.. rows.Select(row => row[..2])]), new(problem.Times, [.. rows.Select(row => row[2..])]));
    }

    private Expression Logistic(Expression species, int i) => species * (growth[i] - competitors.B(i, i) * species);

    private Model Build(double[] start, Func<Expression, int, Expression> copy)
    {
        if (!start.All(value => value > 0))
        {
            throw new OracleRefusal("The species and their estimates must start positive.");
        }

        var builder = new ModelBuilder("observer", $"Level {Level} of two competitors, and its observer");
        Expression[] variables = [.. Names.Zip(start, (name, value) => builder.Variable(name, value, value, value))];
        var (x, z) = (variables[..2], variables[2..]);
        var outputError = observation.Of(x) - observation.Of(z);
        return builder.Build([.. x.Select(Logistic), .. z.Select((estimate, i) => copy(estimate, i) + gains[i] * outputError)]);
    }
}

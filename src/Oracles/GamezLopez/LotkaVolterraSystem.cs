using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The coefficients of x_i' = x_i(r_i + sum of a_ij x_j). Nobody changes them once they are here.</summary>
internal sealed class LotkaVolterraSystem
{
    // Beyond this a solution of the linear system has fewer than four digits.
    private const double LargestCondition = 1e12;

    /// <param name="growth">The rates r_i.</param>
    /// <param name="interactions">The effects a_ij of species j on species i.</param>
    /// <param name="names">The species' names; by default x1, x2, ...</param>
    public LotkaVolterraSystem(double[] growth, double[,] interactions, IEnumerable<string>? names = null)
    {
        (Growth, Interactions) = (Vector<double>.Build.DenseOfArray(growth), Matrix<double>.Build.DenseOfArray(interactions));
        Names = [.. names ?? growth.Select((_, i) => $"x{i + 1}")];
        if (Interactions.RowCount != Size || Interactions.ColumnCount != Size || Names.Length != Size)
        {
            throw new ArgumentException("There must be a row, a column and a name for each growth rate.", nameof(interactions));
        }
    }

    public Vector<double> Growth { get; }

    public Matrix<double> Interactions { get; }

    public ImmutableArray<string> Names { get; }

    public int Size => Growth.Count;

    /// <summary>Reads the coefficients from equations in any algebraic form.</summary>
    /// <exception cref="OracleRefusal">A per-capita rate depends on time, or is not linear in the species.</exception>
    public static LotkaVolterraSystem Of(KolmogorovSystem system)
    {
        if (system.Period != 0)
        {
            throw new OracleRefusal("The equations depend on time, so they are not a Lotka-Volterra system with constant rates.");
        }

        var (problem, n) = (system.Problem, system.Size);
        var signs = system.Samples.Select(sample => system.EffectSigns(sample.Time, sample.State)).ToList();
        var (growth, interactions) = (new double[n], new double[n, n]);
        for (var i = 0; i < n; i++)
        {
            growth[i] = system.Rate(i, problem.Start, new double[n]);
            var slope = problem.Model.Field.Equations[i].Derivative(new Variable(i));
            foreach (var j in Enumerable.Range(0, n).Where(j => signs.Exists(sign => sign[i * n + j] != 0)))
            {
                var curvature = slope.Derivative(new Variable(j))
                    .Evaluate(problem.Start, system.Samples[0].State, problem.Parameters.AsSpan());
                interactions[i, j] = i == j ? curvature / 2 : curvature;
            }
        }

        var candidate = new LotkaVolterraSystem(growth, interactions, growth.Select((_, i) => system.Name(i)));
        var misfit = Enumerable.Range(0, n).FirstOrDefault(i => !candidate.Reproduces(system, i), -1);
        return misfit < 0
            ? candidate
            : throw new OracleRefusal(
                $"The per-capita rate of {system.Name(misfit)} is not linear in the species, "
                + "so this is not a Lotka-Volterra system.");
    }

    /// <summary>The same equations as a problem for a solver or for the reference integrator.</summary>
    public Problem ToProblem(IEnumerable<double> start, IEnumerable<double> times)
    {
        var builder = new ModelBuilder("lotka-volterra-system", "A Lotka-Volterra system");
        var x = Names.Zip(start, (name, value) => builder.Variable(name, value, value, value)).ToList();
        var model = builder.Build(x.Select((own, i) =>
            own * x.Aggregate((Expression)Growth[i], (rate, other) => rate + Interactions[i, other.Index] * other)));
        return (model with { IsPopulation = true }).At(times);
    }

    /// <summary>Whether a matrix can be inverted in doubles, whatever the units of its rows and columns.</summary>
    public static bool IsInvertible(Matrix<double> matrix) =>
        matrix.RowAbsoluteSums().Minimum() > 0
        && matrix.ColumnAbsoluteSums().Minimum() > 0
        && matrix.NormalizeRows(1).NormalizeColumns(1).ConditionNumber() < LargestCondition;

    private bool Reproduces(KolmogorovSystem system, int i) => system.Samples.All(sample =>
    {
        var terms = sample.State.Select((x, j) => Interactions[i, j] * x).Append(Growth[i]).ToList();
        var misfit = system.Rate(i, sample.Time, sample.State) - terms.Sum();
        return Math.Abs(misfit) <= KolmogorovSystem.Negligible * terms.Sum(Math.Abs);
    });
}

using FsCheck;
using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;
using PopVerify.Oracles;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

/// <summary>The results on linear systems that Skvortsova builds on.</summary>
public sealed class LinearEstimateTests
{
    [Property(Replay = "1,1")]
    public bool Lyapunovs_equation_has_a_definite_solution_exactly_for_a_stable_matrix(DoNotSize<int> seed)
    {
        var a = Draw(new(seed), 3) - 0.5 * Matrix<double>.Build.DenseIdentity(3);
        var stable = new LinearDelaySystem(a, []).Roots()[0].Real < 0;
        try
        {
            return new KreinEstimate(a).Rate > 0 && stable;
        }
        catch (OracleRefusal)
        {
            return !stable;
        }
    }

    [Property(Replay = "2,1", MaxTest = 40)]
    public bool Kreins_estimate_bounds_the_solution(DoNotSize<int> seed)
    {
        var a = DrawStable(new(seed), 1 + (seed.Item & 3));
        var (estimate, y) = (new KreinEstimate(a), Solve(a, 0 * a, 1));
        return Problem.Grid(0, 10, 100)
            .All(t => y(t).L2Norm() <= estimate.Factor * Math.Exp(-estimate.Rate * t) * y(0).L2Norm() * (1 + 1e-13));
    }

    [Property(Replay = "3,1", MaxTest = 30)]
    public bool Krasovskiis_functional_falls_and_its_system_is_stable(DoNotSize<int> seed)
    {
        var (a, b, lag) = DrawDelayed(new(seed));
        var functional = DemidenkoMatveevaEstimate.For(new(a, [(lag, b)])).Functional with { Fading = 0 };
        var y = Solve(a, b, lag);
        var values = Problem.Grid(0, 10, 10).Select(t => functional.Of(y, t)).ToList();
        return functional.ProvesStability(a, b)
            && values.Zip(values.Skip(1)).All(pair => pair.Second < pair.First)
            && new LinearDelaySystem(a, [(lag, b)]).Roots()[0].Real < 0;
    }

    [Property(Replay = "4,1", MaxTest = 30)]
    public bool The_estimate_of_Demidenko_and_Matveeva_bounds_the_solution(DoNotSize<int> seed)
    {
        var (a, b, lag) = DrawDelayed(new(seed));
        var (estimate, y) = (DemidenkoMatveevaEstimate.For(new(a, [(lag, b)])), Solve(a, b, lag));
        var first = Math.Sqrt(estimate.Functional.Of(y) / estimate.Functional.H.LeastEigenvalue());
        return Problem.Grid(0, 10, 30).All(t => y(t).L2Norm() <= first * Math.Exp(-estimate.Epsilon * t / 2))
            && first <= estimate.Factor * y(0).L2Norm() * (1 + 1e-13);
    }

    [Test]
    public void The_estimate_refuses_an_unstable_system() =>
        Assert.That(() => DemidenkoMatveevaEstimate.For(new(Scalar(-1), [(1, Scalar(1.1))])), Throws.InstanceOf<OracleRefusal>());

    /// <summary>The roots of y' = by(t - 1) are the values of Lambert's W at b.</summary>
    [TestCase(1, 0.5671432904097838, 0)]
    [TestCase(-1, -0.3181315052047641, 1.3372357014306895)]
    [TestCase(-Math.PI / 2, 0, Math.PI / 2)]
    public void The_rightmost_root_is_Lamberts(double b, double real, double imaginary)
    {
        var root = new LinearDelaySystem(Scalar(0), [(1, Scalar(b))]).Roots()[0];

        Assert.That(new[] { root.Real, root.Imaginary }, Is.EqualTo(new[] { real, imaginary }).Within(1e-14));
    }

    [Test]
    public void Two_lags_have_the_root_that_was_built_in() => Assert.That(
        new LinearDelaySystem(Scalar(-3), [(0.7, Scalar(Math.Exp(-0.7))), (2, Scalar(Math.Exp(-2)))]).Roots()[0].Real,
        Is.EqualTo(-1).Within(1e-13));

    private static Matrix<double> Scalar(double value) => Matrix<double>.Build.Dense(1, 1, value);

    private static Matrix<double> Draw(MaturationDraws draws, int n) =>
        Matrix<double>.Build.Dense(n, n, (_, _) => draws.Between(-1, 1));

    private static Matrix<double> DrawStable(MaturationDraws draws, int n)
    {
        var a = Draw(draws, n);
        return a - (a.Evd().EigenValues.Max(value => value.Real) + draws.Between(0.1, 1)) * Matrix<double>.Build.DenseIdentity(n);
    }

    private static (Matrix<double> A, Matrix<double> B, double Lag) DrawDelayed(MaturationDraws draws)
    {
        var (a, b) = (DrawStable(draws, 2), Draw(draws, 2));
        return (a, b * draws.Between(0.1, 0.49) / (new KreinEstimate(a).H * b).L2Norm(), draws.Between(0.2, 2));
    }

    /// <summary>From a past of ones.</summary>
    private static Func<double, Vector<double>> Solve(Matrix<double> a, Matrix<double> b, double lag)
    {
        var all = Enumerable.Range(0, a.RowCount).ToList();
        var equations = all.Select(
            i => all.Aggregate((Expression)0, (sum, j) => sum + a[i, j] * new Variable(j) + b[i, j] * new Delayed(j, lag)));
        var model = new Model("linear", [.. all.Select(i => new Quantity($"y{i}", 1))], [], new(equations));
        var solution = Truth.Solve(model.At([0, 10]));
        return t => Vector<double>.Build.Dense(solution.Sample([Math.Max(t, 0)]).Rows[0]);
    }
}

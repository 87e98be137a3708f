using MathNet.Numerics;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

/// <summary>The general analysis on textbook systems, whose answers are known.</summary>
public sealed class AnalysisTests
{
    [TestCase("n' = n*(n/20 - 1)*(1 - n/1e9)", 5, new[] { 0, 20, 1e9 }, "Stable Unstable Stable")]
    [TestCase("n' = -n*log(n/50)", 1, new[] { 50.0 }, "Stable")]
    [TestCase("n' = n*exp(-n)", 1, new[] { 0.0 }, "Unstable")]
    [TestCase("n' = n^2 - 2*n + 1", 0.5, new[] { 1.0 }, "Undecided")]
    [TestCase("n' = n*(1.5 - n(t - 1))", 1, new[] { 0, 1.5 }, "Unstable Stable")]
    [TestCase("n' = n*(1.6 - n(t - 1))", 1, new[] { 0, 1.6 }, "Unstable Unstable")]
    [TestCase("n' = 1 - n/(1 + n)", 1, new double[0], "")]
    [TestCase("n' = 1 + n^2", 1, new double[0], "")]
    public void Finds_the_equilibria_of_one_equation(string equation, double start, double[] states, string kinds)
    {
        var search = Analyse(equation, start).Search.Value!;
        var found = search.Equilibria.OrderBy(rest => rest.State[0]).ToList();

        Assert.That(found.Select(rest => rest.State[0]), Is.EqualTo(states).Within(1e-4).Percent);
        Assert.That(string.Join(' ', found.Select(rest => new LocalStability(search.Field, rest).Kind)), Is.EqualTo(kinds));
    }

    [Test]
    public void Finds_the_three_equilibria_of_Lorenz_and_no_cycle()
    {
        var analysis = Analyse("x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z", 1, 1, 1);

        Assert.That(
            analysis.Search.Value!.Equilibria.Select(rest => rest.State[0]).Order(),
            Is.EqualTo(new[] { -Math.Sqrt(72), 0, Math.Sqrt(72) }).Within(1e-12));
        Assert.That((analysis.Run.Cycle, analysis.Run.Rests), Is.EqualTo((default(Recurrence), false)));
    }

    [Test]
    public void An_epidemic_has_a_plane_of_equilibria_and_two_invariants()
    {
        var analysis = Analyse("S' = -0.4*S*I/1000; I' = 0.4*S*I/1000 - 0.1*I; R' = 0.1*I", 997, 3, 0);
        var search = analysis.Search.Value!;

        Assert.That(
            search.Equilibria.Select(rest => (rest.Freedom, new LocalStability(search.Field, rest).Kind)),
            Is.EqualTo(new[] { (2, Stability.Unstable), (2, Stability.AttractingFamily) }));
        Assert.That(Invariants(analysis), Is.EqualTo(new[] { "S + I + R", "R + 250*log(S)" }));
    }

    [TestCase("x' = x*(1.5 - y); y' = y*(x - 3)", "x + y - 3*log(x) - 1.5*log(y)")]
    [TestCase("x' = -x*y*(x/10)^200*1e200; y' = x*y*(x/10)^200*1e200", "x + y")]
    [TestCase("x' = y; y' = -4*x", "x^2 + 0.25*y^2")]
    [TestCase("x' = x*(1.5 - y - 1e-6*x); y' = y*(x - 3)", "")]
    public void Finds_an_invariant_only_where_there_is_one(string equations, string invariant) =>
        Assert.That(string.Concat(Invariants(Analyse(equations, 1, 1))), Is.EqualTo(invariant));

    [Test]
    public void A_pendulum_has_the_period_of_its_elliptic_integral()
    {
        var run = Analyse("q' = p; p' = -sin(q)", 1, 0).Run;
        var quarter = Integrate.GaussLegendre(
            phi => 1 / Math.Sqrt(1 - Math.Pow(Math.Sin(0.5) * Math.Sin(phi), 2)), 0, Math.PI / 2, 32);

        Assert.That(run.IsPeriodicFromStart, Is.True);
        Assert.That(run.Cycle!.Period, Is.EqualTo(4 * quarter).Within(1e-11));
    }

    [TestCase("x' = x - 2*y - x*(x^2 + y^2); y' = 2*x + y - y*(x^2 + y^2)", Math.PI)]
    [TestCase("x' = y; y' = -x - 0.2*y + sin(3*t)", 2 * Math.PI / 3)]
    public void Finds_a_cycle_that_is_only_approached(string equations, double period)
    {
        var run = Analyse(equations, 0.1, 0).Run;

        Assert.That(run.IsPeriodicFromStart, Is.False);
        Assert.That(run.Cycle!.Period, Is.EqualTo(period).Within(1e-6));
    }

    [Test]
    public void A_slow_spiral_is_no_cycle() => Assert.That(Analyse("x' = y; y' = -x - 1e-4*y", 1, 0).Run.Cycle, Is.Null);

    [Test]
    public void Hutchinsons_equation_loses_stability_at_a_quarter_turn()
    {
        var search = Analyse("n' = 1.8*n*(1 - n(t - 1)/100)", 10).Search.Value!;
        var (lag, toUnstable) = new DelayScan(search, search.Equilibria.Single(rest => rest.State[0] > 0)).Switches.Single();

        Assert.That(toUnstable, Is.True);
        Assert.That(lag, Is.EqualTo(Math.PI / 2 / 1.8).Within(1e-12));
    }

    [Test]
    public void A_scan_follows_an_equilibrium_that_moves_with_the_lag()
    {
        var search = new ModelAnalysis(GourleyKuang.Model).Search.Value!;

        Assert.That(
            new DelayScan(search, search.Equilibria.Single(rest => rest.State[1] > 0)).Switches.Single().Lag,
            Is.EqualTo(0.11601856648).Within(1e-11));
    }

    private static ModelAnalysis Analyse(string equations, params double[] start) => new(WrittenModel.Of(equations, start));

    private static IEnumerable<string> Invariants(ModelAnalysis analysis) =>
        InvariantSearch.Find(analysis.Problem, analysis.Run.Path)
            .Select(formula => ExpressionPrinter.ToText(formula, analysis.Model));
}

using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

/// <summary>Models at a threshold, a saddle or a multiple root, where the sign of a rounding error must decide nothing.</summary>
public sealed class DegenerateModelTests
{
    // By symmetry the first stays on u = v, where u + u^3.5 = 3. The second starts at rest.
    [TestCase("u' = 3/(1 + v^2.5) - u; v' = 3/(1 + u^2.5) - v", new[] { 0.0, 0 }, 1.1855667)]
    [TestCase("x' = x^2 - 0.49", new[] { 0.7 }, 0.7)]
    public void Rounding_does_not_carry_a_solution_off_an_unstable_equilibrium(string equations, double[] start, double end)
    {
        var run = new ModelAnalysis(WrittenModel.Of(equations, start)).Run;

        Assert.That(run.Stillness!.State, Is.All.EqualTo(end).Within(1e-6));
    }

    [Test]
    public void A_blow_up_that_rounding_causes_is_not_blamed_on_the_model()
    {
        // Each rests for ever, but rounding drives some of them away on the unbounded side.
        var curves = Enumerable.Range(11, 20).Select(k => new SolutionCurve(
            WrittenModel.Of(FormattableString.Invariant($"x' = x^2 - {k * k / 10000m}"), k / 100.0).At([0]), 0, 1e4));
        var ended = curves.Where(curve => curve.Forward.StopReason is { IsBlowUp: true }).ToList();

        Assert.That(ended, Is.Not.Empty);
        Assert.That(ended.Select(curve => curve.HasEndedBy(1e4)), Is.All.False);
        Assert.That(ended.Select(curve => curve.RefusalAt(1e4)), Is.All.Contain("magnified the rounding"));
        Assert.That(new SolutionCurve(WrittenModel.Of("x' = x^2 - 0.49", 0.71).At([0]), 0, 1e4).HasEndedBy(1e4), Is.True);
    }

    // The start is an unstable equilibrium. The runs that leave it all end at -0.17, but at different times.
    [Test]
    public void Runs_that_part_and_meet_again_between_rows_give_no_digits() => Assert.That(
        () => VouchedSolution.Table(
            WrittenModel.Of("x' = x^2 - 0.0289", 0.17).At([0, 1e4]), [0, 1e4], TypedNumbers.None, [new Variable(0)], digits: 17),
        Throws.InstanceOf<OracleRefusal>().With.Message.Contains("magnified the rounding"));

    [Test]
    public void An_overflow_is_blamed_on_rounding_only_if_that_caused_it()
    {
        var growing = WrittenModel.Of("x' = 0.3*x - 0.1*y; y' = 0.9*x - 0.3*y - y^3", 0.1, 0).At([0]);

        // The solution is 0.3 + 1.7 exp(t(t - 100)/2), which is 2 again at t = 100.
        var bounded = WrittenModel.Of("x' = (t - 50)*(x - 0.3)", 2).At([0]);

        Assert.That(new SolutionCurve(growing, 0, 3000).RefusalAt(3000), Does.Contain("x outgrows the range"));
        Assert.That(new SolutionCurve(bounded, 0, 100).RefusalAt(100), Does.Contain("magnified the rounding"));
    }

    [Test]
    public void A_work_limit_in_the_error_estimate_is_not_taken_for_magnified_rounding()
    {
        // The run itself rests exactly. The perturbed runs do not, and must follow every turn of the sine.
        var problem = WrittenModel.Of("x' = (0.3 - x)*(2 + sin(t))", 0.3).At([0, 1e9]);
        var solution = Truth.Solve(problem, ReferencePrecision.Fast with { PassesKinks = true, Patience = 0.01 });

        Assert.That(solution.ErrorAt(1e9)[0], Is.EqualTo(double.PositiveInfinity));
        Assert.That(solution.WorkLimitOfEstimate?.Message, Does.Contain("work limit"));
        Assert.That(solution.DivergedAt, Is.Null);
    }

    [TestCase("x' = (1 - x)^3", new[] { 0.0 }, 1)]
    [TestCase("x' = 1 - 3*x + 3*x^2 - x^3", new[] { 0.0 }, 1)]
    [TestCase("x' = 0.3*x - 0.1*y; y' = 0.9*x - 0.3*y - y^3", new[] { 0.1, 0 }, 0)]
    public void A_multiple_root_is_one_equilibrium_of_undecided_stability(string equations, double[] start, double root)
    {
        var only = Equilibria(equations, start).Single();

        Assert.That(only.Point.State, Is.All.EqualTo(root).Within(1e-4));
        Assert.That(only.Local.Value!.Kind, Is.EqualTo(Stability.Undecided));
    }

    [Test]
    public void Close_simple_roots_stay_apart() => Assert.That(
        Equilibria("x' = (1 - x)*(1.001 - x)", 0).Select(entry => entry.Local.Value!.Kind),
        Is.EqualTo(new[] { Stability.Stable, Stability.Unstable }));

    [Test]
    public void A_repeated_imaginary_pair_decides_nothing() => Assert.That(
        Equilibria("x' = v; v' = -x; a' = b; b' = x - a", 1, 0, 0, 0).Single().Local.Refusal, Does.Contain("resonate"));

    // The equilibria are the planes s = c = 0 and e = c = 0.
    [Test]
    public void Families_that_cross_are_no_larger_family() => Assert.That(
        Equilibria("s' = c - s*e; e' = 2*c - s*e; c' = s*e - 2*c; p' = c", 1, 1, 0, 0).Select(entry => entry.Point.Freedom),
        Is.Not.Empty.And.All.EqualTo(2));

    // In each, the last species has a growth rate of exactly zero when it is rare, and dies out like 1/t.
    [TestCase("x' = x*(0.1*3 - 0.3 - x)", new[] { 1.0 })]
    [TestCase("x' = x*(3 - x - y); y' = y*(0.1*x - 0.3 - y)", new[] { 1.0, 1 })]
    [TestCase("x' = x*(0.9 - 0.3*x - 0.1*y); y' = y*(2.1 - 0.7*x - y)", new[] { 1.0, 1 })]
    public void A_species_at_its_invasion_threshold_does_not_persist(string equations, double[] start)
    {
        var results = new AnalysisResults(WrittenModel.Of(equations, start));
        var threshold = results.Equilibria.Value!.Listed.Where(at => at.Point.State[^1] == 0).MaxBy(at => at.Point.State[0]);

        Assert.That(results.Brackets.Value!.Limits.Extinct, Is.EqualTo(new[] { start.Length - 1 }));
        Assert.That(threshold!.Local.Value!.Kind, Is.EqualTo(Stability.Undecided));
        Assert.That(results.Observers.Value, Is.Null);
        Assert.That(results.BlockBrackets.Value, Is.Null);
    }

    // The oscillator is neutral at every lag, and z' = -z(t - lag) turns unstable at pi/2.
    [Test]
    public void An_undamped_mode_adds_no_critical_delays()
    {
        var results = new AnalysisResults(WrittenModel.Of("x' = v; v' = -0.3*x; z' = 0.1*x - z(t - 0.2)", 1, 0, 0));

        Assert.That(results.DelayScans!.Value!.Single().Scan.Switches.Single().Lag, Is.EqualTo(Math.PI / 2).Within(1e-9));
    }

    [TestCase("x' = -sqrt(max(x, 0)); y' = 1 - x - y", "")]
    [TestCase("x' = x*(2 - x); y' = 1 - x - y", "t > 5: x = 0")]
    public void A_species_that_is_wiped_out_stays_so(string equations, string events)
    {
        var run = new ModelAnalysis(WrittenModel.Of(equations, 1, 0).WithEvents(events)).Run;

        Assert.That(run.Rests, Is.True);
        Assert.That(run.Stillness!.State, Is.EqualTo(new[] { 0.0, 1 }).Within(1e-9));
    }

    private static ImmutableArray<EquilibriumResults.Entry> Equilibria(string equations, params double[] start) =>
        new EquilibriumResults(new ModelAnalysis(WrittenModel.Of(equations, start)).Search.Value!).Listed;
}

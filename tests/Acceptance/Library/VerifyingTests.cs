using PopVerify.Testing;

namespace PopVerify.Tests.Acceptance.Library;

public sealed class VerifyingTests
{
    private static readonly Problem Seasonal = Model.BuiltIn("periodic-logistic").Until(2);

    [TestCase("euler", 1)]
    [TestCase("heun", 2)]
    [TestCase("mathnet-rk2", 1)]
    [TestCase("rk4", 4)]
    [TestCase("gauss4", 4)]
    public void The_order_of_a_function_is_measured(string solver, double order) => Assert.That(
        Order.Of(Seasonal, (problem, step) => problem.SolveWith(Solver.BuiltIn(solver), step)), Is.EqualTo(order).Within(0.1));

    [Test]
    public void A_function_that_does_not_converge_has_order_zero() => Assert.That(
        Order.Of(Seasonal, (problem, _) => problem.Times.Select(_ => problem.Initial.ToArray())), Is.Zero.Within(0.1));

    [Test]
    public void An_exact_function_has_no_order() => Assert.That(
        () => Order.Of(Seasonal, (problem, _) => Reference.Solve(problem).Trajectory), Throws.TypeOf<RefusalException>());

    [Test]
    public void What_the_function_throws_reaches_its_author() =>
        Assert.That(() => Order.Of(Seasonal, (_, _) => throw new FormatException()), Throws.TypeOf<FormatException>());

    [Test]
    public void A_failure_is_told_in_words_and_is_known_to_a_baseline()
    {
        using var scratch = new Scratch();
        var solver = Solver.BuiltIn("mathnet-rk2");
        var options = new ConformanceOptions { Checks = ["order"], Models = [Seasonal.Model] };
        var run = Conformance.Verify(solver, options);
        Assert.That((run.Passed, run.Results.Single().Verdict), Is.EqualTo((false, Verdict.Fail)));
        Assert.That(run.ToString(), Does.Contain("Claims order 2; measured 1.0").And.Not.Contain("Replay"));

        run.SaveBaseline(scratch["baseline.json"]);
        var held = options with { Baseline = scratch["baseline.json"] };
        var again = Conformance.Verify(solver, held with { ReportFolder = scratch["out"] });
        Assert.That(again.Passed, again.ToString());
        Assert.That(scratch.Read("out/index.html"), Does.Contain("--solver mathnet-rk2"));
        Assert.That(() => Conformance.Verify(solver, held with { Seed = 2 }), Throws.TypeOf<IOException>());
    }

    [Test]
    public void The_longest_timeout_is_no_limit()
    {
        var options = new ConformanceOptions { Checks = ["order"], Models = [Seasonal.Model], Timeout = TimeSpan.MaxValue };
        Assert.That(Conformance.Verify(Solver.BuiltIn("rk4"), options).Passed);
    }

    [Test]
    public void A_run_that_decides_nothing_has_not_passed()
    {
        var run = Conformance.Verify(Solver.BuiltIn("rk4"), new() { Checks = ["tolerance"] });
        Assert.That(run.Passed, Is.False);
        Assert.That(run.ToString(), Does.Contain("Nothing was decided"));
    }
}

using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>An iteration that stops within the tolerance is no defect, and hides none.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class ImplicitSolverTests
{
    private static readonly Dirk FiveStage = new("five-stage", Dirk.FiveStage);
    private static readonly Dirk TrBdf2 = new("tr-bdf2", Dirk.TrBdf2) { Interpolates = true };

    [Test]
    public void The_order_conditions_hold_to_the_tolerance_of_the_iteration([Range(1, 5)] int seed)
    {
        var result = Only(FiveStage, "order-conditions", (ulong)seed);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), result.Message);
        Assert.That(result.Message, Does.Contain("iteration's tolerance"));
    }

    [Test]
    public void A_wrong_coefficient_fails_all_the_same([Range(1, 4)] int stage, [Values(1e-2, 1e-5)] double change)
    {
        var rows = Dirk.FiveStage.A.ToArray();
        rows[stage] = [rows[stage][0] * (1 + change), .. rows[stage][1..]];

        var result = Only(FiveStage with { Tableau = Dirk.FiveStage with { A = rows } }, "order-conditions");

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Fail), result.Message);
    }

    [Test]
    public void An_order_that_is_claimed_one_too_high_fails()
    {
        var boaster = FiveStage with { Claims = SolverClaims.Adaptive(5) with { RungeKutta = true } };

        Assert.That(Only(boaster, "order-conditions").Verdict, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void What_an_iteration_leaves_after_a_rejection_is_no_stale_slope([Range(1, 3)] int seed) =>
        Assert.That(Only(TrBdf2, "rejected-steps", (ulong)seed).Verdict, Is.EqualTo(Verdict.Pass));

    [TestCase(2, "Pass")]
    [TestCase(null, "Inconclusive")]
    [TestCase(3, "Fail")]
    public void Linear_interpolation_suits_order_2_and_no_higher(int? order, string verdict)
    {
        var results = Runs.Of(TrBdf2 with { Claims = SolverClaims.Adaptive(order) }, checks: "output-spacing");

        Assert.That($"{results.Single(result => result.Model == "rooted-trees").Verdict}", Is.EqualTo(verdict));
    }

    [TestCase(true, "Inconclusive")]
    [TestCase(false, "Fail")]
    public void Only_an_implicit_method_may_give_up_at_an_ordinary_fixed_step(bool isImplicit, string verdict)
    {
        var method = isImplicit ? Methods.Rosenbrock : Marcher.RungeKutta(Methods.Midpoint);
        Step step = (f, t, y, h) =>
            y.Length > 1 && h > 0.02 ? throw new ArithmeticException("no convergence") : method(f, t, y, h);

        var result = Only(new Marcher("fussy", SolverClaims.FixedStep(2) with { RungeKutta = true }, () => step), "one-step");

        Assert.That($"{result.Verdict}", Is.EqualTo(verdict), result.Message);
        Assert.That(result.Message, Does.Contain("no convergence"));
    }

    private static CheckResult Only(ISolver solver, string check, ulong seed = 1) => Runs.Of(solver, seed, check).Single();
}

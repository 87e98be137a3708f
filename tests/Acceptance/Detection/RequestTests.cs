using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>What a run asks of a solver, and what it spares it.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class RequestTests
{
    private static readonly Adapter Pair = Adapter.Of(Methods.BogackiShampine, "bs3");

    [Test]
    public void Only_the_repeat_check_asks_the_same_twice([Values("rk4", "dp5", "gauss4", "mathnet-rk2")] string name)
    {
        var others = CheckCatalogue.All.Where(check => check is not RepeatCheck).Select(check => check.Id).ToArray();

        Assert.That(Asked(SolverCatalogue.Find(name)!, others), Is.Unique);
        Assert.That(Asked(SolverCatalogue.Find(name)!, "repeat"), Is.Not.Unique);
    }

    [TestCase("rk4", "order")]
    [TestCase("dp5", "tolerance")]
    public void The_brackets_are_judged_on_the_solves_of_the_accuracy_check(string name, string accuracy)
    {
        var solver = SolverCatalogue.Find(name)!;

        Assert.That(Asked(solver, "brackets"), Is.Not.Empty.And.SubsetOf(Asked(solver, accuracy)));
    }

    [Test]
    public void The_ladder_of_an_adaptive_order_ends_early_only_for_a_Runge_Kutta_claim()
    {
        double Tightest(ISolver solver) => Asked(solver, "order").Min(request => request.Control.Rtol);

        Assert.That(Tightest(Pair with { Claims = Pair.Claims with { RungeKutta = true } }), Is.GreaterThan(Tightest(Pair)));
    }

    [Test]
    public void A_Runge_Kutta_claim_does_not_hide_an_order_that_is_too_high([Range(1, 5)] int seed)
    {
        var boastful = Pair with { Claims = SolverClaims.Adaptive(4) with { RungeKutta = true } };

        Assert.That(Runs.Of(boastful, (ulong)seed, "order").Select(result => result.Verdict), Does.Contain(Verdict.Fail));
    }

    [Test]
    public void A_solver_that_lists_its_models_is_sent_no_other_even_when_it_gives_up()
    {
        var claims = SolverClaims.FixedStep(1) with { Models = ["lotka-volterra"] };
        var solver = new Marcher("gives-up", claims, () => (_, _, _, _) => throw new ArithmeticException("No step."));

        Assert.That(Asked(solver).Select(request => request.Problem.Model.Name).Distinct(), Is.EqualTo(claims.Models));
    }

    private static List<Request> Asked(ISolver solver, params string[] checks)
    {
        using var host = new ForwardingHost(InProcessHost.Trusted(solver));
        Runs.Of(host, VerifyOptions.DefaultSeed, checks);
        return host.Requests;
    }
}

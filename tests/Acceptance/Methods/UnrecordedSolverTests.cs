using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[Parallelizable(ParallelScope.All)]
public sealed class UnrecordedSolverTests
{
    [Test]
    public void A_solver_that_records_nothing_is_asked_once_and_never_meets_the_probe()
    {
        using var host = new UnrecordedHost(InProcessHost.Trusted(TableauSolver.Adaptive("Cash-Karp 5(4)")));

        var results = Verifier.Run([new(host, [])], new() { Checks = [new MethodCheck(), new StepControlCheck()] }).Results;

        Assert.That(results.Select(result => result.Verdict), Is.All.EqualTo(Verdict.Skipped));
        Assert.That(host.Requests.Select(request => request.Problem.Model.Name), Is.EqualTo([SeasonalGrowth.Model.Name]));
    }

    [TestCase("heun-frozen-time", "order", "probably evaluated at the wrong time")]
    [TestCase("dp5-short-stage-time", "order-conditions", "a stage time c is probably wrong")]
    [TestCase("rk4-six-digits", "order-conditions", "coefficient")]
    [TestCase("kutta3-claims-4", "order", "the claim too high")]
    public void Its_defects_are_still_caught_and_guessed_at(string name, string check, string guess)
    {
        var solver = FaultySolvers.All().Single(defect => defect.Solver.Name == name).Solver;
        using var host = new UnrecordedHost(InProcessHost.Trusted(solver));

        var failure = Runs.Of(host, VerifyOptions.DefaultSeed)
            .First(result => result.Check == check && result.Verdict == Verdict.Fail);

        Assert.That(failure.Cause, Does.Contain(guess));
    }
}

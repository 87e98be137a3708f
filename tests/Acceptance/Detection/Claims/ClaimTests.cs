using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[Parallelizable(ParallelScope.All)]
public sealed class ClaimTests
{
    private const string Dosing = """
        [equations]
        gut = "-1.5*gut"
        blood = "1.5*gut - 0.1*blood"
        [initial]
        gut = 100
        blood = 0
        [[events]]
        at = 12
        every = 12
        set = { gut = "gut + 100" }
        """;

    private const string Robertson = """
        [equations]
        a = "-0.04*a + 1e4*b*c"
        b = "0.04*a - 1e4*b*c - 3e7*b^2"
        c = "3e7*b^2"
        [initial]
        a = 1
        b = 0
        c = 0
        """;

    private static IEnumerable<string> Faulty => ClaimSolvers.Faulty().Select(defect => defect.Solver.Name);

    [TestCaseSource(nameof(Faulty))]
    public void Each_failure_has_a_plot_and_the_request_that_failed(string name)
    {
        var defect = ClaimSolvers.Faulty().Single(candidate => candidate.Solver.Name == name);
        var check = CheckCatalogue.Find(defect.Check)!;
        using var host = InProcessHost.Trusted(defect.Solver);

        var failure = check.ModelsFor(host.Claims).Where(model => Job.Covers(host.Claims, model))
            .Select(model => Verifier.Replay(host, check, check.Draw(model, new(name))))
            .First(result => result.Verdict == Verdict.Fail);

        Assert.That(failure.Charts, Is.Not.Empty);
        Assert.That(failure.Request, Is.Not.Null);
    }

    // The general twins are among the sound solvers of DetectionTests.
    [TestCase("dp5-scalar", "events")]
    [TestCase("volterra-splitting", "symplectic")]
    public void A_solver_of_few_models_passes_on_those(string name, string check)
    {
        var results = Runs.Of(ClaimSolvers.Sound().Single(solver => solver.Name == name));

        Assert.That(results.Where(result => result.Verdict == Verdict.Fail).Select(Runs.Describe), Is.Empty);
        Assert.That(results.Single(result => result.Check == check).Verdict, Is.EqualTo(Verdict.Pass));
    }

    [Test]
    public void A_solver_that_steps_past_the_end_by_design_is_not_accused()
    {
        var overshooting = Adapter.Of(Tableaux.DormandPrince5, "overshoots") with
        {
            Outputs = Outputs.Overshot,
            FirstStep = 3,
            Equations = (f, _) => (t, y) =>
                f(t, y) is var slope && slope.All(double.IsFinite) ? slope : throw new ArithmeticException(),
        };

        var result = Runs.Of(overshooting, checks: "last-time").Single();

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Skipped));
        Assert.That(result.Message, Does.Contain("as a rule"));
    }

    [Test]
    public void A_method_of_order_one_may_hold_the_delayed_value_over_its_step()
    {
        var holding =
            new Lagger("holds", Tableaux.Heun with { Order = 1 }) { LinearPast = true, LookUpFrom = (start, _) => start };

        Assert.That(Runs.Of(holding, checks: "lag").Single().Verdict, Is.EqualTo(Verdict.Pass));
    }

    [Test]
    public void A_fixed_step_reports_damping_and_lost_order_without_failing()
    {
        var result = Runs.Of(SolverCatalogue.Find("gauss4")!, checks: "stiff").Single(one => one.Model == "prothero-robinson");

        // Gauss's two stages have stage order 2, and the stability function 1 at infinity.
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(result.Message, Does.Contain("shows order 2.0").And.Contain("multiplies a fast mode by 1,"));
    }

    [Test]
    public void A_named_model_runs_past_its_first_event()
    {
        var skipping = new Watcher("skips") { Reset = (_, time, _, state) => (time, state(time)) };

        Assert.That(Tolerance(new Watcher("sound"), Dosing), Is.EqualTo(Verdict.Pass));
        Assert.That(Tolerance(skipping, Dosing), Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void No_check_accuses_a_sound_solver_on_a_named_model(
        [Values("sir-lockdown", "pulsed-logistic", "threshold-logistic", "slow-fast")] string model)
    {
        string[] solvers = ["rk4", "rodas4"];

        var results = Verifier.Run(
            [.. solvers.Select(name => new Entrant(InProcessHost.Trusted(SolverCatalogue.Find(name)!), []))],
            new() { Cases = 1, Models = [ModelCatalogue.Find(model)!] }).Results;

        Assert.That(results.Where(result => result.Verdict == Verdict.Fail).Select(Runs.Describe), Is.Empty);
        Assert.That(results.Select(result => result.Verdict), Does.Contain(Verdict.Pass));
    }

    [Test]
    public void A_named_stiff_model_runs_on_its_slow_scale_for_a_stiff_solver_only()
    {
        var model = Read(Robertson);

        Assert.That(NamedModels.For(SolverCatalogue.Find("rodas4")!.Claims, model).Span, Is.GreaterThan(1));
        Assert.That(NamedModels.For(SolverCatalogue.Find("dp5")!.Claims, model), Is.SameAs(model));
        Assert.That(Tolerance(SolverCatalogue.Find("rodas4")!, Robertson), Is.EqualTo(Verdict.Pass));
    }

    private static Model Read(string text)
    {
        using var scratch = new Scratch();
        return ModelFile.Read(scratch.Write("model.toml", text)).Model;
    }

    private static Verdict Tolerance(ISolver solver, string model) =>
        Verifier.Run([new(InProcessHost.Trusted(solver), [])], new() { Checks = [new ToleranceCheck()], Models = [Read(model)] })
            .Results.Single().Verdict;
}

using PopVerify.Models;
using PopVerify.Reports;
using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>Solvers that go wrong seldom, or in a way that could be taken for good conduct.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class EarnedPassTests
{
    private static readonly Marcher Rk4 = Marcher.Of(Tableaux.Rk4), Euler = Marcher.Of(Tableaux.Euler);
    private static readonly Adapter Dp5 = Adapter.Of(Tableaux.DormandPrince5);

    [Test]
    public void A_defect_on_one_problem_in_five_fails_and_replays([Range(1, 4)] int seed)
    {
        static long Hash(SolveRequest request) => request.Parameters.Sum(p => (long)Math.Round(1e4 * p) * 7919 % 10007);
        var solver = Switch(Rk4, request => Hash(request) % 5 == 0, Euler);

        var result = Judge<OrderCheck>(solver, LotkaVolterra.Model, cases: 20, (ulong)seed);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Fail), result.Message);
        Assert.That(Replay<OrderCheck>(solver, result).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void A_lone_failure_is_inconclusive_and_keeps_its_case()
    {
        var unlucky = SecondCase<OrderCheck>(LotkaVolterra.Model);
        var solver = Switch(Rk4, request => request.Initial.SequenceEqual(unlucky.Initial), Euler);
        using var scratch = new Scratch();

        var run = Run<OrderCheck>(solver, LotkaVolterra.Model);
        var report = new Report(new(run, Selection.Everything), null, scratch.Folder);
        report.Save();

        Assert.That(run.Results.Single().Verdict, Is.EqualTo(Verdict.Inconclusive));
        Assert.That(report.Headline(), Does.Not.Contain("No failure was found"));
        Assert.That(CaseFile.Read(Directory.GetFiles(scratch["cases"]).Single()).Problem, Is.EqualTo(unlucky));
        Assert.That(
            TerminalText.Render(Digest.ForTerminal(report)),
            Does.Match(@"order  lotka-volterra: Claims order 4; measured [01]\..*1 of 19 cases failed.*\n +Replay: popverify"));
    }

    [Test]
    public void Giving_up_on_one_case_needs_no_neighbours()
    {
        var unlucky = SecondCase<BackwardCheck>(LotkaVolterra.Model);
        var solver = Switch(Dp5, request => request.Initial.SequenceEqual(unlucky.Initial), Throwing("stuck"));

        var result = Judge<BackwardCheck>(solver, LotkaVolterra.Model);

        Assert.That((result.Verdict, result.Symptom), Is.EqualTo((Verdict.Fail, Symptom.GaveUp)));
    }

    [TestCase(50_000, "no luck", "Fail")]
    [TestCase(0, "too many evaluations", "Fail")]
    [TestCase(0, "the right-hand side is NaN", "Pass")]
    public void Stopping_at_the_edge_of_the_domain_is_excused_and_looping_there_is_not(int calls, string reason, string verdict)
    {
        var unlucky = SecondCase<ToleranceCheck>(HonglerFilliger.Model);
        var solver = Switch(
            Dp5,
            request => request.Initial.SequenceEqual(unlucky.Initial) && request.RelativeTolerance == 1e-4,
            Wasteful(Throwing(reason), calls));

        var result = Judge<ToleranceCheck>(solver, HonglerFilliger.Model);

        Assert.That($"{result.Verdict}", Is.EqualTo(verdict), result.Message);
        Assert.That(result.Message, Does.Contain(verdict == "Pass" ? "2 of 3 cases passed" : reason));
    }

    [Test]
    public void More_work_buys_no_weaker_test([Values(1e-4, 1e-6)] double floor, [Values(0, 6001, 100_000)] int waste)
    {
        var floored = Dp5 with { Tolerances = r => (Math.Max(r.RelativeTolerance, floor), r.AbsoluteTolerance) };

        Assert.That(Judge<ToleranceCheck>(Wasteful(floored, waste), LotkaVolterra.Model).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void More_work_hides_neither_a_silent_limit_nor_a_stray_factor_of_the_step_nor_a_false_order()
    {
        var (limited, stray) = (Dp5 with { HidesFailure = true, MostSteps = 2000 }, Dp5 with { ErrorFactor = _ => 1 });
        var boaster = Adapter.Of(Methods.BogackiShampine) with { Claims = SolverClaims.Adaptive(4) };

        Assert.That(Judge<StepLimitCheck>(Wasteful(limited, 30_000), SeasonalGrowth.Model).Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(Judge<TimeUnitCheck>(Wasteful(stray, 30_000), SeasonalGrowth.Model).Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(Judge<OrderCheck>(Wasteful(boaster, 5000), LotkaVolterra.Model).Verdict, Is.Not.EqualTo(Verdict.Pass));
    }

    [Test]
    public void Rows_of_NaN_without_an_error_are_not_giving_up()
    {
        var mute = new Custom(Dp5.Claims, request => [.. request.Times.Select(_ => new[] { double.NaN })]);

        var result = Judge<StepLimitCheck>(Switch(Dp5, request => request.Times[^1] > 60, mute), SeasonalGrowth.Model);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(result.Message, Does.Contain("not finite, and no error"));
    }

    [Test]
    public void A_solver_that_gives_up_on_everything_passes_nothing([Values] bool adaptive)
    {
        var claims = (adaptive ? Dp5.Claims : Rk4.Claims) with { RungeKutta = true, Delay = true, Symmetric = true };

        var passes = Runs.Of(Throwing("no") with { Claims = claims }).Where(result => result.Verdict == Verdict.Pass);

        Assert.That(passes.Select(Runs.Describe), Is.Empty);
    }

    [Test]
    public void One_bad_step_in_the_middle_of_the_ladder_fails([Values] bool throws)
    {
        var solver = Switch(Rk4, request => Math.Round(request.Times[^1] / request.Step) == 256, throws ? Throwing("no") : Euler);

        var result = Judge<OrderCheck>(solver, LotkaVolterra.Model);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(result.Request!.Problem.Span / result.Request.Control.Step, Is.EqualTo(256).Within(1e-9));
    }

    [Test]
    public void Giving_up_at_one_tolerance_does_not_vanish_from_the_measured_order()
    {
        var solver = Switch(Dp5, request => request.RelativeTolerance == 1e-7, Throwing("no"));

        Assert.That(Judge<OrderCheck>(solver, LotkaVolterra.Model).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void A_failure_shows_and_saves_the_request_that_failed()
    {
        var solver = Switch(Dp5, request => request.Times is [0, 1e-4], Throwing("too short"));
        using var scratch = new Scratch();

        var run = Run<OutputTimesCheck>(solver, Clock.Model);
        new Report(new(run, Selection.Everything), null, scratch.Folder).Save();
        var reread = new Report(RunFile.Read(scratch.Folder), null, scratch.Folder);

        Assert.That(
            TerminalText.Render(Digest.ForTerminal(reread)),
            Does.Match(@"Failed request: .*t from 0 to 0\.0001\n").And.Not.Contain("Smallest case"));
        Assert.That(
            File.ReadAllText(Directory.GetFiles(scratch["cases"]).Single()),
            Does.Match("""  "request": .*"times":\[0,0.0001\]},"rtol":1E-08"""));
        Assert.That(Replay<OutputTimesCheck>(solver, run.Results.Single()).Request, Is.EqualTo(run.Results.Single().Request));
    }

    private static Custom Switch(ISolver usual, Func<SolveRequest, bool> when, ISolver other) =>
        new(usual.Claims, request => (when(request) ? other : usual).Solve(request));

    private static Custom Throwing(string reason) => new(Dp5.Claims, _ => throw new ArithmeticException(reason));

    private static Custom Wasteful(ISolver solver, int calls) => new(solver.Claims, request =>
    {
        var slope = new double[request.Initial.Length];
        for (var call = 0; call < calls; call++)
        {
            request.Evaluate(request.Times[0], request.Initial, slope);
        }

        return solver.Solve(request);
    });

    private static Problem SecondCase<T>(Model model)
        where T : Check => CheckCatalogue.Get<T>().Draw(model, new($"1/{CheckCatalogue.Get<T>().Id}/{model.Name}/1"));

    private static RunResults Run<T>(ISolver solver, Model model, int cases = 3, ulong seed = 1)
        where T : Check => Verifier.Run(
        [new(InProcessHost.Trusted(solver), ["--solver", "custom"])],
        new() { Checks = [CheckCatalogue.Get<T>()], Models = [model], Cases = cases, Seed = seed });

    private static CheckResult Judge<T>(ISolver solver, Model model, int cases = 3, ulong seed = 1)
        where T : Check => Run<T>(solver, model, cases, seed).Results.Single();

    private static CheckResult Replay<T>(ISolver solver, CheckResult result)
        where T : Check => Verifier.Replay(InProcessHost.Trusted(solver), CheckCatalogue.Get<T>(), result.Case!);

    private sealed record Custom(SolverClaims Claims, Func<SolveRequest, double[][]> Answer) : ISolver
    {
        public double[][] Solve(SolveRequest request) => Answer(request);
    }
}

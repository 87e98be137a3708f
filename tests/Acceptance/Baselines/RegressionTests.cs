using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class RegressionTests : IDisposable
{
    private static readonly Revision Midpoint = Revisions.TwoStage(0.5);
    private static readonly Revision Adaptive = Revisions.BuiltIn("dp5");
    private static readonly Revision FourthOrder = Revisions.BuiltIn("rk4") with { Claims = Revisions.SecondOrder };

    private readonly Scratch scratch = new();

    private static IEnumerable<TestCaseData> Regressions =>
    [
        Case("a new failure", Midpoint, Revisions.StageAtWrongTime, "NEW FAILURE  mine  order  periodic-logistic"),
        Case("a dropped claim", Midpoint, Midpoint with { Claims = SolverClaims.FixedStep(2) },
            "It was a pass and is now skipped"),
        Case("a lower claim", Midpoint, Midpoint with { Claims = SolverClaims.FixedStep(1) with { Backward = true } },
            "now claims order 1"),
        Case("another name", Midpoint, Midpoint with { Name = "renamed" }, "It was a pass and is now missing"),
        Case("a lower order that still passes", FourthOrder, Midpoint, @"The order was [34]\.\d\d and is now [12]\.\d\d"),
        Case("twice the error", Midpoint, Revisions.TwiceTheError(Midpoint), "At the same step, the error is 2 times"),
        Case("more work at a step", Midpoint, Revisions.Wasteful(Midpoint),
            "At the same step, the number of evaluations is 1.5 times"),
        Case("more work at a tolerance", Adaptive, Revisions.Wasteful(Adaptive),
            "At the same tolerance, the number of evaluations is 1.5 times"),
        Case("a laxer tolerance", Adaptive, Revisions.Lax(Adaptive), "At the same tolerance, the error is"),
    ];

    private static IEnumerable<TestCaseData> Harmless =>
    [
        Case("reordered arithmetic", Midpoint, Revisions.Reordered, @"\d+ compared\."),
        Case("a known failure", Revisions.StageAtWrongTime, Revisions.StageAtWrongTime, "KNOWN FAILURE  mine  order"),
        Case("a repair", Revisions.StageAtWrongTime, Midpoint, @"Improved: \d+ results of mine"),
        Case("less work", Revisions.Wasteful(Adaptive), Adaptive, @"Improved: \d+ results of mine"),
    ];

    public void Dispose() => scratch.Dispose();

    [TestCaseSource(nameof(Regressions))]
    public void A_regression_is_stopped(ISolver before, ISolver after, string message)
    {
        var run = Compare(before, after);
        Assert.That(run.ExitCode, Is.EqualTo(1), run.ToString());
        Assert.That(run.Output, Does.Match(message).And.Contain("worse than the baseline"));
    }

    [TestCaseSource(nameof(Harmless))]
    public void What_is_no_worse_passes(ISolver before, ISolver after, string message)
    {
        var run = Compare(before, after);
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Match(message).And.Contain("Nothing is worse than the baseline."));
    }

    [Test]
    public void The_limits_are_adjustable()
    {
        Assert.That(Compare(Midpoint, Revisions.TwiceTheError(Midpoint), "--max-error-ratio", "2.5").ExitCode, Is.Zero);
        Assert.That(Compare(Midpoint, Revisions.Wasteful(Midpoint), "--max-work-ratio", "2").ExitCode, Is.Zero);
    }

    [Test]
    public void The_report_shows_before_and_after()
    {
        Compare(Midpoint, Revisions.TwiceTheError(Midpoint), "--out", scratch["out"]);
        Assert.That(scratch.Read("out/index.html"), Does.Contain("before and after</figcaption><img"));
        Assert.That(scratch.Read("out/junit.xml"), Does.Contain("<failure type=\"regression\""));
    }

    [Test]
    public void Verify_compares_what_was_selected_and_refuses_other_cases()
    {
        Completion Verify(params string[] words) =>
            CommandLine.Run(["verify", "--check", "order", "--out", scratch["out"], .. words]);
        var baseline = scratch["baseline.json"];
        Assert.That(
            Verify("--solver", "mathnet-rk2", "--solver", "rk4", "--check", "equilibrium", "--save-baseline", baseline).ExitCode,
            Is.EqualTo(1));

        var narrowed = Verify("--solver", "mathnet-rk2", "--model", "periodic-logistic", "--baseline", baseline);
        Assert.That(narrowed.ExitCode, Is.Zero, narrowed.ToString());
        Assert.That(narrowed.Output, Does.Contain("1 compared, 1 known failure").And.Contain("all those of rk4"));
        Assert.That(CommandLine.Run("compare", baseline, scratch["out"]).ExitCode, Is.EqualTo(1));

        Assert.That(Verify("--solver", "rk4", "--baseline", baseline, "--seed", "2").Error, Does.Contain("Run with --seed 1"));
        Assert.That(Verify("--solver", "rk4", "--baseline", baseline, "--cases", "1").ExitCode, Is.EqualTo(2));
        Assert.That(Verify("--solver", "heun", "--baseline", baseline).Error, Does.Contain("Nothing was compared"));
    }

    private static TestCaseData Case(string name, ISolver before, ISolver after, string message) =>
        new TestCaseData(before, after, message).SetArgDisplayNames(name);

    private static RunResults Run(ISolver solver) => Verifier.Run([new(InProcessHost.Trusted(solver), [])], new()
    {
        Cases = 1,
        Checks = [.. CheckCatalogue.All.Where(check => check.Id is "order" or "tolerance" or "backward")],
    });

    private Completion Compare(ISolver before, ISolver after, params string[] options)
    {
        RunFile.WriteBaseline(scratch["baseline.json"], Run(before));
        RunFile.WriteResults(scratch["results.json"], new(Run(after), Selection.Everything));
        return CommandLine.Run(["compare", scratch["baseline.json"], scratch["results.json"], .. options]);
    }
}

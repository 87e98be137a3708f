namespace PopVerify.Tests.Acceptance;

/// <summary>Files on which a verdict, a count of digits or a cause could easily say more than was shown.</summary>
public sealed class HonestCheckTests
{
    [Test]
    public void A_tiny_variable_is_judged_on_its_own_scale_unless_atol_is_given()
    {
        string[] solve = ["--set", "r=2", "--until", "5"];
        var run = SolveAndCheck("tiny-amounts", solve);

        Assert.That(run.ExitCode, Is.EqualTo(1), run.ToString());
        Assert.That(run.Output, Does.Contain("own small scale").And.Contain("r = 2,").And.Contain("no digit is right"));
        Assert.That(SolveAndCheck("tiny-amounts", solve, "--atol", "1e-8").ExitCode, Is.Zero);
        Assert.That(SolveAndCheck("tiny-amounts", solve, "--atol", "1e-8").Output, Does.Not.Contain("right in every row"));
        Assert.That(SolveAndCheck("tiny-amounts", ["--until", "5"]).ExitCode, Is.Zero);
    }

    [Test]
    public void A_count_of_digits_leaves_out_the_values_that_have_none()
    {
        var run = SolveAndCheck("deep-trough", ["--until", "6000", "--solver", "dp5", "--rtol", "1e-10", "--atol", "1e-9"]);

        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(
            run.Output, Does.Contain("I has no digit right").And.Contain("I is negative").And.Not.Contain("in every row"));
    }

    [Test]
    public void A_skipped_cull_is_named_and_no_parameter_is_blamed() => Assert.That(
        Check("faults/cull-skipped.csv", "faults/cull.toml").Output,
        Does.StartWith("FAIL").And.Contain("The solver stepped over the pulse at t = 200 to 205").And.Contain("maximum step")
            .And.Not.Contain("parameter"));

    [Test]
    public void A_population_lost_in_a_trough_is_named() => Assert.That(
        Check("faults/deep-trough-odeint.csv", "faults/deep-trough.toml").Output,
        Does.StartWith("FAIL").And.Contain("The true I falls to 1.9e-111").And.Contain("log I").And.Contain("smaller atol")
            .And.Not.Contain("spirals").And.Not.Contain("ighten"));

    [Test]
    public void A_failure_leads_with_how_much_it_matters_and_plots_the_error_first()
    {
        using var scratch = new Scratch();
        var run = Check("wrong/scipy-default-tolerance.csv", "lynx-hare.toml", "--out", scratch["page"]);
        var page = scratch.Read("page/index.html");

        Assert.That(
            run.Output.Split('\n')[1], Does.Contain("1.3% of the range of lynx").And.Contain("would pass with --rtol 0.035"));
        Assert.That(
            page.IndexOf("Error as a share", StringComparison.Ordinal),
            Is.InRange(0, page.IndexOf("the file over the truth", StringComparison.Ordinal)));
    }

    /// <summary>The files are real output of deSolve and SciPy, at a relative tolerance of 1e-8 or less.</summary>
    [TestCase("dosing.desolve")]
    [TestCase("dosing.scipy")]
    [TestCase("forced-growth.desolve")]
    [TestCase("forced-growth.scipy")]
    [TestCase("lockdown.desolve")]
    [TestCase("lockdown.scipy")]
    [TestCase("threshold-harvest.desolve")]
    [TestCase("threshold-harvest.scipy")]
    [TestCase("robertson.scipy")]
    [TestCase("van-der-pol.scipy")]
    public void A_careful_run_passes(string name) =>
        Assert.That(CheckRun(name).Output, Does.StartWith("PASS"));

    [TestCase("dosing.desolve-skipped", "The run missed event 1 at t = 24: without it, the model gives this file.")]
    [TestCase("dosing.scipy-skipped", "The run missed event 1 at t = 36: without it, the model gives this file.")]
    [TestCase("dosing.desolve-skipped-default", "he run missed event 1 at t = 36")]
    [TestCase("dosing.scipy-skipped-default", "Probably the run missed event 1 at t = 36")]
    [TestCase("dosing.desolve-skipped-two", "missed event 1 at t = 24: without it, the model gives this file up to t = 34.")]
    [TestCase("dosing.desolve-late", "The run has event 1 late, by 2: with it at t = 26 instead of 24")]
    [TestCase("threshold-harvest.desolve-polled", "with it at t = 36 instead of 35.8352")]
    [TestCase("lockdown.desolve-rk4", "switch at t = 30")]
    public void A_run_that_mishandles_a_change_fails_with_the_cause(string name, string cause) =>
        Assert.That(CheckRun(name).Output, Does.StartWith("FAIL").And.Contain(cause));

    private static Completion CheckRun(string name) => Check($"events/{name}.csv", $"events/{name.Split('.')[0]}.toml");

    private static Completion Check(string file, string model, params string[] options) =>
        CommandLine.Run(["check", Fixtures.Sample(file), "--model", Fixtures.Sample(model), .. options]);

    private static Completion SolveAndCheck(string name, string[] solving, params string[] checking)
    {
        using var scratch = new Scratch();
        var model = Fixtures.Sample($"faults/{name}.toml");
        var file = scratch.Write("run.csv", CommandLine.Run(["solve", "--model", model, .. solving]).Output);
        return CommandLine.Run(["check", file, "--model", model, .. checking]);
    }
}

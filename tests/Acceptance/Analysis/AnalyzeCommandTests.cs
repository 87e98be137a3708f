using PopVerify.Models;

namespace PopVerify.Tests.Acceptance;

public sealed class AnalyzeCommandTests
{
    private static IEnumerable<string> Models => ModelCatalogue.All.Select(model => model.Name);

    [TestCaseSource(nameof(Models))]
    public void Every_built_in_model_is_analysed(string model)
    {
        var run = CommandLine.Run("analyze", "--model", model);

        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Contain("The solution").And.Contain("Results that do not apply").And.Not.Contain("NaN"));
    }

    [TestCase("lotka-volterra", "", "periodic, with period 3.317457068", "P2 fails")]
    [TestCase("hongler-filliger", "", "periodic, with period 6.890409186", "1.20263")]
    [TestCase("food-chain", "F=1.1", "the top predator dies out", "P1 fails")]
    [TestCase("competition", "b12=0.8", "prove the extinction of x1", "(C1) fails")]
    [TestCase("seasonal-predator-prey", "", "prove coexistence", "1.13589  0.681693")]
    [TestCase("gourley-kuang", "", "between 0.116019 and 18.8682", "Theorem 2 needs R")]
    [TestCase("gourley-kuang", "b=0.3", "with decay rates of at least", "Predators die out whatever the delay")]
    [TestCase("gourley-kuang", "b=1", "attraction radius of at least", "outside the attraction domain")]
    [TestCase("gourley-kuang", "z=0", "Gourley-Kuang", "needs z to start at no less than")]
    public void Says_what_holds_and_what_fails(string model, string setting, string first, string second)
    {
        var run = CommandLine.Run(["analyze", "--model", model, .. setting == "" ? [] : new[] { "--set", setting }]);

        Assert.That(run.Output, Does.Contain(first).And.Contain(second), run.ToString());
    }

    [TestCase("b = 'b - 0.7*b^2 - a*b/2'\na = '(10 - 9*a - 5*b)*a/10'", "b = 1.05263, a = 0.526316", "satisfy (C1)")]
    [TestCase("a = 'a*(2 - a - b/2)'\nb = 'b*(0.3*a - 0.1 - 2*b)'", "Prey: a. Predators: b.", "multiplies the error by -0.075")]
    [TestCase("a = 'a^2'\nb = '-b'", "blows up at t = 1", "undecided")]
    [TestCase("a = 'b'\nb = 'a - a^3 - b/4 + 0.4*cos(t)'", "neither come to rest", "magnifies rounding errors")]
    [TestCase("a = 'b'\nb = '-a - b - b*abs(b)'", "comes to rest at a = 0, b = 0", "1 stable")]
    [TestCase("a = 'log(a - 2)'\nb = '1 - b'", "no value at t = 0", "cannot be followed")]
    [TestCase("a = '-a(t - 1)'\nb = 'a(t - 2) - b'", "-0.318132 +/- 1.33724i", "exactly one lag")]
    public void Recognises_a_file_from_its_equations(string equations, string first, string second)
    {
        using var scratch = new Scratch();
        var file = scratch.Write("model.toml", $"name = '<mine>'\n[equations]\n{equations}\n[initial]\na = 1\nb = 1\n");
        var run = CommandLine.Run("analyze", "--model", file, "--out", scratch["page"]);

        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Contain(first).And.Contain(second));
        Assert.That(scratch.Read("page/index.html"), Does.Contain("Results that do not apply").And.Not.Contain("<mine>"));
    }

    // Van der Pol's period is (3 - 2 ln 2) mu + 7.0143 mu^(-1/3) - (2/3) ln(mu)/mu - 1.3232/mu, by Dorodnitsyn's expansion.
    [TestCase("faults/late-harvest", "comes to rest at N = 500.", "rest at N = 1000")]
    [TestCase("faults/late-dose", "comes to rest at gut = 0, blood = 0.", "log(gut)")]
    [TestCase("events/van-der-pol", "cycle of period 1614.4.", "comes to rest")]
    [TestCase("events/robertson", "comes to rest at a = 0, b = 0, c = 1.", "cycle")]
    [TestCase("events/dosing", "approaches a cycle of period 12.", "Constant on every solution")]
    [TestCase("events/threshold-harvest", "approaches a cycle of period 17.9176.", "brackets prove")]
    [TestCase("events/lockdown", "(found)  N ", "log(S)")]
    [TestCase("events/forced-growth", "comes to rest at x = 100.", "brackets prove")]
    public void Looks_as_far_as_the_model_needs(string name, string said, string unsaid) => Assert.That(
        CommandLine.Run("analyze", "--model", Fixtures.Sample($"{name}.toml")).Output,
        Does.Contain(said).And.Not.Contain(unsaid));

    [Test]
    public void An_unknown_setting_is_bad_usage() =>
        Assert.That(CommandLine.Run("analyze", "--model", "competition", "--set", "b13=1").ExitCode, Is.EqualTo(2));
}

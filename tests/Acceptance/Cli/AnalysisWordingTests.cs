namespace PopVerify.Tests.Acceptance;

public sealed class AnalysisWordingTests
{
    [Test]
    public void A_series_is_listed_once() => Assert.That(
        Analyze("series.T = { times = [0, 10], values = [0, 2] }\nequations.x = 'T - x'\ninitial.x = 1"),
        Does.Contain("T is a series of 2 points").And.Not.Contain("T = T"));

    // The start is an unstable equilibrium, but for the rounding of 0.7 and 0.49.
    [Test]
    public void A_run_that_rounding_could_steer_says_why_it_ends() => Assert.That(
        Analyze("equations.x = 'x^2 - 0.49'\ninitial.x = 0.7"), Does.Contain("rounding errors could decide where it goes"));

    private static string Analyze(string model)
    {
        using var scratch = new Scratch();
        return CommandLine.Run("analyze", "--model", scratch.Write("model.toml", model)).Output;
    }
}

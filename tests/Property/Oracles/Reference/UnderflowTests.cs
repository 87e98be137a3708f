using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

public sealed class UnderflowTests
{
    // In each, y falls to exp(-1250) or less and comes back by itself: alone, through a latent stage, or beside a stiff variable.
    [TestCase("y' = (t - 50)*y", 120)]
    [TestCase("y' = 50*(s*e - y); e' = 50*(y - e); s' = 1e-3*(3 - s)", 3000)]
    [TestCase("y' = (s - 2)*y; e' = 1e6*(s - e); s' = 1e-4*(3 - s)", 1e5)]
    [TestCase("y' = -(t - 50)^2*y*(t < 50) + 30*y(t - 0.1)*(t > 50)", 200)]
    public void A_population_that_recovers_from_what_underflow_left_is_refused(string equations, double end)
    {
        var solution = Truth.SolveUntilRefusal(WrittenModel.Of(equations, 1, 1, 0).At([0, end]), ExactValue.Fast);

        Assert.That(solution.Refusal, Does.Contain("may be growing again"));
        Assert.That(solution.StepTimes.Where(solution.Covers).Select(t => solution.At(t)[0].Hi), Is.All.InRange(0, 1));
    }

    [TestCase("y' = -100*y", "t >= 10: y = y + 1", 11, "exp(-100)")]
    [TestCase("y' = 100*(x - y); x' = if(t > 10, 100, 0) - 100*x", "", 20, "1")]
    [TestCase("y' = -1e6*(y - exp(-((t - 40)^2))) - 2*(t - 40)*exp(-((t - 40)^2))", "", 40, "1")]
    [TestCase("y' = -y*(1e4 + 2e4*sin(1000*t))*(t < 0.2) + (t > 1)", "", 2, "1")]
    public void What_underflows_and_is_fed_again_is_followed(string equations, string events, double end, string exact) =>
        ExactValue.AssertEndsAt(WrittenModel.Of(equations, 1, 1).WithEvents(events), end, exact);

    [Test]
    public void A_damped_oscillation_that_has_underflowed_does_not_limit_the_steps() => Assert.That(
        Truth.Solve(WrittenModel.Of("x' = 1e3*v; v' = -1e3*(x + v)", 1, 0).At([0, 1e6])).Steps, Is.LessThan(2000));
}

using PopVerify.Models;
using PopVerify.Solvers;

namespace PopVerify.Tests.Property;

public sealed class StepSizeTests
{
    [TestCase(4, 0.9)]
    [TestCase(5, 0.9)]
    [TestCase(8, 0.7)]
    public void The_factor_follows_the_power_law(int order, double safety)
    {
        for (var exact = 0.2; exact < 6; exact *= 1.003)
        {
            var factor = new StepSizeRule(order).Factor(Math.Pow(safety / exact, 2 * order), 6);

            Assert.That(factor / exact, Is.InRange(exact is > 0.75 and < 1.25 ? 0.97 : 0.75, 1.01));
        }
    }

    [TestCase(0, 6)]
    [TestCase(1e-300, 6)]
    [TestCase(1e60, 0.2)]
    [TestCase(1e300, 0.2)]
    [TestCase(double.PositiveInfinity, 0.2)]
    [TestCase(double.NaN, 0.2)]
    public void An_extreme_error_gives_a_limit(double squaredError, double expected) =>
        Assert.That(new StepSizeRule(8).Factor(squaredError, 6), Is.EqualTo(expected));

    [Test]
    public void Steps_that_the_outputs_force_do_not_count_towards_the_limit()
    {
        var request = new SolveRequest(Clock.Model.At(Problem.Grid(0, 1, 5_000_100)), StepControl.Tolerances(1e-6, 1e-6));
        var heunEuler = new AdaptiveSolver("heun-euler", Tableaux.Heun with { Error = [-0.5, 0.5] });

        Assert.That(heunEuler.Solve(request)[^1][0], Is.EqualTo(2).Within(1e-8));
    }

    [Test]
    public void A_lag_that_would_need_too_many_steps_is_refused_at_once()
    {
        var request = new SolveRequest(DelayedGrowth.Model.At([0, 1]).With("tau", 1e-15), StepControl.Tolerances(1e-6, 1e-6));

        Assert.That(
            () => SolverCatalogue.Find("delay-dp5")!.Solve(request),
            Throws.TypeOf<ArithmeticException>().With.Message.Contains("would need more than 5000000 steps"));
    }

    [Test]
    public void A_lag_that_is_tiny_beside_the_start_time_is_followed()
    {
        const double Start = 1e10, Span = 1 / 16.0;
        var problem = LagMeter.Model.At([Start, Start + Span]).With("tau", 1 / 8192.0);

        var rows = SolverCatalogue.Find("delay-dp5")!.Solve(new(problem, StepControl.Tolerances(1e-6, 1e-6)));

        // The slope of y is the lag.
        Assert.That(rows[1][1] - 1, Is.EqualTo(Span / 8192).Within(2).Percent);
    }
}

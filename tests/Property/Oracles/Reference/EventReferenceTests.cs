using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

public sealed class EventReferenceTests
{
    private static readonly Model Counters = WrittenModel.Of("n' = 0; x' = 1", 1, 0);

    [TestCase("n' = 0", "sin(100*t) > 0.999999: n = n + 1", 10, "159")]
    [TestCase("n' = 0; x' = 1", "x >= 0.1: x = 0; n = n + 1", 3, "30")]
    [TestCase("n' = 0; x' = 1 - x", "x >= 1: n = n + 1", 300, "0")]
    [TestCase("n' = 0; x' = 1", "t > 0.3: n = n + 1 | n > 0: n = 10*n", 1, "10")]
    [TestCase("n' = 0; x' = 1", "mod(t, 1) > 0: n = n + 1", 2.5, "3")]
    [TestCase("n' = 1; x' = 1", "n + x > 1: n = 0; x = x + n", 1, "0.5")]
    [TestCase("n' = 1", "n > 0.3: n = n*1", 1, "1")]
    [TestCase("n' = v; v' = -2", "n < -1: v = -v/2", 1.5, "-0.75")]
    [TestCase("n' = 1 - 2*x; x' = 0", "n > 1: x = 1 | n < -1: x = 0", 10.5, "-0.5")]
    [TestCase("n' = x; x' = -1e7*x", "mod(t, 1) > 0.5: x = x + 1e7", 10, "10")]
    [TestCase("n' = x(t - 1); x' = 0", "t >= 0.3: x = 2 | t >= 0.5: x = 0", 3, "0.4")]
    [TestCase("n' = 0; x' = 0", "t >= 0.3: x = 2 | x(t - 1) > 1: n = t", 3, "1.3")]
    [TestCase("n' = -1e6*(n - x(t - 1)); x' = 1", "x >= 0.7: x = 0", 5, "0.5 - 1e-6")]
    [TestCase("n' = x^1.5; x' = v; v' = 0", "t >= 0.3: v = 1", 1.3, "0.4")]
    [TestCase("n' = x^k; x' = t > 1; k' = 0", "t > 0: k = 2.5", 2, "1/3.5")]
    [TestCase("n' = (t - 1)^k; k' = 0", "t > 0: k = 2", 3, "3")]
    [TestCase("n' = x - 1e9*n; x' = -1e9*x", "t > 1: x = 1 | t > 100: x = 1", 100.000000001, "1e-9*exp(-1)", 15)]
    public void Follows_the_exact_solution_through_events(
        string equations, string events, double end, string exact, int digits = 22) =>
        ExactValue.AssertEndsAt(WrittenModel.Of(equations, 0, 0, 0).WithEvents(events), end, exact, digits);

    [TestCase("x' = 1", "x > 2: x = 2", "At t = 1, event 1 fires without end")]
    [TestCase("x' = -1", "x < 0: x = -x", "At t = 1, event 1 fires without end")]
    [TestCase("x' = v; v' = -2", "x < 0: v = -v/2", "Near t = 3, event 1 fires without end")]
    [TestCase("x' = v; v' = -2", "x < 0: v = -v/100", "Near t = 1.0202, event 1 fires without end")]
    [TestCase("x' = 0", "t >= 2: x = 0 | x < 0.5: x = 2 | x > 1.5: x = 0", "fires without end")]
    [TestCase("x' = 1", "x > 2: x = x - 1e-9", "event 1 had fired")]
    [TestCase("x' = 1", "t >= 2: x = 5 | t > 2: x = 2*x", "At t = 2, event 1 and event 2 are due with no priority")]
    [TestCase("x' = 1", "t >= 2: x = 1 | t >= 2: x = 2 | t >= 2: x = 1", "left to chance")]
    [TestCase("x' = 1", "t >= 2: x = log(-x)", "At t = 2, event 1 gives x no finite value")]
    public void Refuses_and_says_where(string equations, string events, string reason)
    {
        foreach (var precision in new[] { ExactValue.Fast, ExactValue.Full })
        {
            var solution = Truth.SolveUntilRefusal(WrittenModel.Of(equations, 1, 0).WithEvents(events).At([0, 5]), precision);

            Assert.That(solution.Refusal, Does.Contain(reason));
            Assert.That(solution.Covers(0.9), Is.True);
            Assert.That(solution.WorkShare, Is.LessThan(0.25));
        }
    }

    [Test]
    public void Events_cannot_be_undone() => Assert.That(
        Truth.SolveUntilRefusal(Counters.WithEvents("t > 1: n = 0").At([0, -1])).Refusal, Does.Contain("backward"));

    [Test]
    public void An_order_that_makes_no_difference_may_be_left_to_chance() => Assert.That(
        Count([.. Enumerable.Repeat(Counters.When("t >= 1", "n = n + 1"), 30)]), Is.EqualTo(31));

    [TestCase(true, 2)]
    [TestCase(false, 1)]
    public void A_trigger_that_is_true_at_the_start_fires_only_if_it_may(bool firesAtStart, double count) =>
        Assert.That(Count(Counters.When("x >= 0", "n = n + 1") with { FiresAtStart = firesAtStart }), Is.EqualTo(count));

    [TestCase(true, 2)]
    [TestCase(false, 1)]
    public void A_pending_event_outlives_its_trigger_only_if_it_is_persistent(bool isPersistent, double count) => Assert.That(
        Count(Counters.When("t > 1 and t < 2", "n = n + 1") with { Delay = 2, IsPersistent = isPersistent }), Is.EqualTo(count));

    [TestCase(true, 1)]
    [TestCase(false, 3)]
    public void Values_are_from_the_firing_or_from_the_execution(bool fromTriggerTime, double value) => Assert.That(
        Count(Counters.When("t > 1", "n = x") with { Delay = 2, UsesValuesFromTriggerTime = fromTriggerTime }),
        Is.EqualTo(value));

    [Test]
    public void An_event_can_be_pending_several_times() =>
        Assert.That(Count(Counters.When("mod(t, 0.5) > 0.25", "n = n + 1") with { Delay = 3 }), Is.EqualTo(5));

    /// <summary>The first execution raises n to 2, which makes the tripling more urgent than the addition.</summary>
    [Test]
    public void Priorities_are_read_afresh_after_each_execution() => Assert.That(
        Count(
            Counters.When("t >= 1", "n = n + 10") with { Priority = 1.5 },
            Counters.When("t > 1", "n = 3*n") with { Priority = Counters.Formula("n") },
            Counters.When("t > 0.5", "n = 2*n") with { Priority = 9, Delay = 0.5 }),
        Is.EqualTo(16));

    [Test]
    public void An_execution_can_cancel_an_event_that_is_due() => Assert.That(
        Count(
            Counters.When("t >= 1 and n < 2", "n = 100") with { Priority = 1, IsPersistent = false },
            Counters.When("t >= 1", "n = 2") with { Priority = 2 }),
        Is.EqualTo(2));

    [Test]
    public void Scheduled_times_are_exact_and_the_last_may_be_the_end()
    {
        var model = WrittenModel.FromToml("""
            equations.x = "-x"
            initial.x = 0
            events = [{ at = "1/3", every = "1/3", set = { x = "x + 1" } }]
            """);
        ExactValue.AssertEndsAt(model, 1, "1 + exp(-1/3) + exp(-2/3)");
    }

    [Test]
    public void A_run_for_its_outputs_alone_gives_the_same_values_from_few_steps()
    {
        var problem = WrittenModel.Of("x' = -x", 1).WithEvents("x < 0.9: x = 1").At([0, 30, 5000]);
        var (all, few) = (Truth.Solve(problem), Truth.Solve(problem, ReferencePrecision.Fast with { KeepsOutputsOnly = true }));

        Assert.That(few.Sample(problem.Times).Rows, Is.EqualTo(all.Sample(problem.Times).Rows));
        Assert.That(few.ErrorAt(30), Is.EqualTo(all.ErrorAt(30)));
        Assert.That(few.StepTimes.Count(), Is.LessThan(all.Steps / 10));
    }

    private static double Count(params ModelEvent[] events) => Truth.Solve(Counters.With(events).At([0, 5])).At(5)[0].Hi;
}

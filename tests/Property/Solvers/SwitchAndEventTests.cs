using PopVerify.Models;
using PopVerify.Solvers;

namespace PopVerify.Tests.Property;

/// <summary>The built-in solvers on models with switches and events. Every expected value is a closed form.</summary>
public sealed class SwitchAndEventTests
{
    private static readonly string[] Able = ["rk4", "dp5", "dp8", "rodas4"];
    private static readonly ExpressionParser Parser = new(["x"], []);

    private static readonly (string Equation, double Start, double End, double Exact)[] Switched =
    [
        ("if(t < 3.03, 0.4, -0.1)*x", 1, 5, Math.Exp(0.4 * 3.03 - 0.1 * 1.97)),
        ("if(t > 0, 1, 1e6)", 1, 1, 2),
        ("if(t > 2.001 and t <= 2.0011, 1e4, 0)", 1, 5, 2),
        ("if(mod(t, 0.7) < 0.0001, 1e4, 0)", 0, 5, 8),
        ("floor(t/2)", 0, 5, 4),
        ("if(sin(3*t) > 0, 1, 0)", 0, 3, 3 - Math.PI / 3),
        ("if(abs(t - 2.3456) < 1e-6, 5e5, 0)", 0, 5, 1),
        ("if(t < 1, 1, 2)", 0, -1, -1),
        ("min(x, 2)", 1, 3, 2 + 2 * (3 - Math.Log(2))),
        ("if(x > 1, 3, 1)", 1, 1, 4),
        ("if(max(x, 0.25) < 0.5, 1, 2)", 0, 1, 1.5),
    ];

    [Test]
    public void Every_switch_is_followed([ValueSource(nameof(Able))] string solver, [Range(0, 10)] int which)
    {
        var (equation, start, end, exact) = Switched[which];

        Assert.That(
            Solve(solver, Model(equation, start), [0, end])[^1], Is.EqualTo(exact).Within(1e-8 * Math.Max(1, Math.Abs(exact))));
    }

    [Test]
    public void An_output_at_a_dose_shows_the_state_after_it([ValueSource(nameof(Able))] string solver)
    {
        var dose = Event("x + 1") with { Schedule = new([0], 0.3), FiresAtStart = true };
        double[] times = [0, 0.3, 0.6, 3 * 0.3];

        Assert.That(
            Solve(solver, Model("-x", 0) with { Events = [dose] }, times),
            Is.EqualTo(times.Select(t => (1 - Math.Exp(-t - 0.3)) / (1 - Math.Exp(-0.3)))).Within(1e-8));
    }

    [Test]
    public void After_a_timed_event_no_formula_is_left_at_zero_to_be_found_again()
    {
        var dose = Event("x + 1") with { Schedule = new([1], 1) };
        var posed = PosedProblem.Of((Model("-x", 0) with { Events = [dose] }).At([0, 2.5]));
        double[] before = [.. posed.Problem.Initial], after = [.. posed.Events[0].Set!.Select(f => f.Evaluate(1, before, []))];

        Assert.That(posed.Events.Select(one => Math.Sign(one.Formula.Evaluate(1, before, []))), Is.EqualTo([0, -1]));
        Assert.That(posed.Events.Select(one => one.Formula.Evaluate(1, after, [])), Is.All.LessThanOrEqualTo(-1));
    }

    [TestCase("x > 2", 1.2)]
    [TestCase("x > 2 and not t > 1", 1.2)]
    [TestCase("t >= 0.5", 1.2)]
    [TestCase("t > 0.5 and t < 0.5001 and x > 1", 1.2)]
    [TestCase("x > 3 or x < 0", 2.4)]
    public void A_harvest_fires_as_its_condition_turns_true(string condition, double exact)
    {
        var harvest = Event("x/2") with { Trigger = Parser.Parse(condition) };

        Assert.That(Able.Select(solver => Solve(solver, Model("log(2.4)*x", 1) with { Events = [harvest] }, [0, 1])[^1]),
            Is.All.EqualTo(exact).Within(1e-8));
    }

    [Test]
    public void One_event_sets_off_another([ValueSource(nameof(Able))] string solver)
    {
        ImmutableArray<ModelEvent> events =
            [Event("x - 7") with { Trigger = Parser.Parse("x > 10") }, Event("x + 10") with { Schedule = new([0.5]) }];

        Assert.That(Solve(solver, Model("1", 0) with { Events = events }, [0, 1])[^1], Is.EqualTo(4).Within(1e-12));
    }

    [Test]
    public void A_delay_solver_follows_a_switch_and_its_echo([Values("delay-rk4", "delay-dp5")] string solver) =>
        Assert.That(
            Solve(solver, Model("x(t - 1) + if(t > 0.333, 1, 0)", 0), [0, 2])[^1],
            Is.EqualTo(1.667 + 0.667 * 0.667 / 2).Within(1e-12));

    [TestCase("dp5", "if(x > 0.5, -1, 1)", "without end at t = 0.5")]
    [TestCase("rk4", "if(x > 0.5, -1, 1)", "without end at t = 0.5")]
    [TestCase("gauss4", "if(t > 0.5, -1, 1)", "has switches")]
    [TestCase("dp5", "1 + floor(x)", "floor, ceil, mod")]
    [TestCase("delay-dp5", "min(x(t - 1), 1)", "switches on its state")]
    public void What_cannot_be_followed_is_refused_with_the_reason(string solver, string equation, string reason) =>
        Assert.That(((Outcome.GaveUp)Ask(solver, Model(equation, 0), [0, 1])).Reason, Does.Contain(reason));

    private static Model Model(string equation, double start) => new("m", [new("x", start)], [], new([Parser.Parse(equation)]));

    private static ModelEvent Event(string value) => new("event", [new(0, Parser.Parse(value))]);

    private static double[] Solve(string solver, Model model, double[] times) => Ask(solver, model, times) switch
    {
        Outcome.Solved solved => solved.Trajectory.Column(0),
        var other => throw new AssertionException(other.ToString()),
    };

    private static Outcome Ask(string name, Model model, double[] times)
    {
        using var host = InProcessHost.Trusted(SolverCatalogue.Find(name)!);
        return host.Solve(
            model.At(times), host.Claims.IsAdaptive ? StepControl.Tolerances(1e-11, 1e-11) : StepControl.Fixed(0.01));
    }
}

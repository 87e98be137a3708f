using PopVerify.Models;
using PopVerify.Oracles;
using static PopVerify.Tests.Property.DoubleDoubleTests;

namespace PopVerify.Tests.Property;

public sealed class SwitchedReferenceTests
{
    private const string Lockdown = """
        parameters = { days = 7, gamma = "1/days" }
        definitions = { N = "S + I + R", beta = "if(t < 30, 0.4, 0.12)", infections = "beta*S*I/N" }
        equations = { S = "-infections", I = "infections - gamma*I", R = "gamma*I" }
        initial = { S = 999990, I = 10, R = 0 }
        """;

    private const string Dosing = """
        equations = { gut = "-1.5*gut", blood = "1.5*gut - 0.1*blood" }
        initial = { gut = 100, blood = 0 }
        events = [{ at = 12, every = 12, set = { gut = "gut + 100" } }]
        """;

    private const string Harvest = """
        equations.N = "0.1*N*(1 - N/1000)"
        initial.N = 100
        events = [{ when = "N > 800", set = { N = "N/2" } }]
        """;

    private const string Forced = """
        series.temperature = { times = [0, 10, 20, 40], values = [5, 15, 10, 20] }
        equations.x = "x*(0.05*temperature - 0.01*x)"
        initial.x = 1
        """;

    // From mpmath on each smooth piece.
    [TestCase(Lockdown, 100, "897973.0193882502686148 2191.385474593561386464 99835.59513715616999873")]
    [TestCase(Dosing, 50, "4.978706912611999731876 119.884601246041423028")]
    [TestCase(Harvest, 100, "653.7892924651112912457")]
    [TestCase(Forced, 35, "84.41549201781817876532")]
    public void Meets_the_values_of_switched_dosed_and_forced_models(string model, double end, string values)
    {
        foreach (var only in Enum.GetValues<Integrator>())
        {
            var solution = Truth.Solve(WrittenModel.FromToml(model).At([0, end]), ReferencePrecision.Full with { Only = only });

            Assert.That(solution.At(end).Zip(values.Split(' '), RelativeError), Is.All.LessThan(1e-20));
            Assert.That(solution.DigitsAt(end), Is.All.AtLeast(24));
        }
    }

    [TestCase("y' = if(t > 50 and t < 50.000000001, 1e9, 0)", 0, 100, "1", 14)]
    [TestCase("y' = if((t - 50)^2 < 1e-12, 1e6, 0)", 0, 100, "2", 17)]
    [TestCase("y' = if(abs(t - 50) < 0.001, 1, 0)", 0, 100, "0.002", 20)]
    [TestCase("y' = if(sin(t) > cos(0.001), 1, 0)", 0, 100, "0.032", 19)]
    [TestCase("y' = if(mod(t, 1) < 0.25, 1, 0)", 0, 99.1, "24.85")]
    [TestCase("y' = floor(t) + ceil(-t)*2", 0, 10, "-45")]
    [TestCase("y' = floor(t)", 0, -3, "6")]
    [TestCase("y' = (-1)^floor(t)", 0, 3.25, "0.75")]
    [TestCase("y' = 1 + (y - y)^(1 + t)", 0, 2, "2")]
    [TestCase("y' = floor(y)", 1, 1.5, "3")]
    [TestCase("y' = min(y, 2)", 1, 3, "2 + 2*(t - log(2))")]
    [TestCase("y' = if(y > 0, -1, 0)", 0.3, 2, "0")]
    [TestCase("y' = -sign(y)", -0.3, 2, "0")]
    [TestCase("y' = if(y > 1, 5, 1 - y)", 0, 200, "1")]
    [TestCase("y' = if(t > 1, log(t - 0.5), 0)", 0, 1.5, "-0.5 - 0.5*log(0.5)")]
    [TestCase("y' = max(t - 0.7, 0)^1.5", 0, 1.7, "0.4")]
    [TestCase("y' = max(0.7 - t, 0)^1.5", 0, 2, "0.4*0.7^2.5")]
    [TestCase("y' = if(t > 0.7, sqrt(t - 0.7), 0)", 0, 1.7, "2/3")]
    [TestCase("y' = if(0.1 + 0.2 > 0.3, 1, 2) + floor(0.3/0.1)", 0, 1, "5")]
    [TestCase("y' = if((t - 0.7)^3 > 0, 1, 0)", 0, 1, "0.3")]
    [TestCase("y' = -1e8*(y - if(mod(t, 2) < 1, 1, 2))", 0, 9.5, "2")]
    [TestCase("y' = if(y(t - 1) > 0, -1, 1)", 1, 10.25, "-0.75")]
    public void Follows_the_exact_solution_through_switches(
        string equation, double initial, double end, string exact, int digits = 22) =>
        ExactValue.AssertEndsAt(WrittenModel.Of(equation, initial), end, exact, digits);

    [TestCase("y' = x^2.5/(1 + x^2.5) + 1; x' = -x", 1, "t")]
    [TestCase("y' = sqrt(x) + 1; x' = -sqrt(x)", 1, "t")]
    [TestCase("y' = 1/(1 + 1/x); x' = 1", 1, "1 - log(2)")]
    [TestCase("y' = x^0.5; x' = z^1.5; z' = 1", 1, "sqrt(0.4)/2.25")]
    [TestCase("y' = x^0.5; x' = z^1.5 + t^9; z' = 0", 1, "sqrt(0.1)/6")]
    [TestCase("y' = x^0.5; x' = z^0.5; z' = t^6", 1, "sqrt(1/4.5/sqrt(7))/3.25")]
    [TestCase("y' = x^8.5; x' = z^6.5; z' = 1", 2, "t^64.75/64.75/7.5^8.5")]
    [TestCase("y' = sqrt(x); x' = if(t < 0.3, 0, 1)", 1.3, "2/3")]
    [TestCase("y' = sqrt(x); x' = if(t < 1, 1, -1000*x)", 5, "2/3 + 1/500")]
    [TestCase("y' = sqrt(x(t - 0.7)); x' = sqrt(z); z' = 1", 1.7, "sqrt(2/3)/1.75")]
    [TestCase("y' = x^(2 + z); x' = 1; z' = 0", 1, "1/3")]
    public void Takes_fractional_powers_of_what_starts_at_zero_stays_there_or_underflows(
        string equations, double end, string exact) =>
        ExactValue.AssertEndsAt(WrittenModel.Of(equations, 0, 0, 0), end, exact);

    [TestCase("y' = if(y > 1, -1, 1)", 0, "At t = 1 the solution slides along the switch 'y > 1'")]
    [TestCase("y' = 0.5 - sign(y)", 1, "At t = 2 the solution slides along")]
    [TestCase("y' = 1.5 - floor(y)", 1, "At t = 2 the solution slides along the switch 'floor(y)'")]
    [TestCase("y' = v; v' = -2*sign(y) - sign(v)", 1, "switches without end")]
    [TestCase("y' = if(sin(1e9*t) > 0, 1, 0)", 0, "too often to follow")]
    [TestCase("y' = if(log(2 - t) > 0, 1, 0)", 0, "at t = 2")]
    [TestCase("y' = v; v' = sqrt(y)", 0, "need not be unique")]
    public void Refuses_and_says_where(string equations, double initial, string reason)
    {
        var solution = Truth.SolveUntilRefusal(WrittenModel.Of(equations, initial, 0).At([0, 30]), ExactValue.Fast);

        Assert.That(solution.Refusal, Does.Contain(reason));
        Assert.That(solution.WorkShare, Is.LessThan(0.25));
    }

    [Test]
    public void Tells_each_switch_and_event_with_the_states_on_both_sides()
    {
        var model = WrittenModel.Of("y' = if(t < 1, 1, 2)", 0).WithEvents("y > 4: y = y - 3");
        var solution = Truth.Solve(model.At([0, 4]));

        Assert.That(
            solution.Discontinuities.Select(met => (met.Time, met.Event, met.Before[0], met.After[0])),
            Is.EqualTo(new (double, int?, double, double)[] { (1, null, 1, 1), (2.5, 0, 4, 1), (4, 0, 4, 1) }));
        Assert.That(
            (solution.Before(2.5)[0], solution.Sample([2.5]).Rows[0][0], solution.Before(2)[0]), Is.EqualTo((4.0, 1.0, 3.0)));
    }

    [Test]
    public void Sixty_nested_definitions_are_each_computed_once()
    {
        Expression formula = new Variable(0);
        for (var level = 0; level < 60; level++)
        {
            formula = (formula + formula) / 2;
        }

        ExactValue.AssertEndsAt(WrittenModel.Of("y' = y", 1) with { Field = new([formula]) }, 1, "exp(t)");
    }
}

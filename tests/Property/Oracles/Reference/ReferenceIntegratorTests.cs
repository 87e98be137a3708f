using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

public sealed class ReferenceIntegratorTests
{
    private const string Lorenz = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z";

    [TestCase("y' = cos(t)*y", 1, 0, 20, "exp(sin(t))")]
    [TestCase("y' = cos(t - 1000000.1)*y", 1, 1000000.1, 999990.3, "exp(sin(t - 1000000.1))")]
    [TestCase("y' = 1 + y^2", 0, 0, -1.5, "tan(t)")]
    [TestCase("y' = tan(t)", 0, 0, 1.5, "-log(cos(t))")]
    [TestCase("y' = atan(t)", 0, 0, 30, "t*atan(t) - log(1 + t^2)/2")]
    [TestCase("y' = tanh(t) + sinh(t) + cosh(t)", 1, 0, 5, "log(cosh(t)) + exp(t)")]
    [TestCase("y' = -y*log(y)", 0.1, 0, 5, "0.1^exp(-t)")]
    [TestCase("y' = 2^t", 0, 0, 5, "(2^t - 1)/log(2)")]
    [TestCase("y' = -y^1.5", 1, 0, 50, "(1 + t/2)^-2")]
    [TestCase("y' = y^-2", -2, 0, 2, "-((8 - 3*t)^(1/3))")]
    [TestCase("y' = -sqrt(y)", 1, 0, 1.9, "(1 - t/2)^2")]
    [TestCase("y' = abs(sin(-t))", 0, 0, 3, "1 - cos(t)")]
    [TestCase("y' = abs(t - 1)", 0, 0, 1, "t - t^2/2")]
    [TestCase("y' = -y", 1e-200, 0, 100, "1e-200*exp(-t)")]
    [TestCase("y' = y", 1e200, 0, 100, "1e200*exp(t)")]
    [TestCase("y' = -1e30*y", 1, 0, 1e-29, "exp(-1e30*t)")]
    [TestCase("y' = 1e-30*y", 1, 0, 1e31, "exp(1e-30*t)")]
    [TestCase("y' = y*(1 - y)", 1e-100, 0, 230, "1/(1 + (1e100 - 1)*exp(-t))")]
    [TestCase("y' = 3*t^2", -1, -1, 1e6, "t^3")]
    [TestCase("y' = 41*t^40", 0, 0, 2, "t^41")]
    [TestCase("y' = 41*t^40", 1, 0, 2, "1 + t^41")]
    [TestCase("y' = -7*t^6*y", 1, 0, 1.5, "exp(-(t^7))")]
    [TestCase("y' = (t*(1 - t))^40*(1 - 2*t)*1e26", 1, 0, 0.5, "1 + (t*(1 - t))^41*1e26/41")]
    [TestCase("y' = exp(-1e4*(t - 50)^2)", 0, 0, 100, "sqrt(pi)/100")]
    [TestCase("y' = tanh(500*(t - 5)) - tanh(500*(t - 5.1))", 1, 0, 20, "1.2")]
    [TestCase("y' = 1/(1 + exp(-5*(t - 200)))", 1, 0, 500, "301")]
    [TestCase("y' = 1/(exp(5*(t - 200)) + 1)", 0, 0, 500, "200")]
    [TestCase("y' = 3*exp(t)/(1 + exp(t))", 0, 0, 1000, "3000 - 3*log(2)")]
    [TestCase("y' = 1/(1 + exp(100 - t))", 0, 0, 1, "exp(-99) - exp(-100)")]
    public void Follows_an_exact_solution_and_knows_its_error(
        string equation, double initial, double start, double end, string exact)
    {
        var problem = WrittenModel.Of(equation, initial).At([start, end]);
        AssertEndsAt(problem, ExactValue.Of(exact, DoubleDouble.FromDecimal(end)));
    }

    [TestCase("y' = abs(sin(t))", 0, 100, "63 + cos(t)")]
    [TestCase("y' = -abs(y) - 1", 1, 3, "1 - exp(t)/2")]
    [TestCase("y' = abs(t - 0.7)", 1, -2, "1 - (2.7^2 - 0.7^2)/2")]
    [TestCase("y' = sqrt(t)", 0, 4, "16/3")]
    [TestCase("y' = b^2.5; a' = 2; b' = a", 0, 2, "t^6/6")]
    public void Passes_corners_and_leaves_a_root_at_the_start(string equations, double initial, double end, string exact)
    {
        var problem = WrittenModel.Of(equations, initial, 0, 0).At([0, end]);
        var solution = Truth.Solve(problem, ReferencePrecision.Full with { PassesKinks = true });
        var error = solution.At((DoubleDouble)end)[0] - ExactValue.Of(exact, end);

        Assert.That(Math.Abs(error.Hi), Is.LessThan(solution.ErrorAt(end)[0]));
        Assert.That(solution.DigitsAt(end)[0], Is.AtLeast(24));
    }

    [TestCase("y' = sqrt(y)", 0, "not smooth at t = 0:")]
    [TestCase("y' = log(y)", 0, "not smooth at t = 0:")]
    [TestCase("y' = -abs(y)/y", 1, "at t = 1")]
    public void Passing_kinks_still_refuses_what_has_no_single_solution(string equation, double initial, string reason)
    {
        var precision = ReferencePrecision.Fast with { PassesKinks = true };
        var partial = Truth.SolveUntilRefusal(WrittenModel.Of(equation, initial).At([0, 3]), precision);

        Assert.That(partial.Refusal, Does.Contain(reason));
        Assert.That(partial.Sample([0]).Rows[0], Is.EqualTo(new[] { initial }));
    }

    [TestCase("y' = y*abs(y)", 0, 0)]
    [TestCase("y' = abs(y)", -3, -1)]
    [TestCase("y' = 1/(1 + exp(-y))", 0, 0.25)]
    [TestCase("y' = y/(1 + exp(-y))", -1000, 0)]
    public void The_Jacobian_is_finite_at_a_corner_and_far_along_a_sigmoid(string equation, double y, double slope) =>
        Assert.That(
            WrittenModel.Of(equation, y).Field.Equations[0].Derivative(new Variable(0)).Evaluate(0, [y], []), Is.EqualTo(slope));

    [TestCase("y' = y(t - 0)", "1", 1, 3, "exp(t)")]
    [TestCase("y' = -y(t - pi/2)", "sin(t)", 0, 30, "sin(t)")]
    [TestCase("y' = exp(0.001)*y(t - 0.001)", "exp(t)", 1, 20, "exp(t)")]
    [TestCase("y' = (exp(1)*y(t - 1) + exp(sqrt(0.5))*y(t - sqrt(0.5)) + exp(pi)*y(t - pi))/3", "exp(t)", 1, 100, "exp(t)")]
    [TestCase("y' = y(t - 1)", "0", 1, 2.5, "t + (t - 2)^2/2")]
    [TestCase("y' = y(t - 1)", "abs(t)", 0, 2, "1/2 + 1/3")]
    public void Follows_an_exact_solution_with_delays(string equation, string history, double initial, double end, string exact)
    {
        var problem = WrittenModel.Of(equation, initial).WithHistory(history).At([0, end]);
        AssertEndsAt(problem, ExactValue.Of(exact, DoubleDouble.FromDecimal(end)));
    }

    /// <summary>From a jump to 1, y' = y(t - a) + y(t - b) is solved by the sum of (t - ia - jb)^(i+j) / (i! j!).</summary>
    /// <remarks>The sums were taken in exact fractions.</remarks>
    [TestCase("y' = y(t - 1) + y(t - 0.7317)", 60, "359996402149989628536820.8034310647")]
    [TestCase("y' = y(t - 0.1) + y(t - 0.3)", 12, "50602286.35664724291290556604673945")]
    [TestCase("y' = y(t - 0.01) + y(t - 2.345)", 10, "37166.12759699119822974999247443473")]
    public void Meets_every_breakpoint_of_two_lags(string equation, double end, string exact) =>
        AssertEndsAt(WrittenModel.Of(equation, 1).WithHistory("0").At([0, end]), DoubleDouble.Parse(exact));

    /// <summary>y = 1 - exp(t) leaves the corner at once, so a change of the start grows as exp(t), whatever its sign.</summary>
    [Test]
    public void A_start_on_a_corner_has_a_sensitivity() =>
        Assert.That(Truth.Sensitivity(WrittenModel.Of("y' = -abs(y) - 1", 0).At([0, 1])), Is.EqualTo(Math.E).Within(1e-5));

    [Test]
    public void A_history_counts_time_from_the_start() => AssertEndsAt(
        WrittenModel.Of("y' = exp(1)*y(t - 1)", 3).WithHistory("y*exp(t)").At([-7.3, -2.3]), 3 * DoubleDouble.Exp(5));

    [Test]
    public void Zero_stays_zero_and_rounding_noise_does_not_stall_the_run()
    {
        var model = WrittenModel.Of("x' = x*y + x^3; y' = -y; u' = -u/3 - u/1.5; z' = y - u", 0, 0.3, 0.3, 0);
        var solution = Truth.Solve(model.At([0, 50]), ReferencePrecision.Full);

        Assert.That((solution.At(50)[0].Hi, solution.ErrorAt(50)[0]), Is.EqualTo((0.0, 0.0)));
        Assert.That(Math.Abs(solution.At(50)[3].Hi), Is.LessThan(1e-30));
        Assert.That(solution.DigitsAt(50)[1], Is.AtLeast(28));
        Assert.That(solution.Steps, Is.LessThan(100));
    }

    [Test]
    public void A_decay_runs_through_underflow()
    {
        var solution = Truth.Solve(WrittenModel.Of("y' = -y", 1).At([0, 2000]), ReferencePrecision.Full);

        Assert.That(Math.Abs(solution.At(2000)[0].Hi), Is.LessThanOrEqualTo(solution.ErrorAt(2000)[0]).And.LessThan(1e-300));
    }

    [TestCase("y' = y^2", 1, "blows up at t = 1: y grows", 1)]
    [TestCase("y' = exp(y)", 0, "blows up at t = 1: y grows", 1)]
    [TestCase("y' = -y^2", -1, "blows up at t = 1: y falls", 1)]
    [TestCase("y' = -sqrt(y)", 1, "smooth at t = 2: the argument of sqrt reaches zero. That is where y dies out", 2)]
    [TestCase("y' = -sqrt(4*y)", 1, "write max(y, 0) for y", 1)]
    [TestCase("y' = abs(t - 0.7)", 1, "smooth at t = 0.7: the argument of abs reaches zero", 0.7)]
    [TestCase("y' = -1/y", 1, "smooth at t = 0.5: a denominator reaches zero", 0.5)]
    [TestCase("y' = log(2 - t)", 1, "smooth at t = 2: the argument of log reaches zero", 2)]
    [TestCase("y' = (2 - t)^2.5", 1, "smooth at t = 2: the base of a fractional power reaches zero", 2)]
    [TestCase("y' = sqrt(y)", 0, "not smooth at t = 0: the argument of sqrt is zero", 0)]
    [TestCase("y' = log(y)", -1, "no value at t = 0: the argument of log is negative", 0)]
    [TestCase("y' = 1000*y", 1, "outgrows the range of double precision", 0.7, 0.02)]
    [TestCase("y' = -y(t - 1e-9)", 1, "shortest lag", 0, 0.01)]
    public void Refuses_and_says_when(string equation, double initial, string reason, double when, double within = 1e-12)
    {
        var problem = WrittenModel.Of(equation, initial).At([0, 3]);
        var partial = Truth.SolveUntilRefusal(problem, ReferencePrecision.Full);

        Assert.That(partial.Refusal, Does.Contain(reason));
        Assert.That(partial.Reached, Is.EqualTo(when).Within(within));
        Assert.That(partial.Covers(0.9 * partial.Reached), Is.True);
        Assert.That(() => partial.At(3), Throws.InstanceOf<OracleRefusal>());
        Assert.That(() => Truth.Solve(problem), Throws.InstanceOf<OracleRefusal>());
    }

    [Test]
    public void Refuses_to_run_a_delay_equation_backward() => Assert.That(
        () => Truth.Solve(WrittenModel.Of("y' = y(t - 1)", 1).At([0, -1])), Throws.InstanceOf<OracleRefusal>());

    /// <summary>Lorenz's largest exponent, 0.906, costs 0.39 digits in each unit of time.</summary>
    [Test]
    public void Chaos_costs_digits_at_the_rate_of_its_exponent()
    {
        var solution = Truth.Solve(WrittenModel.Of(Lorenz, -9.4, -9.1, 28.3).At([0, 130]), ReferencePrecision.Full);

        Assert.That(solution.DigitsAt(50).Max() - solution.DigitsAt(75).Max(), Is.InRange(7, 13));
        Assert.That(solution.DigitsAt(130), Is.All.Zero);
    }

    [TestCaseSource(nameof(Problems))]
    public void The_estimate_covers_the_fast_settings_error(string name)
    {
        var model = ModelCatalogue.Find(name) ?? WrittenModel.Of(Lorenz, 1, 2, 3);
        var problem = model.At([0, 0.99 * Truth.SolveUntilRefusal(model.At([0, 30]), ReferencePrecision.Full).Reached]);
        var (full, fast) = (Truth.Solve(problem, ReferencePrecision.Full), Truth.Solve(problem));

        foreach (var t in problem.WithIntervals(47).Times)
        {
            var errors = full.At(t).Zip(fast.At(t), (exact, value) => Math.Abs((exact - value).Hi));
            Assert.That(errors.Zip(fast.ErrorAt(t), (error, estimate) => error - estimate), Is.All.AtMost(0));
        }
    }

    [Test]
    public void The_flow_back_undoes_the_flow_forward()
    {
        static double[] Flow(double from, double[] state, double to) =>
            Truth.Solve(SeasonalPredatorPrey.Model.At([from, to]).WithInitial(state)).Sample([to]).Rows[0];
        var there = Flow(0.3, [0.8, 0.4], 0.55);

        Assert.That(Flow(0.55, there, 0.3), Is.EqualTo(new[] { 0.8, 0.4 }).Within(3e-16));
        Assert.That(Flow(0.3, there, 0.3), Is.EqualTo(there));
    }

    private static IEnumerable<string> Problems() => ModelCatalogue.All.Select(model => model.Name).Append("lorenz");

    private static void AssertEndsAt(Problem problem, DoubleDouble exact)
    {
        var end = DoubleDouble.FromDecimal(problem.End);
        var solution = Truth.Solve(problem, ReferencePrecision.Full);
        var error = Math.Abs((solution.At(end)[0] - exact).Hi);

        // The exact value's own formula is rounded too.
        Assert.That(error, Is.LessThan(solution.ErrorAt(end)[0] + 2e-31 * Math.Abs(exact.Hi)));
        Assert.That(solution.DigitsAt(end)[0], Is.AtLeast(24));
        Assert.That(
            Truth.Solve(problem).At(end)[0].Hi, Is.EqualTo(exact.Hi).Within(1).Ulps);
    }
}

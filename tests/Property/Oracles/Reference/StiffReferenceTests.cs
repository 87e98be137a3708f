using PopVerify.Models;
using PopVerify.Oracles;
using static PopVerify.Tests.Property.DoubleDoubleTests;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class StiffReferenceTests
{
    private const string Robertson = "a' = -0.04*a + 1e4*b*c; b' = 0.04*a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2";
    private const string Oregonator = "x' = 77.27*(y + x*(1 - 8.375e-6*x - y)); y' = (z - (1 + x)*y)/77.27; z' = 0.161*(x - z)";

    // From another implementation of Radau IIA in quadruple precision, whose 9 and 12 stages agreed to 1e-26.
    [TestCase(Robertson, "1 0 0", 40, "7.158270687194050904745e-1 9.185534764557763903899e-6 2.841637457458303517616e-1")]
    [TestCase(Robertson, "1 0 0", 1e11, "2.083340149701294230573e-8 8.333360770334783400648e-14 9.999999791665151693794e-1")]
    [TestCase(Oregonator, "1 2 3", 360, "1.000814870318522716282 1228.178521549887983718 132.0554942846508287742")]
    [TestCase("x' = v; v' = 1000*(1 - x^2)*v - x", "2 0", 2000, "1.706167732170465008478 -8.928097010248165477786e-4")]
    public void Meets_the_values_of_the_classical_stiff_problems(string equations, string start, double end, string values)
    {
        var problem = WrittenModel.Of(equations, [.. start.Split(' ').Select(text => DoubleDouble.Parse(text).Hi)]).At([0, end]);
        var (full, fast) = (Truth.Solve(problem, ReferencePrecision.Full), Truth.Solve(problem));

        Assert.That(full.At(end).Zip(values.Split(' '), RelativeError), Is.All.LessThan(1e-21));
        Assert.That(fast.At(end).Zip(values.Split(' '), RelativeError), Is.All.LessThan(1e-17));
        Assert.That(full.DigitsAt(end), Is.All.AtLeast(21));
        Assert.That(fast.ImplicitSteps, Is.Positive);
    }

    /// <summary>Prothero and Robinson's problem has the solution cos(t) + exp(-kt), however large k is.</summary>
    [TestCase(1e3)]
    [TestCase(1e9)]
    [TestCase(1e15)]
    public void Is_within_its_estimate_between_the_steps_too_and_its_work_does_not_grow_with_stiffness(double k)
    {
        var model = WrittenModel.Of($"y' = -{Figures.Exact(k)}*(y - cos(t)) - sin(t)", 2);
        var solution = Truth.Solve(model.At([0, 20]), ReferencePrecision.Full);

        foreach (DoubleDouble t in Problem.Grid(0, 20, 997))
        {
            var error = solution.At(t)[0] - DoubleDouble.Cos(t) - DoubleDouble.Exp(-k * t);
            Assert.That(Math.Abs(error.Hi), Is.LessThan(solution.ErrorAt(t)[0]));
            Assert.That(solution.ErrorAt(t)[0], Is.LessThan(1e-25));
        }

        Assert.That(solution.Steps, Is.LessThan(200));
    }

    [TestCase("y' = -1e9*(y - t)", 1, 3, "t - 1e-9")]
    [TestCase("y' = -1e6*(y - z) - z; z' = -z", 1, 500, "exp(-t)")]
    [TestCase("y' = 2*(t - 250)*y*z/250; z' = -1e7*(z - 1)", 1, 500, "1")]
    [TestCase("y' = exp(-1e4*(t - 50)^2)*z; z' = -1e6*(z - 1) + 1e-20*sin(t)", 1, 100, "1 + sqrt(pi)/100")]
    [TestCase("y' = -1e8*(y^2.5 - (1 + t)^2.5) + 1", 1, 10, "1 + t")]
    [TestCase("y' = -1e6*(y - exp(1)*y(t - 1)) + y", 1, 12, "exp(t)")]
    public void Follows_the_exact_solution_of_a_stiff_problem(string equations, double initial, double end, string exact)
    {
        var model = WrittenModel.Of(equations, initial, 1);
        ExactValue.AssertEndsAt(model.HasDelays ? model.WithHistory("exp(t)") : model, end, exact);
    }

    [Test]
    public void A_mild_problem_takes_no_implicit_step() => Assert.That(
        Truth.Solve(LotkaVolterra.Model.At([0, 300])).ImplicitSteps, Is.Zero);

    /// <summary>The error that rounding leaves in z is all there is of it, and must not set the steps.</summary>
    [Test]
    public void A_fast_variable_that_is_only_rounding_does_not_stall_the_run()
    {
        var model = WrittenModel.Of("y' = -y; u' = -u/3 - u/1.5; z' = 1e8*(y - u - z)", 0.3, 0.3, 0);
        var solution = Truth.Solve(model.At([0, 10]), ReferencePrecision.Full);

        Assert.That(Math.Abs(solution.At(10)[2].Hi), Is.LessThan(1e-30));
        Assert.That(solution.Steps, Is.LessThan(2000));
    }

    /// <summary>
    /// The far boxes of a chain start as t^59, so the steps start tiny and grow. The values are the sum of the chain's sine
    /// modes.
    /// </summary>
    [TestCase(60, "0.3", 200)]
    [TestCase(40, "3e5", 0.01)]
    public void Follows_dispersal_along_a_chain_of_empty_boxes(int boxes, string rate, double end)
    {
        string Box(int i) => i < 1 || i > boxes ? "0" : $"x{i}";
        var equations = Enumerable.Range(1, boxes).Select(i => $"x{i}' = {rate}*({Box(i - 1)} - 2*x{i} + {Box(i + 1)})");
        var model = WrittenModel.Of(string.Join(';', equations), [1, .. new double[boxes - 1]]);
        var t = DoubleDouble.FromDecimal(end);
        var state = Truth.Solve(model.At([0, end]), ReferencePrecision.Full).At(t);

        foreach (var box in new[] { 1, boxes })
        {
            var modes = Enumerable.Range(1, boxes).Select(k => $"({k}*pi/{boxes + 1})").Select(angle => ExactValue.Of(
                $"2/{boxes + 1}*sin({angle})*sin({box}*{angle})*exp(2*{rate}*(cos({angle}) - 1)*t)", t));
            Assert.That((state[box - 1] / modes.Aggregate((a, b) => a + b) - 1).Hi, Is.Zero.Within(1e-22));
        }
    }

    /// <summary>
    /// Networks of mass action, Hill terms and forcing, from mild to as stiff as Taylor series can still follow.
    /// </summary>
    [Property(Replay = "21,13", MaxTest = 30)]
    public void The_two_integrators_agree_within_their_estimates(int seed)
    {
        var random = new Random(seed);
        var size = random.Next(1, 6);
        string Any() => $"x{random.Next(size)}";
        string Rate(int decades) => Figures.Exact(Figures.Round(Math.Pow(10, decades * random.NextDouble() - 1), 3));
        string Source(string x) => random.Next(4) switch
        {
            0 => $"{Rate(2)}*{x}^2.5/(1 + {x}^2.5)",
            1 => $"{Rate(2)}*(1 + sin({Rate(1)}*t))",
            2 => $"if({x} > {Rate(1)} and t > 1, {Rate(1)}, 0)*(x0 > 0)*max(0, {x} - 1)/(1 + {x})",
            _ => $"{Rate(2)}*exp(-{x})",
        };
        var equations = Enumerable.Range(0, size)
            .Select(i => $"x{i}' = {Source(Any())} - {Rate(4)}*x{i} - {Rate(2)}*x{i}*{Any()}");
        double[] start = [.. Enumerable.Range(0, size).Select(_ => 0.1 * random.Next(1, 30))];
        var problem = WrittenModel.Of(string.Join(';', equations), start).At([0, 3]);
        var taylor = Truth.Solve(problem, ExactValue.Full with { Only = Integrator.Taylor });
        var radau = Truth.Solve(problem, ExactValue.Full with { Only = Integrator.Radau });

        Assert.That((taylor.ImplicitSteps, 2 * radau.ImplicitSteps > radau.Steps), Is.EqualTo((0, true)));
        foreach (DoubleDouble t in Problem.Grid(0, 3, 37))
        {
            var (first, second, firstErrors, secondErrors) = (taylor.At(t), radau.At(t), taylor.ErrorAt(t), radau.ErrorAt(t));
            for (var i = 0; i < size; i++)
            {
                Assert.That(Math.Abs((first[i] - second[i]).Hi), Is.AtMost(firstErrors[i] + secondErrors[i]));
                Assert.That(secondErrors[i], Is.AtMost(1e-21 * Math.Abs(second[i].Hi) + 1e-280));
            }
        }
    }

    [Test]
    public void The_quadrature_of_the_tableau_is_exact_to_degree_30()
    {
        DoubleDouble Integral(int degree) => RadauTableau.Nodes.Zip(RadauTableau.Weights)
            .Aggregate((DoubleDouble)0, (sum, point) => sum + point.Second * DoubleDouble.Pow(point.First, degree));

        Assert.That(Enumerable.Range(0, 31).Select(k => (Integral(k) * (k + 1) - 1).Hi), Is.All.Zero.Within(1e-29));
        Assert.That(Math.Abs((Integral(31) * 32 - 1).Hi), Is.GreaterThan(1e-20));
    }

    [Property(Replay = "22,13", MaxTest = 200)]
    public void A_power_in_eight_lanes_is_the_power_of_each(int seed)
    {
        var random = new Random(seed);
        var bases = DoubleDouble8.Of(_ => DoubleDouble.Exp((DoubleDouble)random.Next(-30000, 30000) / 300));
        var exponent = (DoubleDouble)random.Next(-3000, 3000) / 999;

        Assert.That(DoubleDouble8.TryPow(bases, exponent, out var powers), Is.True);
        Assert.That(
            Enumerable.Range(0, DoubleDouble8.Count)
                .Select(lane => (powers[lane] / DoubleDouble.Pow(bases[lane], exponent) - 1).Hi),
            Is.All.Zero.Within(3e-29));
    }
}

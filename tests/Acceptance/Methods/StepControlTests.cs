using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[Parallelizable(ParallelScope.All)]
public sealed class StepControlTests
{
    private const string DormandPrince = "Dormand-Prince 5(4)";

    private static IEnumerable<string> Pairs =>
        MethodCatalogue.All.Where(method => method.EmbeddedWeights is not null).Select(method => method.Title);

    [TestCaseSource(nameof(Pairs))]
    public void A_sound_control_passes_and_one_20_times_too_lax_fails(string title)
    {
        var solver = TableauSolver.Adaptive(title);

        Assert.Multiple(() =>
        {
            // The solver weighs by the step's start, and the check by the larger end, so it may only seem stricter.
            Assert.That(Control(solver).Measured, Is.InRange(0.5, 1.001));
            Assert.That(Control(solver.InSinglePrecision()).Line(), Does.StartWith("Pass"));
            Assert.That(Control(solver with { Laxness = (20, 20) }).Line(), Does.StartWith("Fail"));
        });
    }

    [TestCase(20, 1, 0.9)]
    [TestCase(1, 20, 0.9)]
    [TestCase(20, 20, 0.8)]
    public void Either_tolerance_alone_is_held(double rtol, double atol, double safety) =>
        Assert.That(
            Control(TableauSolver.Adaptive(DormandPrince) with { Laxness = (rtol, atol), Safety = safety }).Line(),
            Does.StartWith("Fail"));

    [Test]
    public void A_solver_that_aims_right_but_keeps_bad_steps_fails([Range(1, 10)] int seed) =>
        Assert.That(
            Control(TableauSolver.Adaptive("Cash-Karp 5(4)") with { AcceptsUpTo = 20 }, (ulong)seed).Line(),
            Does.StartWith("Fail"));

    [Test]
    public void A_solver_that_is_far_too_strict_is_noted() =>
        Assert.That(
            Control(TableauSolver.Adaptive(DormandPrince) with { Laxness = (0.01, 0.01) }).Line(),
            Does.StartWith("Pass").And.Contain("far stricter than asked"));

    [Test]
    public void A_sound_estimate_other_than_the_published_one_is_not_accused([Range(1, 10)] int seed)
    {
        // Any weights that cancel on the conditions of order 2 estimate the error of Bogacki and Shampine's stages.
        var other = TableauSolver.Adaptive("Bogacki-Shampine 3(2)") with { ErrorWeights = [2 / 9.0, -2 / 3.0, 4 / 9.0, 0] };
        var shampine = TableauSolver.Adaptive(DormandPrince) with { Laxness = (1.5, 1.5) };

        Assert.That(Control(other, (ulong)seed).Line(), Does.Match("^(Pass|Skipped)"));
        Assert.That(Control(shampine, (ulong)seed).Line(), Does.StartWith("Pass"));
    }

    [Test]
    public void An_estimate_of_a_higher_order_than_the_published_one_is_not_accused() =>
        Assert.That(
            Control(Adapter.Of(Methods.HeunEuler) with { ErrorFactor = h => h * h / 3 }).Line(),
            Does.StartWith("Skipped").And.Contain("a sound estimate of its own"));

    [TestCase("Heun's third-order method", 3)]
    [TestCase("the classical RK4", 4)]
    [TestCase(DormandPrince, 5)]
    public void Step_doubling_is_held_to_Richardsons_estimate(string title, int order)
    {
        var solver = TableauSolver.Adaptive(title) with { ErrorWeights = null, ErrorPower = order + 1, FirstStep = 1 };

        var sound = Control(solver);

        Assert.That(sound.Message, Does.Contain("step doubling"));
        Assert.That(sound.Measured, Is.InRange(0.5, 1.001));
        Assert.That(sound.Charts.SelectMany(chart => chart.Series).Select(series => series.X.Length), Is.All.Positive);
        Assert.That(Control(solver with { Laxness = (20, 20) }).Line(), Does.StartWith("Fail"));
    }

    [TestCase(1, 1, 1, "Pass")]
    [TestCase(1, 1, 1.1, "Pass")]
    [TestCase(1, 1, 1.5, "Fail")]
    [TestCase(1.2, 1, 1, "Fail")]
    [TestCase(1, 1.05, 1, "Fail")]
    public void Each_step_is_held_to_the_maximum(double first, double later, double stretch, string expected)
    {
        var sound = TableauSolver.Adaptive(DormandPrince);
        var solver = sound with
        {
            Claims = sound.Claims with { MaxStep = true },
            FirstStep = 0.1,
            Overrun = (first, later),
            Stretch = stretch,
        };

        Assert.That(Judgements.Of(solver, new LongestStepCheck()).Line(), Does.StartWith(expected));
    }

    [TestCase(1, "Pass")]
    [TestCase(1.2, "Fail")]
    public void An_implicit_method_is_held_to_the_maximum_by_the_times_of_its_calls(double overrun, string expected)
    {
        var result = Judgements.Of(new Collocation(overrun), new LongestStepCheck());

        Assert.That(result.Line(), Does.StartWith(expected));
        Assert.That(result.Measured, Is.EqualTo(overrun).Within(1e-6));
    }

    private static CheckResult Control(ISolver solver, ulong seed = VerifyOptions.DefaultSeed) =>
        Judgements.Of(solver, new StepControlCheck(), seed);

    /// <summary>The two-stage Radau IIA method, iterated to convergence, at the longest step that it thinks allowed.</summary>
    private sealed class Collocation(double overrun) : ISolver
    {
        public string Name => "radau";

        public SolverClaims Claims => SolverClaims.Adaptive(3) with { MaxStep = true };

        public double[][] Solve(SolveRequest request)
        {
            var (t, y, end) = (request.Times[0], request.Initial, request.Times[^1]);
            while (t < end)
            {
                var h = Math.Min(Math.Min(overrun * request.MaxStep, 0.1), end - t);
                var (inner, last, change) = (y, y, double.MaxValue);
                for (var iteration = 0; iteration < 40 && change > 1e-10 * States.Size(last); iteration++)
                {
                    double[][] slopes = [request.Derivative(t + h / 3, inner), request.Derivative(t + h, last)];
                    var next = Vectors.Advance(y, h, [0.75, 0.25], slopes);
                    change = States.Distance(next, last);
                    (inner, last) = (Vectors.Advance(y, h, [5 / 12.0, -1 / 12.0], slopes), next);
                }

                (t, y) = (t + h, last);
            }

            return [request.Initial, y];
        }
    }
}

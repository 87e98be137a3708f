using PopVerify.Testing;

namespace PopVerify.Tests.Acceptance.Library;

public sealed class ProblemTests
{
    private const string Decay = """
        [parameters]
        days = 4
        rate = "1/days"
        [equations]
        y = "-rate*y"
        [initial]
        y = 1
        """;

    private static readonly Problem Cycle = Model.BuiltIn("lotka-volterra").Until(1);

    private static IEnumerable<TestCaseData> WrongArguments => new (Action Call, string Words)[]
    {
        (() => Model.BuiltIn("lotka-voltera"), "Did you mean 'lotka-volterra'"),
        (() => Solver.BuiltIn("rk5"), "Did you mean 'rk4'"),
        (() => Cycle.With("q", 1), "no parameter or variable 'q'"),
        (() => Cycle.With("a", double.NaN), "finite"),
        (() => Model.Parse(Decay).Until(1).With("days", 0), "rate is not finite"),
        (() => Model.Parse(Decay).WithRange("days", 0, 0), "rate is not finite"),
        (() => Cycle.Derivative(0, [1]), "1 value for 2 variables"),
        (() => Cycle.SolveWith(new Unfinished(null), step: 0.1), "Claims of Unfinished must not be null"),
        (() => Conformance.Verify(new Unfinished(null)), "Claims of Unfinished must not be null"),
        (() => Cycle.SolveWith(new Unfinished(SolverClaims.FixedStep(1)), step: 0.1), "there are 0. (Parameter 'solver')"),
        (() => _ = new ConformanceOptions { Timeout = TimeSpan.Zero }, "must be positive"),
        (() => Cycle.WithTimes(0, 2, 1), "all rising or all falling"),
        (() => Cycle.WithTimes(0, 0), "all rising or all falling"),
        (() => Cycle.WithTimes(0), "at least two"),
        (() => Cycle.Model.WithRange("a", 2, 1), "high"),
        (() => Model.BuiltIn("gourley-kuang").WithRange("tau", -1, 1), "must be positive"),
        (() => Cycle.SolveWith(Solver.BuiltIn("dp5"), step: 0.1), "give it rtol and atol"),
        (() => Cycle.SolveWith(Solver.BuiltIn("rk4"), rtol: 1e-6, atol: 1e-9), "give it a step"),
        (() => Cycle.WithTimes(0, 0.25, 1).SolveWith(Solver.BuiltIn("rk4"), step: 0.1), "whole number of steps"),
        (() => Model.BuiltIn("gourley-kuang").Until(1).SolveWith(Solver.BuiltIn("rk4"), step: 0.1), "delay"),
        (() => Reference.Solve(Cycle).At(2), "runs from t = 0 to 1"),
        (() => Reference.Solve(Cycle).ErrorOf([[1, 1]]), "a row for each of the 11 times"),
        (() => Reference.Solve(Cycle.WithTimes(0, 1)).ErrorOf([[1], [1]]), "1 value for 2 variables"),
        (() => _ = new ConformanceOptions { Checks = ["ordr"] }, "Did you mean 'order'"),
        (() => _ = new ConformanceOptions { Models = [Cycle.Model, Cycle.Model] }, "needs its own"),
    }.Select((entry, k) => new TestCaseData(entry.Call, entry.Words).SetArgDisplayNames($"{k}"));

    [TestCaseSource(nameof(WrongArguments))]
    public void A_wrong_argument_is_named(Action call, string words) =>
        Assert.That(call, Throws.InstanceOf<ArgumentException>().With.Message.Contains(words));

    [Test]
    public void No_name_is_listed_twice() => Assert.That(Solver.BuiltInNames, Is.Unique);

    [Test]
    public void The_derivative_takes_the_start_and_serves_as_a_function_of_arrays()
    {
        var problem = Model.Parse(Decay).Until(1);
        Func<double, double[], double[]> f = problem.Derivative;
        Assert.That((problem.Derivative(0, problem.Initial)[0], f(0, [2])[0]), Is.EqualTo((-0.25, -0.5)));
    }

    [Test]
    public void A_derived_value_follows_a_setting_and_a_range()
    {
        var model = Model.Parse(Decay);
        Assert.That(model.Until(1).With("days", 8)["rate"], Is.EqualTo(0.125));
        Assert.That(model.WithRange("days", 10, 20).Until(1)["rate"], Is.EqualTo(0.1));
        Assert.That(model.Until(1)["rate"], Is.EqualTo(0.25));
    }

    [TestCase("[equations]\ny = \"-q*y\"\n[initial]\ny = 1", "line 2")]
    [TestCase(Decay + "\n[invariants]\nH = \"y\"", "not constant")]
    public void A_fault_in_a_model_is_located(string text, string words) =>
        Assert.That(() => Model.Parse(text), Throws.TypeOf<ModelException>().With.Message.Contains(words));

    [Test]
    public void A_model_is_read_from_a_file()
    {
        using var scratch = new Scratch();
        Assert.That(Model.Load(scratch.Write("decay.toml", Decay)).Name, Is.EqualTo("decay"));
        Assert.That(() => Model.Load(scratch["absent.toml"]), Throws.TypeOf<ModelException>());
    }

    [Test]
    public void The_first_scheme_of_Bhowmik_takes_the_step_that_fractions_give()
    {
        var problem = "ABCDEFG".Zip([2, 3, 5, 7, 11, 13, 17]).Aggregate(
            Model.BuiltIn("food-chain").Until(0.1, intervals: 1).With("z", 3),
            (before, entry) => before.With($"{entry.First}", entry.Second));
        Assert.That(
            problem.SolveWith(Solver.BuiltIn("bhowmik-1"), step: 0.1)[1],
            Is.EqualTo(new[] { 7 / 9.0, 1060 / 837.0, 55291 / 19530.0 }).Within(1e-15));
    }

    [Test]
    public void A_step_is_shortened_to_fit_equal_intervals() => Assert.That(
        Model.Parse(Decay).Until(1, intervals: 1).SolveWith(Solver.BuiltIn("euler"), step: 0.6).ToString(),
        Is.EqualTo("t,y\n0,1\n1,0.765625\n"));

    [Test]
    public void Nothing_holds_on_to_a_problem_once_its_user_lets_go()
    {
        var used = Use();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();
        Assert.That(used.IsAlive, Is.False);

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        static WeakReference Use()
        {
            var model = Model.Parse(Decay);
            _ = Reference.Solve(model.Until(1));
            _ = Invariant.Of(model.Until(1));
            _ = Order.Of(model.Until(1), (problem, step) => problem.SolveWith(Solver.BuiltIn("heun"), step));
            _ = Conformance.Verify(Solver.BuiltIn("heun"), new() { Models = [model], Checks = ["order"] });
            return new(model.Inner.Field);
        }
    }

    private sealed class Unfinished(SolverClaims? claims) : ISolver
    {
        public SolverClaims Claims => claims!;

        public double[][] Solve(SolveRequest request) => null!;
    }
}

namespace PopVerify.Tests.Acceptance;

public sealed class SolveCommandTests
{
    private const string Growth = "parameters.r = 1\nequations.x = 'r*x'\ninitial.x = 1\n";

    // Known constants: e, and its cube root.
    private const string E = "2.718281828459045235360287471352662", CubeRootOfE = "1.395612425086089528628125319602586";

    [Test]
    public void It_prints_a_table_with_both_ends() =>
        Assert.That(Solve(Growth, "--until 1 --points 3 --digits 5").Output, Is.EqualTo("t,x\n0,1\n0.5,1.6487\n1,2.7183\n"));

    [Test]
    public void It_gives_more_digits_than_a_double_has() =>
        Assert.That(LastValue(Solve(Growth, "--until 1 --digits 26")), Is.EqualTo("2.7182818284590452353602875"));

    [TestCase(Growth, "--until 1", E, 28)]
    [TestCase(Growth, "--until 1 --set r=1/2*2", E, 28)]
    [TestCase(Growth, "--until 0.33333333333333333333333333333333333", CubeRootOfE, 28)]
    [TestCase(Growth, "--until 1 --set r=1/3", CubeRootOfE, 28)]
    [TestCase(Growth, "--until 1 --set r=0.33333333333333333333333333333333333", CubeRootOfE, 14)]
    [TestCase("equations.x = '0.33333333333333333333333333333333333*x'\ninitial.x = 1", "--until 1", CubeRootOfE, 14)]
    [TestCase("equations.x = '0'\ninitial.x = " + E, "--until 1", E, 14)]
    [TestCase("equations.x = 'x/3'\ninitial.x = 1", "--until 1", CubeRootOfE, 28)]
    public void Every_digit_printed_is_right(string model, string options, string truth, int fewest)
    {
        var run = Solve(model, $"{options} --digits 40");
        var value = LastValue(run);
        Assert.That(truth, Does.StartWith(value[..^2]));
        Assert.That(value, Has.Length.GreaterThan(fewest));
        Assert.That(run.Error, Does.Contain("Only the digits that are sure"));
    }

    [Test]
    public void It_shows_definitions_and_parameters_and_the_state_after_an_event()
    {
        const string Model = """
            parameters = { r = 2, nothing = "sin(pi)" }
            definitions = { rate = "if(t < 1, r, 1)", before = "x(t - 1)", own = "t^t" }
            equations.x = "rate"
            initial.x = 0
            events = [{ at = 2, set = { x = "x/2" } }]
            """;
        Assert.That(
            Solve(Model, "--until 3 --points 4 --show rate,x,before,own,r,nothing").Output,
            Is.EqualTo("t,rate,x,before,own,r,nothing\n0,2,0,0,1,2,0\n1,1,2,0,1,2,0\n2,1,1.5,2,4,2,0\n3,1,2.5,1.5,27,2,0\n"));
    }

    [Test]
    public void It_shows_them_along_a_solver_too() => Assert.That(
        Solve(Growth + "definitions.twice = '2*x'", "--until 1 --solver euler --step 1 --show twice,r").Output,
        Is.EqualTo("t,twice,r\n0,2,1\n1,4,1\n"));

    // The far boxes start as t^59. The values are the sums of the chain's sine modes.
    [Test]
    public void It_follows_dispersal_into_empty_boxes()
    {
        static string Box(int i) => i is < 1 or > 60 ? "0" : $"x{i}";
        var boxes = Enumerable.Range(1, 60)
            .Select(i => $"equations.x{i} = '0.3*({Box(i - 1)} - 2*x{i} + {Box(i + 1)})'\ninitial.x{i} = {(i == 1 ? 1 : 0)}\n");
        Assert.That(
            Solve(string.Concat(boxes), "--until 200 --show x1,x60").Output,
            Does.EndWith("\n200,0.00060506958886714927,8.6407368538526109e-9\n"));
    }

    // By the method of steps, n(1) = 0.01 exp(1.39).
    [Test]
    public void It_solves_a_delay_model() => Assert.That(
        double.Parse(
            LastValue(CommandLine.Run("solve", "--model", Fixtures.Sample("delayed-logistic.toml"), "--until", "1")),
            System.Globalization.CultureInfo.InvariantCulture),
        Is.EqualTo(0.01 * Math.Exp(1.39)).Within(1e-16));

    [Test]
    public void A_solver_gives_its_own_numbers() =>
        Assert.That(Solve(Growth, "--until 1 --solver euler --step 0.5").Output, Is.EqualTo("t,x\n0,1\n0.5,1.5\n1,2.25\n"));

    [Test]
    public void A_start_given_as_a_formula_follows_its_parameter() =>
        Assert.That(
            Solve("parameters.K = 4\nequations.x = '0'\ninitial.x = 'K/2'", "--until 1 --set K=10").Output,
            Does.Contain("\n0,5\n"));

    [Test]
    public void A_stated_solution_that_a_setting_makes_false_is_dropped()
    {
        var run = Solve(Growth + "exact.x = 'exp(t)'", "--until 3 --set r=1/3 --digits 8");
        Assert.That((LastValue(run), run.ExitCode), Is.EqualTo(("2.7182818", 0)));
        Assert.That(run.Error, Does.Contain("no longer holds"));
    }

    [TestCase("equations.x = 'x^2'\ninitial.x = 1", "--until 2", "blows up at t = 1")]
    [TestCase(Growth + "exact.x = 'exp(2*t)'", "--until 1", "line 4, column 11: The exact solution for 'x' does not satisfy")]
    [TestCase(Growth + "invariants.H = 'x - t'", "--until 1", "line 4, column 16: The invariant 'H' is not constant")]
    [TestCase("equations.x = 'x(t + 1)'\ninitial.x = 1", "--until 1", "must be positive")]
    [TestCase("equations.x = 'x(t - 1)'\ninitial.x = 1", "--until 1 --solver rk4 --step 0.1", "Use one of delay-rk4, delay-dp5.")]
    [TestCase(Growth, "--until 1 --set rr=2", "Did you mean 'r'")]
    [TestCase(Growth, "--until 1 --show xx", "Did you mean 'x'")]
    [TestCase("equations.x = 'if(x > 1, -1, 1)'\ninitial.x = 0", "--until 2", "At t = 1 the solution slides along")]
    [TestCase(Growth, "--until 1 --set r=two", "is not a number")]
    [TestCase(Growth, "--until 1e300", "the limit is")]
    [TestCase(Growth, "--until 1 --points 1", "--points must be")]
    [TestCase(Growth, "--until 1 --step 0.1", "need a --solver")]
    [TestCase(Growth, "--until 1 --solver rk5", "Did you mean 'rk4'")]
    [TestCase(Growth, "--until 1 --solver rk4", "needs a positive --step")]
    [TestCase(Growth, "--until 1 --solver rk4 --step 0.3", "whole number of steps")]
    [TestCase(Growth, "--until 1 --solver rk4 --step 0.1 --points 4", "must fall on a step")]
    [TestCase(Growth, "--until 1 --solver rk4 --step 1e-12", "the limit is")]
    [TestCase(Growth, "--until 1 --solver dp5 --step 0.1", "chooses its own steps")]
    [TestCase(
        "equations = { x = '10*(y - x)', y = 'x*(28 - z) - y', z = 'x*y - 8*z/3' }\ninitial = { x = 1, y = 1, z = 1 }",
        "--until 150",
        "no digit is sure")]
    public void What_cannot_be_done_is_refused_with_nothing_printed(string model, string options, string reason)
    {
        var run = Solve(model, options);
        Assert.That((run.ExitCode, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Error, Does.Contain(reason));
    }

    [Test]
    public void A_mistyped_model_gets_the_nearest_name() =>
        Assert.That(CommandLine.Run("solve", "--model", "lotka-voltera", "--until", "1").Error, Does.Contain("'lotka-volterra'"));

    [Test]
    public void A_file_does_not_pass_for_the_built_in_model_of_its_name()
    {
        using var scratch = new Scratch();
        Completion Scalar(params string[] model) =>
            CommandLine.Run(["solve", "--until", "1", "--step", "0.5", "--solver", "mathnet-ab2", "--model", .. model]);
        var run = Scalar(scratch.Write("brief-release.toml", "equations = { x = '-y', y = 'x' }\ninitial = { x = 1, y = 0 }"));
        Assert.That(run.Error, Does.Contain("It takes at most 1 variable, and this needs 2."));
        Assert.That(Scalar("periodic-logistic", "--set", "x=0.25").Output, Does.StartWith("t,x\n0,0.25\n"));
    }

    private static string LastValue(Completion run) => run.Output.TrimEnd().Split(',')[^1];

    private static Completion Solve(string model, string options)
    {
        using var scratch = new Scratch();
        return CommandLine.Run(["solve", "--model", scratch.Write("model.toml", model), .. options.Split(' ')]);
    }
}

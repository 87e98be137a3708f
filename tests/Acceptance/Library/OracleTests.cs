using FsCheck;
using FsCheck.Fluent;
using PopVerify.Testing;

namespace PopVerify.Tests.Acceptance.Library;

/// <summary>The expected values are from formulas, or from mpmath at 40 digits.</summary>
public sealed class OracleTests
{
    private static readonly Problem Maturation = Model.BuiltIn("gourley-kuang").Until(10);

    private static readonly Model Lorenz = Model.Parse("""
        [equations]
        x = "10*(y - x)"
        y = "x*(28 - z) - y"
        z = "x*y - 8*z/3"
        [initial]
        x = 1
        y = 1
        z = 1
        """);

    [Test]
    public void The_truth_is_within_its_own_error_on_every_thread()
    {
        double[] expected = [1.02634476757508931913868672647, 0.909691078136041617548245883482];
        var truth = Reference.Solve(Model.BuiltIn("lotka-volterra").Until(20));
        var answers = ParallelEnumerable.Range(0, 8).Select(_ => (State: truth.At(10), Error: truth.ErrorAt(10))).ToList();
        Assert.That(answers.SelectMany(answer => answer.Error), Is.All.InRange(1e-17, 1e-15));
        Assert.That(
            answers.SelectMany(a => expected.Select((value, i) => Math.Abs(a.State[i] - value) / a.Error[i])), Is.All.AtMost(1));
    }

    [Test]
    public void Chaos_is_followed_while_the_digits_last_and_then_refused()
    {
        Assert.That(Reference.Solve(Lorenz.Until(40)).ErrorAt(40), Is.All.LessThan(1e-10));
        Assert.That(
            () => Reference.Solve(Lorenz.Until(100)), Throws.TypeOf<RefusalException>().With.Message.Contains("shorter span"));
    }

    [Test]
    public void An_error_is_relative_to_its_variable_and_a_NaN_is_infinitely_wrong()
    {
        var truth = Reference.Solve(Model.Parse("[equations]\ny = \"10\"\n[initial]\ny = 10").Until(1, intervals: 1));
        Assert.That(truth.ErrorOf([[10], [21]]), Is.EqualTo(0.05));
        Assert.That(truth.ErrorOf([[10], [double.NaN]]), Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void The_food_chain_has_a_second_invariant_only_in_balance()
    {
        var balanced = Model.BuiltIn("food-chain").Until(5);
        var truth = Reference.Solve(balanced).Trajectory;
        Assert.That(
            Invariant.Of(balanced).Select(invariant => invariant.DriftOf(truth)), Has.Exactly(2).Items.And.All.LessThan(1e-9));
        Assert.That(Invariant.Of(balanced.With("F", 1.1)), Has.Length.EqualTo(1));
        Assert.That(Invariant.Of(balanced)[0].DriftOf(balanced.SolveWith(Solver.BuiltIn("euler"), 0.1)), Is.GreaterThan(0.01));
    }

    [Test]
    public void Competitors_have_one_stable_equilibrium_of_four()
    {
        var all = Equilibrium.Of(Model.BuiltIn("competition").Until(3)).ToLookup(equilibrium => equilibrium.Stability);
        Assert.That(all[Stability.Unstable], Has.Exactly(3).Items);
        Assert.That(all[Stability.Stable].Single().State, Is.EqualTo(new[] { 10 / 19.0, 20 / 19.0 }).Within(1e-12));
    }

    [Test]
    public void The_periodic_attractor_is_found()
    {
        var attractor = Attractor.Of(Model.BuiltIn("seasonal-predator-prey").Until(1));
        Assert.That((attractor.IsSingleSolution, attractor.ProvesCoexistence), Is.EqualTo((true, true)));
        Assert.That(attractor.Period, Is.EqualTo(1).Within(1e-12));
        Assert.That(attractor.LowerAt(3), Is.EqualTo(new[] { 1.1358946001607, 0.6816934552867 }).Within(1e-9));
    }

    [Test]
    public void The_block_scheme_gives_the_first_example_of_Gamez_and_Lopez()
    {
        var example = Model.Parse("""
            [equations]
            x1 = "x1*(0.7 - 1.4*x1 + 0.5*x2 - 2*y)"
            x2 = "x2*(0.8 + 0.5*x1 - 1.7*x2 - 8*y)"
            y = "y*(-1 + 1.2*x1 + 1.6*x2 - 14*y)"
            [initial]
            x1 = 0.2
            x2 = 0.2
            y = 0.1
            """).Until(1);
        Assert.That(Brackets.OfEquilibrium(example, 2)[1], Is.EqualTo(new[] { 0.498323, 0.281019, 0.003401 }).Within(1e-6));
        Assert.That(() => Brackets.Of(example), Throws.TypeOf<RefusalException>().With.Message.Contains("P1 fails"));
    }

    [Test]
    public void An_observer_has_its_equilibrium_and_its_rate()
    {
        var competitors = Model.BuiltIn("competition").Until(15);
        Assert.That(Observer.Of(competitors, level: 2).Equilibrium, Is.EqualTo(new[] { 0.317460, 0.634921 }).Within(1e-6));
        Assert.That(Observer.Of(competitors, level: 1).Rate, Is.EqualTo(1).Within(1e-12));
        Assert.That(() => Observer.Of(competitors, 1, measured: "x1 - x2"), Throws.TypeOf<RefusalException>());
    }

    [Test]
    public void The_critical_delays_come_from_the_formula_and_from_the_roots()
    {
        var (from, to) = DelayModel.Of(Maturation).UnstableDelays().Single();
        Assert.That(new[] { from, to }, Is.EqualTo(new[] { 0.11601856648, 18.8681839054 }).Within(1e-9));
        var coexistence = Equilibrium.Of(Maturation).Single(equilibrium => equilibrium.State.Min() > 0);
        Assert.That(coexistence.CriticalDelays(), Is.EqualTo(new[] { 0.11601856648 }).Within(1e-7));
        Assert.That(() => DelayModel.Of(Maturation).Envelopes(), Throws.TypeOf<RefusalException>());
    }

    [Test]
    public void A_family_of_equilibria_has_no_critical_delays()
    {
        var everyConstantRests = Model.Parse("equations = { x = 'x(t - 1) - x' }\ninitial = { x = 1 }").Until(10);

        Assert.That(
            () => Equilibrium.Of(everyConstantRests)[0].CriticalDelays(),
            Throws.TypeOf<RefusalException>().With.Message.Contains("isolated"));
    }

    [Test]
    public void An_event_takes_the_delay_model_outside_the_theorems()
    {
        const string Equations = """
            [equations]
            x = "x*(1 - x) - x*y"
            y = "0.2*exp(-0.1)*x(t - 1)*y(t - 1) - 0.5*y"
            z = "0.2*x*y - 0.2*exp(-0.1)*x(t - 1)*y(t - 1) - 0.1*z"
            [initial]
            x = 0.5
            y = 0.2
            z = 2

            """;
        var restocked = Model.Parse(Equations + "[[events]]\nwhen = \"y < 0.1\"\nset = { y = \"1\" }").Until(5);
        Assert.That(
            DelayModel.Of(Model.Parse(Equations).Until(5)).ReproductionNumber, Is.EqualTo(0.4 * Math.Exp(-0.1)).Within(1e-9));
        Assert.That(() => DelayModel.Of(restocked), Throws.TypeOf<RefusalException>().With.Message.Contains("event"));
    }

    [Test]
    public void Generated_problems_meet_both_of_Skvortsovas_theorems()
    {
        var problems = Problems.WithEnvelopes().Generator.Sample(16, new Rnd(1), 10);
        Assert.That(problems.Select(problem => DelayModel.Of(problem).Envelopes()[0].Source).Distinct(), Has.Exactly(2).Items);
        Assert.Multiple(() => Array.ForEach(problems, p => Assert.That(Reference.Solve(p).Trajectory, Stays.UnderEnvelopes(p))));
    }

    [Test]
    public void A_problem_is_drawn_and_shrunk_inside_the_hypotheses()
    {
        // (C1) fails in most of this range.
        var arbitrary = Problems.WithObserver(Model.BuiltIn("competition").WithRange("b12", 0.3, 2));
        var drawn = arbitrary.Generator.Sample(20, new Rnd(1), 10);
        var shrunk = drawn.SelectMany(arbitrary.Shrinker).ToList();
        Assert.That(shrunk, Is.Not.Empty);
        Assert.That(drawn.Concat(shrunk).Select(p => p["a1"] * p["b22"] - p["b12"] * p["a2"]), Is.All.Positive);
    }

    [Test]
    public void A_model_that_is_never_inside_them_is_refused() => Assert.That(
        () => Problems.WithObserver(Model.BuiltIn("food-chain")).Generator.Sample(1, new Rnd(1), 10),
        Throws.TypeOf<RefusalException>().With.Message.Contains("two competitors"));
}

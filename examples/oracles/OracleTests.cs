using FsCheck.Fluent;
using NUnit.Framework;
using PopVerify.Oracles;
using PopVerify.Testing;
using Property = FsCheck.Property;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace Example;

/// <summary>Holds <see cref="MySolver"/> against an oracle of each paper. To see failures, change its t + h to t.</summary>
public sealed class OracleTests
{
    // A fixed seed makes every run try the same problems.
    private const string Seed = "1,3";

    private static Trajectory Run(Problem problem, double step = 0.001) => problem.SolveWith(new MySolver(), step);

    [Property(MaxTest = 20, Replay = Seed)]
    public Property It_follows_the_truth_through_the_seasons() =>
        Prop.ForAll(Problems.Of(Model.BuiltIn("periodic-logistic")), problem =>
            Assert.That(Run(problem), Follows.Truth(problem).Within(rtol: 1e-5)));

    [Property(MaxTest = 20, Replay = Seed)]
    public Property It_comes_back_after_one_period_of_Hongler_and_Filliger() => Prop.ForAll(Problems.WithExactOrbit(), problem =>
    {
        var orbit = new HonglerFilligerOrbit(problem["u"], problem["v"]);
        Assert.That(Run(problem.WithTimes(0, orbit.Period))[1], Is.EqualTo(problem.Initial).Within(1e-5));
    });

    [Property(MaxTest = 20, Replay = Seed)]
    public Property It_keeps_the_invariant_of_Bhowmiks_food_chain_and_stays_positive() =>
        Prop.ForAll(Problems.WithInvariant(Model.BuiltIn("food-chain")), problem =>
            Assert.That(Run(problem), Conserves.Invariants(problem).Within(rtol: 1e-5) & Stays.Positive(problem)));

    [Property(MaxTest = 20, Replay = Seed)]
    public Property It_stays_within_the_brackets_of_Gamez_and_Lopez() => Prop.ForAll(Problems.WithBrackets(), problem =>
        Assert.That(Run(problem), Stays.WithinBrackets(problem).Within(rtol: 1e-5)));

    [Property(MaxTest = 5, Replay = Seed)]
    public Property It_reaches_their_periodic_attractor() => Prop.ForAll(Problems.WithAttractor(), problem =>
    {
        var (attractor, state) = (Attractor.Of(problem), Run(problem.WithTimes(0, 40))[1]);
        Assert.That(state, Is.EqualTo(attractor.LowerAt(40)).Within(1e-5).And.EqualTo(attractor.UpperAt(40)).Within(1e-5));
    });

    [Property(MaxTest = 20, Replay = Seed)]
    public Property It_settles_at_the_stable_equilibrium() => Prop.ForAll(Problems.WithStableEquilibrium(), problem =>
    {
        var stable = Equilibrium.Of(problem).Single(equilibrium => equilibrium.Stability == Stability.Stable);
        Assert.That(Run(problem.WithTimes(0, 200), step: 0.1)[1], Is.EqualTo(stable.State).Within(1e-9));
    });

    [Property(MaxTest = 20, Replay = Seed)]
    public Property Its_observer_of_Gamez_Lopez_and_Varga_finds_the_state() => Prop.ForAll(Problems.WithObserver(), problem =>
    {
        // In this time the error of the estimate falls by about exp(-30).
        var observer = Observer.Of(problem, level: 3);
        var rows = Run(observer.EstimatingFrom(z1: 0.7, z2: 1.2).WithTimes(0, 30 / observer.Rate), step: 0.1);
        Assert.That(rows[1].Skip(2), Is.EqualTo(observer.Equilibrium).Within(1e-6));
    });

    [Property(MaxTest = 20, Replay = Seed)]
    public Property It_stays_under_Skvortsovas_envelopes() => Prop.ForAll(Problems.WithEnvelopes(), problem =>
        Assert.That(Run(problem), Stays.UnderEnvelopes(problem)));

    [Property(MaxTest = 5, Replay = Seed)]
    public Property Its_oscillations_grow_only_beyond_her_critical_delay() => Prop.ForAll(Problems.WithCriticalDelay(), problem =>
    {
        var critical = DelayModel.Of(problem).UnstableDelays()[0].From;
        Assert.That(Growth(problem.With("tau", 0.5 * critical)), Is.LessThan(1));
        Assert.That(Growth(problem.With("tau", 1.5 * critical)), Is.GreaterThan(1));
    });

    [Test]
    public Task Its_result_is_as_it_was() => Snapshot.Match(Run(Model.BuiltIn("periodic-logistic").Until(2)).ToString(digits: 9));

    // The factor by which a small disturbance of coexistence grows from the first half of a long run to the second.
    private static double Growth(Problem problem)
    {
        var rest = Equilibrium.Of(problem).Single(equilibrium => equilibrium.State.All(value => value > 0)).State;
        var disturbed = problem.With("x", rest[0]).With("y", 1.0001 * rest[1]).With("z", rest[2]);
        var adults = Run(disturbed.WithTimes(Enumerable.Range(0, 201).Select(k => k / 2.0)), step: 0.01).Column("y");
        return adults[100..].Max(y => Math.Abs(y - rest[1])) / adults[..100].Max(y => Math.Abs(y - rest[1]));
    }
}

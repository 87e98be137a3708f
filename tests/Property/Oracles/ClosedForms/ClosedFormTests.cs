using FsCheck;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Verification;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class ClosedFormTests
{
    private static readonly Model[] Soluble =
    [
        .. ModelCatalogue.All.Where(model => ClosedForms.For(model.At([0, 1])) is not null), Linear.OfSize(1), Linear.OfSize(12),
    ];

    [Test]
    public void These_models_have_closed_forms() => Assert.That(
        Soluble.Select(model => model.Name).Distinct(),
        Is.EquivalentTo(new[]
        {
            "hongler-filliger", "seasonal-hongler-filliger", "asymmetric-game", "oscillator", "canonical-oscillator",
            "periodic-logistic", "linear", "seasonal-growth", "late-onset", "prothero-robinson", "pulsed-logistic",
            "threshold-logistic", "brief-release", "sudden-releases", "extinction", "colonisation",
        }));

    [Property(Replay = "1,3", MaxTest = 200)]
    public FsCheck.Property Each_starts_at_its_start_and_satisfies_its_equations() => Prop.ForAll(Cases(smooth: true), problem =>
    {
        var h = 1e-3 * Math.Min(1, problem.Span);
        var (exact, t) = (ClosedForms.For(problem)!, problem.Times[5]);
        var slope = new double[problem.Size];
        problem.Model.Field.Compiled.Evaluate(t, exact.At(t), problem.Parameters.AsSpan(), [], slope);
        double Difference(int i) =>
            (8 * (exact.At(t + h)[i] - exact.At(t - h)[i]) - (exact.At(t + 2 * h)[i] - exact.At(t - 2 * h)[i])) / (12 * h);
        return Enumerable.Range(0, problem.Size).All(i =>
            Math.Abs(exact.At(problem.Start)[i] - problem.Initial[i]) < 1e-14
            && Math.Abs(Difference(i) - slope[i]) < 1e-9 * (1 + Math.Abs(slope[i])));
    });

    [Property(Replay = "2,3", MaxTest = 100)]
    public FsCheck.Property Each_agrees_with_the_reference_integrator_to_round_off() => Prop.ForAll(Cases(), problem =>
        Truth.Error(problem, Truth.Solve(problem, ReferencePrecision.Full).Sample(problem.Times)) < 2e-14);

    [Test]
    public void The_periodic_logistic_form_holds_over_many_periods_and_backward(
        [Values(1, 0, -0.1)] double a, [Values(70.3, -0.4)] double end)
    {
        var problem = PeriodicLogistic.Model.At([0, end]).With("a", a);

        Assert.That(
            ClosedForms.For(problem)!.At(end),
            Is.EqualTo(Truth.Solve(problem, ReferencePrecision.Full).Sample(problem.Times).Rows[1]).Within(1e-11).Percent);
    }

    [Test]
    public void The_Hongler_Filliger_orbit_has_the_values_from_mpmath()
    {
        var orbit = new HonglerFilligerOrbit(0.3, 0.4);

        Assert.That(orbit.Hamiltonian, Is.EqualTo(1.2026251718290929).Within(1e-15));
        Assert.That(orbit.Period, Is.EqualTo(6.8904091863242088).Within(1e-14));
        Assert.That(
            new[] { orbit.At(10).U, orbit.At(10).V },
            Is.EqualTo(new[] { 0.67683020309937909, 0.71714981437496999 }).Within(1e-14));
    }

    [Test]
    public void The_game_has_the_values_from_mpmath()
    {
        var orbit = new GameOrbit(0.3, 0.4);

        Assert.That(orbit.Period, Is.EqualTo(13.25128946569881).Within(1e-13));
        Assert.That(orbit.At(10), Is.EqualTo(new[] { 0.59404103547094298, 0.29749840219438380 }).Within(1e-14));
    }

    // The value is from mpmath, on each smooth piece.
    [Test]
    public void Harvesting_at_a_threshold_has_the_value_from_mpmath()
    {
        var problem = HarvestedLogistic.AtThreshold.At([0, 100]).WithParameters([0.1, 1000, 0.5, 800]).WithInitial([100]);

        Assert.That(ClosedForms.For(problem)!.At(100)[0], Is.EqualTo(653.78929246511129).Within(1e-11));
    }

    // Just after a harvest the stock tends to K(q - exp(-rT))/(1 - exp(-rT)), where q is the share left.
    [Test]
    public void Pulsed_harvesting_settles_on_its_cycle() => Assert.That(
        ClosedForms.For(HarvestedLogistic.Pulsed.At([0, 170]))!.At(170)[0],
        Is.EqualTo((0.6 - Math.Exp(-1.7)) / (1 - Math.Exp(-1.7))).Within(1e-14));

    [Test]
    public void An_amplitude_of_one_or_more_is_refused_with_the_reason()
    {
        Assert.That(() => new HonglerFilligerOrbit(0.2, 0.05), Throws.ArgumentException.With.Message.Contains("A < 1"));
        Assert.That(
            () => Truth.Of(HonglerFilliger.Model.At([0, 1]).WithInitial([0.2, 0.05])),
            Throws.TypeOf<OracleRefusal>().With.Message.Contains("A = 1.08"));
    }

    [Property(Replay = "3,3")]
    public FsCheck.Property The_integrating_factor_turns_the_Hamiltonian_into_the_equations() =>
        Prop.ForAll(DrawnProblems.Of(HonglerFilliger.Model).ToArbitrary(), problem =>
        {
            var (hamiltonian, slope) = (problem.Model.Invariants[0].Formula, new double[2]);
            problem.Model.Field.Compiled.Evaluate(0, problem.Initial.AsSpan(), [], [], slope);
            double Term(int i) => HonglerFilligerOrbit.IntegratingFactor(problem["u"], problem["v"])
                * hamiltonian.Derivative(new Variable(i)).Evaluate(0, problem.Initial.AsSpan(), []);
            return Math.Abs(slope[0] - Term(1)) < 1e-14 && Math.Abs(slope[1] + Term(0)) < 1e-14;
        });

    [Test]
    public void A_model_that_only_shares_a_name_gets_no_closed_form() =>
        Assert.That(ClosedForms.For((LotkaVolterra.Model with { Name = "hongler-filliger" }).At([0, 1])), Is.Null);

    private static Arbitrary<Problem> Cases(bool smooth = false) =>
        Gen.Elements(Soluble.Where(model => model.IsSmooth || !smooth))
            .SelectMany(model => Gen.Choose(0, int.MaxValue - 1).Select(seed => Problems.Draw(model, new($"{seed}"), (-3, 3))))
            .ToArbitrary();
}

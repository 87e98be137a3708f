using FsCheck;
using PopVerify.Models;
using PopVerify.Oracles;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

/// <summary>
/// Skvortsova's statements about the Gourley-Kuang model, against the reference integrator and the characteristic roots.
/// </summary>
public sealed class MaturationTheoremTests
{
    [Property(Replay = "1,1", MaxTest = 40)]
    public bool Solutions_are_not_negative_and_are_bounded(DoNotSize<int> seed)
    {
        var draws = new MaturationDraws(seed);
        var (x, y) = (draws.Between(0.01, 4), draws.Between(0.01, 4));
        var problem = draws.Problem(draws.System(0.2, 10), (x, y), (x, y), 40);
        return Hold(PopulationBounds.Of(problem), problem);
    }

    [Property(Replay = "2,1", MaxTest = 30)]
    public bool Juveniles_keep_their_integral_identity(DoNotSize<int> seed)
    {
        var draws = new MaturationDraws(seed);
        var system = draws.System(0.2, 5);
        var problem = draws.Problem(system, (0.5 * system.K, 0.3), (0.2 * system.K, 0.2), 4 * system.Tau);
        var truth = Truth.Solve(problem.Problem)
            .Sample(problem.Problem.WithIntervals(4 * 256).Times);
        var residuals = new JuvenileIdentity(problem).Residuals(truth, 256);
        return residuals.Length == 4 && residuals.Max(Math.Abs) < 1e-13 * truth.Column(2).Max();
    }

    [Property(Replay = "3,1")]
    public bool Equilibria_rest_and_are_stable_as_the_paper_says(DoNotSize<int> seed)
    {
        var system = new MaturationDraws(seed).System(0.1, 8);
        bool[] stable = [false, system.Reproduction < 1, system.Reproduction <= 3 || system.Tau < system.CriticalDelay];
        var field = new FrozenField(system.ToProblem(default, [0]));
        return system.Equilibria.Length == (system.Reproduction > 1 ? 3 : 2) && system.Equilibria.Zip(stable).All(pair =>
            field.Derivative([pair.First.X, pair.First.Y, pair.First.Z]).Max(Math.Abs) < 1e-12 * (1 + pair.First.Z)
            && system.Linearise(pair.First).Roots()[0].Real < 0 == pair.Second);
    }

    [Property(Replay = "4,1", MaxTest = 30)]
    public bool A_root_lies_on_the_axis_at_the_edge_of_a_window(DoNotSize<int> seed)
    {
        var system = new MaturationDraws(seed).System(10, 30);
        return system.UnstableWindows().All(window =>
        {
            var edge = system.WithDelay(window.From);
            var root = edge.Linearise(edge.Coexistence).Roots()[0];
            return Math.Abs(root.Real) < 1e-10 && Math.Abs(root.Imaginary - edge.Omega) < 1e-10;
        });
    }

    [Property(Replay = "5,1", MaxTest = 60)]
    public bool Theorem_1_bounds_the_approach_to_extinction(DoNotSize<int> seed)
    {
        var draws = new MaturationDraws(seed);
        var system = draws.System(0.05, 0.95);
        var (x, y) = (draws.Between(0.05, 0.8) * system.D / system.E, draws.Between(0.01, 1));
        var problem = draws.Problem(system, (x, y), (x / 5, y), 30);
        return Hold(new ExtinctionEstimate(problem).Envelopes, problem);
    }

    [Property(Replay = "6,1", MaxTest = 60)]
    public bool Theorem_2_bounds_the_approach_to_coexistence_from_within_its_radius(DoNotSize<int> seed)
    {
        var draws = new MaturationDraws(seed);
        var system = draws.System(1.05, 2.95);
        var estimate = seed.Item % 2 == 0
            ? CoexistenceEstimate.Widest(system)
            : new(system, draws.Between(0.05, 0.95), draws.Between(0.05, 0.95), draws.Between(0.05, 0.95));
        var (angle, (x0, y0, _)) = (draws.Between(0, 7), system.Coexistence);
        var (u, v) = (estimate.Radius * Math.Cos(angle), estimate.Radius * Math.Sin(angle));
        var problem = draws.Problem(system, (x0 + 0.8 * u, y0 + 0.8 * v), (0.19 * u, 0.19 * v), 40);
        return Hold(estimate.Envelopes(problem), problem);
    }

    [Property(Replay = "7,1", MaxTest = 20)]
    public bool The_chosen_constants_beat_the_middle_of_their_ranges(DoNotSize<int> seed)
    {
        var system = new MaturationDraws(seed).System(1.01, 2.99);
        return CoexistenceEstimate.Widest(system).Radius > new CoexistenceEstimate(system, 0.5, 0.5, 0.5).Radius;
    }

    [Test]
    public void Too_few_juveniles_at_the_start_go_negative()
    {
        var system = new MaturationSystem(1, 1, 1, 0.1, 0.1, 0.5, 1);
        var problem = system.ToProblem(new(0.5, 0.2, 0.9 * 0.01 * (1 - Math.Exp(-0.1)) / 0.1), [0, 60]);

        Assert.That(() => PopulationBounds.Of(MaturationProblem.Of(problem)),
            Throws.InstanceOf<OracleRefusal>().With.Message.Contains("juveniles"));
        Assert.That(Truth.Solve(problem, ReferencePrecision.Full).At(60)[2].Hi, Is.Negative);
    }

    [TestCase(0.4, "Theorem 2 needs R", null)]
    [TestCase(1, "outside the attraction domain", "Theorem 1 needs R")]
    [TestCase(10, "Theorem 2 needs R", "Theorem 1 needs R")]
    public void The_theorems_refuse_outside_their_hypotheses(double b, string second, string? first)
    {
        var problem = MaturationProblem.Of(GourleyKuang.Model.At([0]).With("b", b));

        Assert.That(() => CoexistenceEstimate.Widest(problem.System).Envelopes(problem),
            Throws.InstanceOf<OracleRefusal>().With.Message.Contains(second));
        Assert.That(() => new ExtinctionEstimate(problem),
            first is null ? Throws.Nothing : Throws.InstanceOf<OracleRefusal>().With.Message.Contains(first));
    }

    [Test]
    public void The_model_is_recognised_in_another_order_and_form()
    {
        var system = MaturationProblem.Of(WrittenModel.Of(
            "young' = 6*fox*hare - 0.25*young - 6*exp(-0.5)*fox(t - 2)*hare(t - 2); hare' = hare*(0.7 - hare/100 - 3*fox); "
            + "fox' = hare(t - 2)*fox(t - 2)*6/exp(0.5) - fox/8", 1, 2, 3).At([0])).System;

        Assert.That(
            new[] { system.R, system.K, system.P, system.B, system.C, system.D, system.Tau },
            Is.EqualTo(new[] { 0.7, 70, 3, 2, 0.25, 0.125, 2 }).Within(4).Ulps);
    }

    [TestCase("x' = x*(1 - x - y); y' = x(t - 1)*y(t - 1) - y; z' = 2*x*y - x(t - 1)*y(t - 1) - z", "exp(-c tau) = 0.367879")]
    [TestCase("x' = x*(1 - x - y/(1 + x)); y' = x(t - 1)*y(t - 1) - y; z' = 2*x*y - x(t - 1)*y(t - 1) - z", "In no order")]
    [TestCase("x' = x*(1 - x - y); y' = x(t - 1)*y(t - 2) - y; z' = -z", "exactly one lag")]
    public void Other_equations_are_not(string equations, string reason) => Assert.That(
        () => MaturationProblem.Of(WrittenModel.Of(equations, 1, 1, 1).At([0])),
        Throws.InstanceOf<OracleRefusal>().With.Message.Contains(reason));

    private static bool Hold(ImmutableArray<Envelope> envelopes, MaturationProblem problem)
    {
        var truth = Truth.Solve(problem.Problem)
            .Sample(problem.Problem.WithIntervals(400).Times);
        var roundOff = 1e-14 * truth.Rows.Max(row => row.Max());
        return envelopes.All(envelope => truth.Times.Zip(truth.Rows).All(point =>
            envelope.Measure(problem.StagesOf(point.Second)) <= envelope.Bound(point.First) + roundOff));
    }
}

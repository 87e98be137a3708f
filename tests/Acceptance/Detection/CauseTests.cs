using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[Parallelizable(ParallelScope.All)]
public sealed class CauseTests
{
    [Test]
    public void A_Rosenbrock_method_without_its_time_derivative_is_told_of_that_possibility()
    {
        Step autonomous = (f, t, y, h) => Methods.Rosenbrock((_, state) => f(t, state), t, y, h);

        var causes = Causes(new Marcher("no-dfdt", SolverClaims.FixedStep(2), () => autonomous), "order");

        Assert.That(causes, Is.Not.Empty.And.All.Contain("wrong time").And.All.Contain("df/dt"));
    }

    [Test]
    public void A_cause_does_not_contradict_the_claim_to_be_a_Runge_Kutta_method()
    {
        var solver = Marcher.Of(Tableaux.Rk4 with { A = [[], [0.5], [0.5, 0], [0, 0, 1]] }, "third-stage-repeats-second") with
        {
            Claims = SolverClaims.FixedStep(4) with { RungeKutta = true },
        };

        var causes = Causes(solver, "order", "order-conditions", "output-times", "one-step");

        Assert.That(causes, Is.Not.Empty.And.All.Contain("coefficient").And.None.Contain("multistep"));
    }

    [Test]
    public void A_wrong_coefficient_does_not_hide_a_false_claim_to_be_stiff()
    {
        var solver = Marcher.Of(Tableaux.Rk4 with { A = [[], [0.5], [0.01, 0.5], [0, 0, 1]] }, "two-defects") with
        {
            Claims = SolverClaims.FixedStep(4) with { Stiff = true, RungeKutta = true },
        };

        var causes = Runs.Of(solver).Where(result => result.Verdict == Verdict.Fail)
            .ToLookup(result => result.Check, result => result.Cause);

        Assert.That(causes["order"], Is.Not.Empty.And.All.Contain("a[3,1]"));
        Assert.That(causes["stiff"], Is.Not.Empty.And.All.Contain("probably explicit"));
    }

    [Test]
    public void An_explosion_is_plotted_on_a_logarithmic_scale()
    {
        var solver = Marcher.Of(Tableaux.Rk4, "explicit") with { Claims = SolverClaims.FixedStep(4) with { Stiff = true } };

        var chart = Runs.Of(solver, checks: "stiff").Single(result => result.Model == "prothero-robinson").Charts[0];

        Assert.That(chart.Y, Is.EqualTo(new Axis("|y|", Logarithmic: true)));
        Assert.That(chart.Series.SelectMany(series => series.Y).Where(double.IsFinite), Is.All.GreaterThanOrEqualTo(0));
    }

    private static List<string> Causes(ISolver solver, params string[] checks) =>
        [.. Runs.Of(solver, checks: checks).Where(result => result.Verdict == Verdict.Fail).Select(result => result.Cause ?? "")];
}

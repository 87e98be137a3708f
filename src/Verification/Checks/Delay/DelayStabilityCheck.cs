using System.Numerics;
using MathNet.Numerics;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A small oscillation about coexistence dies away just below the critical delay, and grows just above it.</summary>
internal sealed class DelayStabilityCheck : Check
{
    // The first cycle lets the other roots die away, and the rest are measured. The margins below assume
    // so many steps to a cycle.
    private const int Cycles = 6, StepsPerCycle = 400;

    /// <summary>
    /// How far the delay lies from the critical one, as a share of it. A first-order method shifts the growth rate by about
    /// h omega^2 / 2, as a change of a tenth in the delay would; from order 2 the shift is a hundred times less.
    /// </summary>
    private const double Margin = 0.1, FirstOrderMargin = 0.4;

    /// <summary>
    /// The prey starts this share above its equilibrium: clear of any tolerance, and with a square too small to matter.
    /// </summary>
    private const double Displacement = 0.02;

    /// <summary>Errors of at most e change a fitted slope by at most this many times e over the span.</summary>
    private const double SlopeResponse = 3;

    public override string Id => "delay-stability";

    public override string Summary => "On the delay model, oscillations decay below the critical delay and grow above it.";

    public override string Advice =>
        "Look at the lag that is really used. A past that is read too early or too late moves the critical delay.";

    public override ImmutableArray<Model> Models { get; } = [MaturationModels.NearCritical];

    public override bool HigherIsBetter => true;

    public override Problem Draw(Model model, CaseRandom random) => Problems.Draw(MaturationModels.NearCritical, random);

    public override Finding Judge(Subject solver, Problem problem)
    {
        var system = MaturationProblem.Of(problem).System;
        if (system.UnstableWindows() is not [var (critical, _), ..])
        {
            throw new OracleRefusal("With these constants, coexistence is stable at every delay.");
        }

        var margin = solver.Claims.Order == 1 ? FirstOrderMargin : Margin;
        double[] factors = [1 - margin, 1 + margin];
        return Finding.Worst(
            factors.Select(factor => Judge(solver, system.WithDelay(Figures.Round(factor * critical, 4)), critical)));
    }

    private static Finding Judge(Subject solver, MaturationSystem system, double critical)
    {
        var rest = system.Coexistence;
        var root = system.Linearise(rest).Roots()[0];
        var period = 2 * Math.PI / root.Imaginary;
        var displaced = system.ToProblem(rest with { X = (1 + Displacement) * rest.X }, [0]);
        var problem = MaturationModels.OverLags(displaced, (int)Math.Ceiling(Cycles * period / system.Tau));
        var run = new SelfMeasuredRun(solver, problem, 2 * (int)Math.Ceiling(StepsPerCycle * system.Tau / period / 2));

        var skipped = problem.Times.Count(t => t < period);
        double[] Amplitudes(Trajectory trajectory) => [.. trajectory.Rows.Select(row => Amplitude(system, root, row))];
        double Growth(Trajectory trajectory) =>
            Fit.Line([.. problem.Times.Skip(skipped)], [.. Amplitudes(trajectory).Skip(skipped).Select(a => Math.Log(a))]).B;

        // An error e at an output changes the logarithm of the amplitude by e over that amplitude.
        var error = run.StepError(Growth)
            + SlopeResponse * run.Floor / Amplitudes(Truth.Of(problem)).Min() / (problem.Span - period);
        var growth = Growth(run.Trajectory);
        var agreement = growth / root.Real;
        var verdict = agreement > 0 ? Verdict.Pass : Math.Abs(growth) <= error ? Verdict.Inconclusive : Verdict.Fail;
        var message = $"At tau = {Figures.Brief(system.Tau)}, {(root.Real < 0 ? "below" : "above")} the critical delay "
            + $"{Figures.Brief(critical)}, a small oscillation {Describe(root.Real)}. At {run.Control} the solver's "
            + $"{Describe(growth)}, give or take {Figures.Brief(error, 1)}.";
        return new(verdict, message)
        {
            Measured = double.IsFinite(agreement) ? agreement : null,
            Allowed = 0,
            Request = new(problem, run.Control),
            Charts = () =>
            [
                new($"The oscillation at tau = {Figures.Brief(system.Tau)}", new("t"), new("relative amplitude", true),
                [
                    Series.Of("exact", SeriesStyle.Line, problem.Times, Amplitudes(Truth.Of(problem))),
                    Series.Of("solver", SeriesStyle.Points, problem.Times, Amplitudes(run.Trajectory)),
                ]),
            ],
        };
    }

    /// <summary>
    /// |a|/x0, where x - x0 is the real part of a and y follows from the prey's linearised equation. It does not oscillate.
    /// </summary>
    private static double Amplitude(MaturationSystem system, Complex root, double[] state)
    {
        var (x0, y0, _) = system.Coexistence;
        var (u, v) = (state[0] - x0, state[1] - y0);
        return double.Hypot(u, ((root.Real + system.M) * u + system.P * x0 * v) / root.Imaginary) / x0;
    }

    private static string Describe(double growth) =>
        double.IsFinite(growth)
            ? $"{(growth < 0 ? "decays" : "grows")} at the rate {Figures.Brief(Math.Abs(growth), 2)}"
            : "vanishes";
}

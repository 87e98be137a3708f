using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Over many lags, the solution stays non-negative, bounded, and under the envelopes of Skvortsova's theorems.</summary>
internal sealed class DelayEnvelopeCheck : Check
{
    // Long enough for Theorem 1's envelope to fall by several decades, in steps at which Adams-Bashforth methods are stable.
    private const int Lags = 64, StepsPerLag = 32;

    /// <summary>The middle of the range of R in which Theorem 2 holds.</summary>
    private const double Coexisting = 2;

    /// <summary>
    /// The start for Theorem 2 lies this share of the attraction radius above x0 and below y0, and so just inside it.
    /// </summary>
    private const double Offset = 0.7;

    /// <summary>The theorem allows any start of the juveniles, so theirs is well away from rest.</summary>
    private const double JuvenileExcess = 2;

    public override string Id => "delay-envelope";

    public override string Summary =>
        "On the delay model it stays non-negative and bounded, and converges as fast as Skvortsova's theorems say.";

    public override string Advice =>
        "Look at the switch from the given history to the solver's own past, and at how long that past is kept.";

    public override ImmutableArray<Model> Models { get; } = [MaturationModels.Declining];

    public override Problem Draw(Model model, CaseRandom random) => Problems.Draw(MaturationModels.Declining, random);

    public override Finding Judge(Subject solver, Problem problem) =>
        Finding.Worst(Findings(solver, MaturationModels.OverLags(problem, Lags)));

    private static IEnumerable<Finding> Findings(Subject solver, Problem problem)
    {
        var declining = MaturationProblem.Of(problem);
        yield return Judge(solver, declining, new ExtinctionEstimate(declining).Envelopes).Under("As the predators die out");

        var s = declining.System;
        var system = new MaturationSystem(s.R, s.K, s.P, Figures.Round(s.B * Coexisting / s.Reproduction, 3), s.C, s.D, s.Tau);
        var (estimate, (x0, y0, z0)) = (CoexistenceEstimate.Widest(system), system.Coexistence);
        var start = new Stages(x0 + Offset * estimate.Radius, y0 - Offset * estimate.Radius, JuvenileExcess * z0);
        var coexisting = MaturationProblem.Of(system.ToProblem(start, problem.Times));
        yield return Judge(solver, coexisting, estimate.Envelopes(coexisting))
            .Under($"With b = {Figures.Exact(system.B)}, near coexistence");
    }

    private static Finding Judge(Subject solver, MaturationProblem maturation, ImmutableArray<Envelope> theorem)
    {
        var problem = maturation.Problem;
        var run = new SelfMeasuredRun(solver, problem, StepsPerLag);
        var floor = run.Floor * Truth.Scales(problem).Sum();
        double[] errors = [.. run.StepErrors().Select(error => error + floor)];
        var findings = theorem.Concat(PopulationBounds.Of(maturation))
            .Select(envelope => Judge(envelope, maturation, run, errors)).ToList();

        // A pass reports the theorem: the prey comes as close as it likes to its bound K.
        return findings.Find(finding => finding.Failed) ?? Finding.Worst(findings.Take(theorem.Length));
    }

    private static Finding Judge(Envelope envelope, MaturationProblem maturation, SelfMeasuredRun run, double[] errors)
    {
        var times = run.Trajectory.Times;
        double[] values = [.. run.Trajectory.Rows.Select(row => envelope.Measure(maturation.StagesOf(row)))];
        double[] bounds = [.. times.Select(t => envelope.Bound(t - times[0]))];
        double[] limits = [.. bounds.Zip(errors, (bound, error) => bound + error)];
        var worst = Enumerable.Range(1, times.Length - 1).MaxBy(k => values[k] / limits[k]);
        var message = $"At {run.Control}, {envelope.Quantity} is {Figures.Brief(values[worst])} "
            + $"at t = {Figures.Brief(times[worst])}; {envelope.Source} allows {Figures.Brief(bounds[worst])}, and the "
            + $"solver's own error {Figures.Brief(errors[worst], 2)} more.";
        return Finding.Within(values[worst] / limits[worst], 1, message) with
        {
            Request = new(maturation.Problem, run.Control),
            Charts = () =>
            [
                new($"The bound of {envelope.Source}", new("t"), new(envelope.Quantity, Logarithmic: true),
                [
                    Series.Of("solver", SeriesStyle.Points, times, values),
                    Series.Of("bound, with the solver's own error", SeriesStyle.Guide, times, limits),
                ]),
            ],
        };
    }
}

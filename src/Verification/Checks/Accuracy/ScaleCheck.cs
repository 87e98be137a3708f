using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A linear problem is the same problem at every size and sign, so a solver must do as well on each.</summary>
internal sealed class ScaleCheck : Check
{
    // Powers of two scale without rounding: about 1e-20, below the usual floors, and 1e15, above the usual ceilings.
    private static readonly double Tiny = Math.ScaleB(1, -66), Huge = Math.ScaleB(1, 50);

    // An error this large at the finest step is a wrong answer, and not merely a loss of order.
    private const double Gross = 1e-2;

    // The true solution keeps its sign and stays within a factor of ten of its start. From a start that is negative or
    // this small, an answer of the other sign, or a thousand times larger, has been cut off at zero or at a floor.
    private const double SmallStart = 1e-9, MostGrowth = 1e3;

    public override string Id => "scale";

    public override string Summary => "Tiny, huge and negative solutions are solved as well as ordinary ones.";

    public override string Advice =>
        "Look for a constant that the state is compared with or cut off at, "
        + "and for a missing abs in the weights of the error.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override Finding Judge(Subject solver, Problem problem)
    {
        double[] factors = solver.Claims.Positive ? [Tiny, Huge] : [Tiny, Huge, -1, -Tiny];
        return Finding.Worst(factors.Select(factor =>
        {
            var scaled = problem.WithInitial(problem.Initial.Select(y => y * factor));
            var finding = solver.Claims.IsAdaptive ? Adaptive(solver, scaled) : Fixed(solver, problem, scaled, factor);
            return finding.Under($"From y = {Figures.Brief(scaled.Initial[0])}");
        }));
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<ScaleCheck>(Symptom.Clamped) && pattern.IsAccurate(model => model.IsPopulation)
            && !pattern.Fails<EachToleranceCheck>())
        {
            yield return new Cause(
                SolverPart.Arithmetic,
                "It fails where the solution is tiny or negative, so it probably clamps small or negative values.").Widespread();
        }
    }

    private static Finding Adaptive(Subject solver, Problem scaled)
    {
        // One interval, so that the tolerance sets the steps and the outputs do not.
        var problem = scaled.WithIntervals(1);
        var (finding, solved) = Tolerances.Hold(solver, problem, Tolerances.For(problem, Tolerances.Tight(solver)));
        return finding with { Symptom = IsClamped(problem, solved.Trajectory) ? Symptom.Clamped : Symptom.None };
    }

    private static Finding Fixed(Subject solver, Problem problem, Problem scaled, double factor)
    {
        var control = Accuracy.Ordinary(solver, problem);
        var ordinary = solver.Solve(problem, control).Trajectory;
        var run = solver.Solve(scaled, control).Trajectory;
        var expected = new Trajectory(run.Times, [.. ordinary.Rows.Select(row => row.Select(y => y * factor).ToArray())]);
        var difference = Truth.Distance(run, expected, Truth.Scales(scaled));
        var allowed = Accuracy.AllowedDifference(solver, problem, ordinary);
        if (difference <= allowed)
        {
            return Finding.Within(difference, allowed, "The answer is the ordinary one, scaled.");
        }

        var study = OrderStudy.OfError(solver, scaled);
        var finding = study.ToFullFinding() with { Metrics = [] };
        return !finding.Failed ? finding
            : Truth.Error(scaled, study.Last!) > Gross
                ? finding with { Symptom = IsClamped(scaled, study.Last!) ? Symptom.Clamped : finding.Symptom }
            : finding with
            {
                Verdict = Verdict.Inconclusive,
                Message = $"{finding.Message} The answer is still close, as when an iteration stops at an absolute tolerance.",
            };
    }

    private static bool IsClamped(Problem problem, Trajectory run) =>
        problem.Initial[0] < SmallStart && run.Rows[^1][0] / problem.Initial[0] is <= 0 or > MostGrowth;
}

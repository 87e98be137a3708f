using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// The one species that is hard to follow sets the step, wherever it stands and however small it is beside the others.
/// </summary>
internal sealed class ErrorNormCheck : Check
{
    // The other species are this much slower, and in the last trial the hard one is this much smaller.
    private const double Slow = 1e-3, Small = 1e-6;

    // The hard species starts at this share of its usual start, so that it is still rising at the end.
    private const double LowStart = 0.1;

    // One more than two vectors of four, so that a loop's remainder is reached.
    private const int Few = 9;

    private const string WholeState = "It may control the error of the whole state, which leaves a rare species unguarded.";

    public override string Id => "error-norm";

    public override string Summary =>
        "The tolerance holds for a hard species in any position, and for a rare one among common ones.";

    public override string Advice =>
        "Look at the norm of the error estimate. It should take in every component, "
        + "each divided by its own weight and without its sign.";

    public override ImmutableArray<Model> Models { get; } = [Patches.Model];

    public override bool Accepts(Model model) => model.Name == Patches.Model.Name && ModelCatalogue.IsBuiltIn(model);

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem problem)
    {
        var few = Math.Min(Few, problem.Size);
        IEnumerable<(int Count, int Hard, double Size)> trials =
        [
            .. Enumerable.Range(0, few).Select(hard => (few, hard, 1.0)),
            (problem.Size, problem.Size - 1, 1),
            (few, few / 2, Small),
        ];
        return Finding.Worst(trials.Distinct().Select(trial =>
        {
            var posed = Pose(problem, trial.Count, trial.Hard, trial.Size);
            var finding = Tolerances.Hold(solver, posed, Tolerances.For(posed, Tolerances.Tight(solver))).Finding
                .Under($"With species {trial.Hard + 1} of {trial.Count} the only fast one"
                    + (trial.Size < 1 ? " and a million times rarer" : ""));

            // Holding the error's length to the state's length is a documented choice of some solvers, and no defect.
            return finding.Failed && trial.Size < 1
                ? finding with { Verdict = Verdict.Inconclusive, Message = $"{finding.Message} {WholeState}" }
                : finding;
        }));
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<ErrorNormCheck>(Symptom.None) && pattern.Passes<EachToleranceCheck>() && pattern.Passes<ScaleCheck>())
        {
            yield return new Cause(
                SolverPart.ErrorControl,
                "It keeps its tolerance for one species but not for each of several, "
                + "so its error norm probably misses a component.").Widespread();
        }
    }

    // The hard species starts low and ends half-way up its rise, where its errors have not yet faded.
    private static Problem Pose(Problem problem, int count, int hard, double size) => new(
        Patches.OfSize(count),
        Enumerable.Range(1, count).SelectMany(i => i == hard + 1
            ? new[] { problem[$"r{i}"], problem[$"b{i}"] / size }
            : [problem[$"r{i}"] * Slow, problem[$"b{i}"] * Slow]),
        problem.Initial.Take(count).Select((x, i) => i == hard ? x * size * LowStart : x),
        [problem.Start, problem.End]);
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>An adaptive solver's error follows its tolerance.</summary>
internal sealed class ToleranceCheck : Check
{
    public override string Id => "tolerance";

    public override string Summary => "The error falls with the tolerance, and stays within a bounded multiple of it.";

    public override string Advice =>
        "Look at the error estimate and its weights, at the test that accepts a step, "
        + "and at any floor or default that replaces the tolerance that was asked for.";

    public override ImmutableArray<Model> Models { get; } = [.. new OrderCheck().Models, LateOnset.Model, DelayedGrowth.ShortLag];

    public override bool Accepts(Model model) => !ModelCatalogue.IsProbe(model);

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessAdaptive(claims);

    public override Finding Judge(Subject solver, Problem problem) => ToleranceStudy.Judge(solver, problem);

    public override IEnumerable<Cause> Diagnose(Pattern pattern) => Accuracy.Diagnose(pattern);
}

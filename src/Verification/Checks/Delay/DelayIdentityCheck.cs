using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>What the solver takes out of the juveniles is what it put in a lag before: <see cref="JuvenileIdentity"/>.</summary>
internal sealed class DelayIdentityCheck : Check
{
    // The first lag reads the given past and the others the solver's own. Few intervals leave room for a long ladder of steps.
    private const int Lags = 4, IntervalsPerLag = 4;

    public override string Id => "delay-identity";

    public override string Summary =>
        "The integral identity of the delay model's juveniles holds to the claimed order, or to the tolerance.";

    public override string Advice =>
        "Look at the time at which the past is read in each stage, and at how it is interpolated between steps.";

    public override ImmutableArray<Model> Models { get; } = [MaturationModels.Swinging];

    public override bool Accepts(Model model) =>
        OracleResult.Of(() => MaturationProblem.Of(model.At([0]))).Value is { System.Tau: > 0 };

    public override Finding Judge(Subject solver, Problem problem)
    {
        problem = MaturationModels.OverLags(problem, Lags, IntervalsPerLag);
        var maturation = MaturationProblem.Of(problem);
        var (identity, truth, system) = (new JuvenileIdentity(maturation), Truth.Of(problem), maturation.System);

        // On the true solution the residual is the quadrature's own error. The unit is what a relative error of 1 in x, y and
        // z causes.
        var quadrature = identity.Residuals(truth, IntervalsPerLag);
        var scales = maturation.StagesOf(Truth.Scales(problem));
        var unit = scales.Z + 2 * system.Tau * system.SurvivingBirths(scales, age: 0);
        var residual = new Residual(
            "residual",
            "The identity",
            [.. quadrature.Select((_, k) => problem.Times[(k + 1) * IntervalsPerLag])],
            run => identity.Residuals(run, IntervalsPerLag).Zip(quadrature, (a, b) => Math.Abs(a - b) / unit));
        return residual.Judge(solver, problem)
            .Under($"For the identity that ties {maturation.Name(2)} to the births of the last lag");
    }
}

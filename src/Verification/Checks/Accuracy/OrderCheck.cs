using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The error against the true trajectory falls at the claimed order.</summary>
internal sealed class OrderCheck : Check
{
    // At this slope, three halvings of the step lower the error by less than a fifth.
    private const double FlatSlope = 0.1;

    public override string Id => "order";

    public override string Summary => "The error against the true trajectory falls at the claimed order.";

    public override string Advice =>
        "Compare each coefficient with its source, then the time and the state at which each stage is evaluated. "
        + "If only some models fail, look for what they share: time in the equations, a delay, or many species.";

    public override ImmutableArray<Model> Models { get; } =
    [
        HonglerFilliger.Model, PeriodicLogistic.Model, HonglerFilliger.Seasonal, AsymmetricGame.Model, Oscillator.Model,
        Oscillator.Canonical, LotkaVolterra.Model, SeasonalPredatorPrey.Model, FoodChain.Model, Competition.Model, Linear.Model,
        Community.Model, GourleyKuang.Model, DelayedGrowth.Model, DelayedGrowth.TwoLags,
    ];

    public override bool HigherIsBetter => true;

    public override bool Accepts(Model model) => !ModelCatalogue.IsProbe(model);

    // An adaptive solver is measured at its last time, so the orbits must neither forget errors nor have a boundary.
    public override IEnumerable<Model> ModelsFor(SolverClaims claims) =>
        claims.IsAdaptive ? [LotkaVolterra.Model, AsymmetricGame.Model, Oscillator.Canonical] : Models;

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(claims.Order is not null, "an order");

    public override bool OnlyConfirms(SolverClaims claims) => WorkStudy.OnlyConfirms(claims);

    public override Finding Judge(Subject solver, Problem problem) =>
        solver.Claims.IsAdaptive ? WorkStudy.Judge(solver, problem) : OrderStudy.OfError(solver, problem).ToFullFinding();

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        foreach (var cause in pattern.Claims.IsAdaptive ? [] : Accuracy.Diagnose(pattern))
        {
            yield return cause;
        }

        if (pattern.Of<OrderCheck>().All(result => result.Symptom == Symptom.Stall)
            && pattern.Failures<OrderCheck>().Any(result => result.Measured < FlatSlope) && pattern.Clears<PrecisionCheck>()
            && !OutputTimesCheck.MissesWholeSteps(pattern))
        {
            yield return new Cause(
                SolverPart.Formula,
                "Its error does not fall with the step on any model, "
                + "so its update is probably not consistent with the equations.").Widespread();
        }
    }
}

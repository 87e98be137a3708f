using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A solver that takes decreasing times is as accurate on them.</summary>
internal sealed class BackwardCheck : Check
{
    // A third of the span lies after zero, so that neither end is zero and the times have both signs.
    private const double AfterZero = 1 / 3.0;

    public override string Id => "backward";

    public override string Summary => "Order or tolerance holds when time runs backward.";

    public override string Advice =>
        "Look at every comparison of times or steps, and at every min, max and abs of a step. "
        + "Each must hold when the step is negative.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model, LotkaVolterra.Model];

    // Only orbits that exist for all negative time: a logistic one may come in from infinity.
    public override bool Accepts(Model model) => base.Accepts(model) || (!model.HasDelays && !model.Invariants.IsEmpty);

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(claims.Backward, "to take decreasing times");

    public override Finding Judge(Subject solver, Problem problem)
    {
        var start = Figures.Round(AfterZero * problem.Span, 2);
        return Accuracy.Judge(solver, problem.WithTimes(Problem.Grid(start, start - problem.Span, problem.Times.Length - 1)))
            .Under($"Backward from t = {Figures.Brief(start)}");
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.IsAccurate() && pattern.Passes<StartTimeCheck>())
        {
            yield return new Cause(
                SolverPart.RightHandSide,
                "It is right forward and wrong backward, so a sign or a comparison probably assumes that time increases.")
            {
                AlsoExplains = check => check is OutputTimesCheck or SymmetryCheck,
            };
        }
    }
}

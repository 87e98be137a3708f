using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// A Runge-Kutta method of order p is exact on the equations of all rooted trees of at most p nodes, whatever steps it
/// takes. This finds wrong coefficients that are far too small to bend a slope on any other model.
/// </summary>
internal sealed class OrderConditionsCheck : Check
{
    // A ladder of steps solves its equations many times, so it makes do with the 37 of order 6.
    private const int HighestOrderOnLadder = 6;

    /// <summary>Only the equations that contain t go wrong.</summary>
    public static Symptom TimeDependent { get; } = new("time-dependent");

    public override string Id => "order-conditions";

    public override string Summary =>
        "A Runge-Kutta method meets each condition of its order to round-off; any other meets them in the limit.";

    public override string Advice =>
        "Compare the coefficients in the named condition with their source, digit by digit. "
        + "Write them as exact fractions, and check that each stage time is the sum of its row.";

    public override ImmutableArray<Model> Models { get; } = [RootedTrees.Model];

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(
        claims is { RungeKutta: true, Order: not null } or { IsAdaptive: false, Order: > 1 },
        "to be a Runge-Kutta method of some order");

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem problem)
    {
        Finding Of(bool timed) => solver.Claims.RungeKutta
            ? new TreeStudy(solver, timed, problem.Span).Judge()
            : InTheLimit(solver, timed, problem);
        var plain = Of(timed: false);
        return !plain.Failed && Of(timed: true) is var seasonal && seasonal.Verdict > plain.Verdict
            ? seasonal with { Symptom = TimeDependent }
            : plain;
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        // The calls have shown every coefficient and time, so there is nothing to guess about them.
        if (pattern.Passes<MethodCheck>())
        {
            if (!pattern.Claims.RungeKutta && pattern.Passes<OutputTimesCheck>() && pattern.Fails<OrderCheck>(Symptom.LowOrder))
            {
                yield return new Cause(
                    SolverPart.Formula,
                    "Its calls show coefficients of the claimed order, so a multistep start is probably too crude.").Widespread();
            }

            yield break;
        }

        if (pattern.Fails<OrderConditionsCheck>(TimeDependent))
        {
            yield return new Cause(
                SolverPart.RightHandSide,
                "The conditions hold until t appears in the equations, so a stage time c is probably wrong. "
                + "In a Rosenbrock method, the term in df/dt may be missing instead.").Widespread();
        }

        if (pattern.Fails<OrderConditionsCheck>(Symptom.None) && pattern.Passes<OutputTimesCheck>()
            && pattern.Clears<OneStepCheck>())
        {
            var suspects = pattern.Claims.RungeKutta
                ? "a coefficient, or the state at which a stage is evaluated,"
                : "a coefficient or a multistep start";
            yield return new Cause(
                SolverPart.Formula,
                $"It breaks conditions that its order requires, so {suspects} is probably wrong, or the claim too high.")
                .Widespread();
        }
    }

    // These equations have no error term of the claimed order to hide a small one of lower order.
    private static Finding InTheLimit(Subject solver, bool timed, Problem problem)
    {
        var model = RootedTrees.OfOrder(Math.Min(solver.Claims.Order!.Value, HighestOrderOnLadder), timed);
        var study = OrderStudy.OfError(solver, model.At(problem.Times));
        var finding = study.IsExact ? study.ToExactFinding() : study.ToFinding();
        return finding.Under("On the equations of the order conditions") with { Symptom = Symptom.None };
    }
}

using MathNet.Numerics.Statistics;
using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// A Runge-Kutta method of order p is exact on the equations of all rooted trees of at most p nodes, whatever steps it
/// takes. This finds wrong coefficients that are far too small to bend a slope on any other model.
/// </summary>
internal sealed class OrderConditionsCheck : Check
{
    // 1205 equations; order 11 would need 3047. A ladder of steps has to make do with 37.
    private const int HighestOrder = 10, HighestOrderOnLadder = 6;

    // So loose that an adaptive solver's steps grow as fast as it lets them: a condition's residual scales with
    // a power of the step.
    private const double Loose = 1e-2;

    // A condition sums terms up to a thousand times its value, made of coefficients that are rounded themselves.
    private const double RoundOffUnits = 4096;

    // Methods with larger coefficients show their round-off as scatter, when the span is changed too little to change the steps.
    private const int Repeats = 8;
    private const double Jitter = 1e-7, Deviations = 20;

    // A difference Jacobian is good to about the square root of the precision.
    private const double DifferenceJacobian = 1e-6;

    /// <summary>Only the equations that contain t go wrong.</summary>
    public static Symptom TimeDependent { get; } = new("time-dependent");

    public override string Id => "order-conditions";

    public override string Summary =>
        "A Runge-Kutta method meets each condition of its order to round-off; any other meets them in the limit.";

    public override ImmutableArray<Model> Models { get; } = [RootedTrees.Model];

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(
        claims is { RungeKutta: true, Order: not null } or { IsAdaptive: false, Order: > 1 },
        "to be a Runge-Kutta method of some order");

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem problem)
    {
        Finding Of(bool timed) =>
            solver.Claims.RungeKutta ? Exactly(solver, timed, problem.Span) : InTheLimit(solver, timed, problem);
        var plain = Of(timed: false);
        return plain.Verdict == Verdict.Pass && Of(timed: true) is { Verdict: not Verdict.Pass } seasonal
            ? seasonal with { Symptom = TimeDependent }
            : plain;
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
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
        return study.IsExact
            ? new(Verdict.Pass, "It solves the equations of the order conditions exactly.")
            : study.ToFinding().Under("On the equations of the order conditions") with { Symptom = Symptom.None };
    }

    private static Finding Exactly(Subject solver, bool timed, double span)
    {
        var order = Math.Min(solver.Claims.Order!.Value, HighestOrder);
        var trees = RootedTrees.UpTo(order);
        double[] Residuals(double end)
        {
            var control = solver.Claims.IsAdaptive ? StepControl.Tolerances(Loose, Loose) : StepControl.Fixed(end);
            var y = solver.Solve(RootedTrees.OfOrder(order, timed).At([0, end]), control).Trajectory.Rows[1];
            return [.. trees.Select((tree, i) => y[i] * tree.Density / Math.Pow(end, tree.Nodes) - 1)];
        }

        var least = RoundOffUnits * solver.Epsilon;
        double[] residuals = [.. Residuals(span).Select(Math.Abs)];
        var repeats = Enumerable.Range(1, residuals.Max() > least ? Repeats : 0)
            .Select(k => Residuals(span * (1 + k * Jitter)))
            .ToList();

        // Rounding scatters by less than a difference Jacobian's error; more than that is a change of steps.
        double Scatter(int i) =>
            repeats.Count == 0 ? 0 : Math.Min(Deviations * repeats.Select(run => run[i]).StandardDeviation(), DifferenceJacobian);
        return Weigh(solver, trees, timed, residuals, [.. trees.Select((_, i) => Math.Max(least, Scatter(i)))]);
    }

    private static Finding Weigh(Subject solver, List<RootedTree> trees, bool timed, double[] residuals, double[] allowed)
    {
        var order = trees[^1].Nodes;
        var positions = Enumerable.Range(0, trees.Count).ToList();
        var broken = positions.FindAll(i => residuals[i] > allowed[i]);
        var shown = broken.Count > 0 ? broken[0] : positions.MaxBy(i => residuals[i] / allowed[i]);
        var condition = shown == 0 ? "sum of b = 1" : $"sum of b*{trees[shown].Weight} = 1/{trees[shown].Density}";
        var message = broken.Count == 0
            ? $"The {Figures.Count(trees.Count, "condition")} up to order {order} {(order == 1 ? "holds" : "hold")} to round-off."
            : $"Claims order {order}, but the order-{trees[shown].Nodes} condition {condition} is off by a relative "
                + $"{Figures.Brief(residuals[shown], 2)}{(timed ? " when c comes from the stage times" : "")}; "
                + $"round-off explains {Figures.Brief(allowed[shown], 1)}. Conditions broken: {broken.Count} of {trees.Count}.";
        var finding = Finding.Within(residuals[shown], allowed[shown], message) with
        {
            IsCertain = true,
            Charts = () => broken.Count == 0 ? [] :
            [
                new("Order conditions", new("condition, in rising order"), new("relative residual", true),
                [
                    Series.Of("measured", SeriesStyle.Points, positions.Select(i => i + 1.0), residuals),
                    Series.Of("round-off", SeriesStyle.Guide, positions.Select(i => i + 1.0), allowed),
                ]),
            ],
        };

        // An adaptive implicit method stops iterating at its tolerance; but on linear equations Newton's method is exact.
        bool CouldBeIteration(int i) => residuals[i] <= DifferenceJacobian || (solver.Claims.IsAdaptive && !IsLinear(trees, i));
        return broken.Count > 0 && broken.All(CouldBeIteration) && Stiffness.IsImplicit(solver)
            ? finding with
            {
                Verdict = Verdict.Inconclusive,
                Message = $"{message} The method is implicit, and its iteration may account for that.",
            }
            : finding;
    }

    private static bool IsLinear(List<RootedTree> trees, int i) =>
        trees[i].Subtrees.IsEmpty || (trees[i].Subtrees is [var only] && IsLinear(trees, only));
}

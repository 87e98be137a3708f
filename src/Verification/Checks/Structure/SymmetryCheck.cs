using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Steps back undo steps forward.</summary>
internal sealed class SymmetryCheck : Check
{
    // The steps are long, because an asymmetry is of higher order than the error, and must stand clear of a hundredth of it.
    private const int StepsPerInterval = 2;

    public override string Id => "symmetry";

    public override string Summary => "Steps back undo steps forward.";

    public override string Advice =>
        "Look for an iteration that stops before it has converged, "
        + "and for substeps that are not taken in mirrored order.";

    public override ImmutableArray<Model> Models { get; } = [LotkaVolterra.Model, SeasonalGrowth.Model];

    public override bool Accepts(Model model) => base.Accepts(model) || (!model.HasDelays && !model.Invariants.IsEmpty);

    public override string? Exemption(SolverClaims claims) =>
        Exemptions.Unless(claims.Symmetric, "to be symmetric") ?? Exemptions.UnlessFixed(claims)
        ?? (claims is { Backward: false, Models: not null } ? "It takes neither decreasing times nor reversed equations." : null);

    public override Finding Judge(Subject solver, Problem problem)
    {
        var control = Accuracy.Ordinary(solver, problem, StepsPerInterval);
        var forward = solver.Solve(problem, control).Trajectory;
        var back = solver.Claims.Backward
            ? problem.WithInitial(forward.Rows[^1]).WithTimes(problem.Times.Reverse())
            : new Problem(
                Reversed(problem.Model), problem.Parameters, forward.Rows[^1], problem.Times.Reverse().Select(t => 0 - t));
        var returned = new Trajectory(problem.Times, [.. solver.Solve(back, control).Trajectory.Rows.Reverse()]);
        var difference = Truth.Distance(returned, forward, Truth.Scales(problem));
        var allowed = Accuracy.AllowedDifference(solver, problem, forward);
        var message = $"At {control}, the way back strays from the way out by {Figures.Brief(difference, 2)}; "
            + $"{Figures.Brief(allowed, 2)} is allowed.";
        return Finding.Within(difference, allowed, message) with
        {
            Charts = () => difference <= allowed ? [] : [Plots.OverTruth(problem, returned)],
        };
    }

    // A step of h on y' = -f(-t, y) is a step of -h on y' = f(t, y).
    private static Model Reversed(Model model) => new(
        $"reversed-{model.Name}",
        model.Variables,
        model.Parameters,
        new(model.Field.Equations.Select(f => -f.ReplaceLeaves(leaf => leaf is Time ? -leaf : leaf))));
}

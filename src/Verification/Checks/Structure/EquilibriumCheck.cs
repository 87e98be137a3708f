using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A start at an equilibrium stays there.</summary>
internal sealed class EquilibriumCheck : Check
{
    // A positive scheme is meant for long steps. At this one, rounding in the equilibrium is magnified by at most about 1e5.
    private const double LongStep = 10;

    public override string Id => "equilibrium";

    public override string Summary => "A start at an equilibrium stays there.";

    public override string Advice =>
        "Look for a term in the update that does not vanish with the right-hand side, "
        + "and for an iteration that takes a correction of zero for a failure.";

    public override ImmutableArray<Model> Models => RestPoints.Models;

    public override Finding Judge(Subject solver, Problem problem) => Finding.Worst(
        from point in RestPoints.Of(problem)
        where point.All(y => y > 0) || TakesZero(solver.Claims, problem.Model)
        from trial in Trials(solver, problem.WithInitial(point))
        select Judge(solver, trial.Problem, trial.Control));

    // A positive or special scheme may divide by each population, or take its logarithm. One for the food chain has to
    // keep that model's only equilibrium, which lacks the top predator.
    private static bool TakesZero(SolverClaims claims, Model model) =>
        claims.Models is null ? !claims.Positive : model.Is(FoodChain.Model);

    private static IEnumerable<(Problem Problem, StepControl Control)> Trials(Subject solver, Problem problem) =>
    [
        (problem, Accuracy.Ordinary(solver, problem)),
        .. solver.Claims is { Positive: true, IsAdaptive: false }
            ? [(problem.WithTimes([0, LongStep]), StepControl.Fixed(LongStep))]
            : Array.Empty<(Problem, StepControl)>(),
    ];

    private static Finding Judge(Subject solver, Problem problem, StepControl control)
    {
        var solved = solver.Solve(problem, control);
        var rest = new Trajectory(problem.Times, [.. problem.Times.Select(_ => problem.Initial.ToArray())]);
        var moved = Truth.Distance(solved.Trajectory, rest, [.. problem.Initial.Select(y => y == 0 ? 1 : Math.Abs(y))]);

        // An adaptive solver lengthens its steps at rest until they are unstable, and then errs by its tolerance.
        var allowed = solver.Claims.IsAdaptive
            ? control.Rtol * Tolerances.Allowance(solver, control.Rtol, solved.Evaluations)
            : solver.ErrorFloor;
        var point = string.Join(", ", problem.Initial.Select(y => Figures.Brief(y)));
        var message = $"From the equilibrium ({point}) at {control} it moves by {Figures.Brief(moved, 2)}; "
            + $"{Figures.Brief(allowed, 2)} is allowed.";
        return Finding.Within(moved, allowed, message) with
        {
            Request = new(problem, control),
            Charts = () => moved <= allowed ? [] : [Plots.Course("From an equilibrium", problem.Model, solved.Trajectory)],
        };
    }
}

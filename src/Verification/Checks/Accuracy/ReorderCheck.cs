using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Writing interacting species in another order reorders the answer, and changes nothing else.</summary>
/// <remarks>A state that is overwritten one variable at a time can keep its order, and shows only here.</remarks>
internal sealed class ReorderCheck : Check
{
    public override string Id => "reorder";

    public override string Summary => "The order in which interacting species are written does not change their answers.";

    public override string Advice =>
        "Look for a state that is updated in place while the right-hand side is still reading it. "
        + "Compute all the slopes first.";

    public override ImmutableArray<Model> Models { get; } = [FoodChain.Model];

    public override string? Exemption(SolverClaims claims) => Exemptions.UnlessFixed(claims)
        ?? (claims.Positive || claims.Symmetric || claims.Symplectic || claims.Models is not null
            ? "A positive, symmetric, symplectic or special scheme may update the species in turn by design."
            : null);

    public override Finding Judge(Subject solver, Problem problem)
    {
        var (model, last) = (problem.Model, problem.Size - 1);
        var equations = model.Field.Equations.Reverse()
            .Select(f => f.ReplaceLeaves(leaf => leaf is Variable variable ? new Variable(last - variable.Index) : leaf));
        var mirror = new Model($"reordered-{model.Name}", [.. model.Variables.Reverse()], model.Parameters, new(equations));

        var control = Accuracy.Ordinary(solver, problem);
        var run = solver.Solve(problem, control).Trajectory;
        var mirrored = solver.Solve(new(mirror, problem.Parameters, problem.Initial.Reverse(), problem.Times), control);
        var restored = new Trajectory(run.Times, [.. mirrored.Trajectory.Rows.Select(row => row.Reverse().ToArray())]);
        var difference = Truth.Distance(run, restored, Truth.Scales(problem));
        var allowed = Accuracy.AllowedDifference(solver, problem, run);
        return Finding.Within(difference, allowed, $"With the species in reverse order, at {control}, the answer differs by "
            + $"{Figures.Brief(difference, 2)}; {Figures.Brief(allowed, 2)} is allowed.");
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<ReorderCheck>(Symptom.None) && pattern.Passes<SpeciesCheck>())
        {
            yield return new Cause(
                SolverPart.Formula,
                "Its answer changes when interacting species are reordered, "
                + "so it probably overwrites the state while still reading it.");
        }
    }
}

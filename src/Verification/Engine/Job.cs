using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// The unit of work, which gives one result. Jobs share nothing, so they can run in any order and on any machine.
/// </summary>
/// <param name="Solver">The solver's position in the run.</param>
/// <param name="Check">The check.</param>
/// <param name="Model">The model. For an exempt solver, one on which to observe it, if there is any.</param>
/// <param name="Exemption">Why the check does not bind the solver; null if it does.</param>
/// <param name="Illustrate">Whether its plots are kept even if it passes.</param>
internal sealed record Job(int Solver, Check Check, Model? Model, string? Exemption, bool Illustrate)
{
    /// <summary>Every job of a run. Those that share problems are neighbours, so that the truth is computed once.</summary>
    public static List<Job> Plan(IReadOnlyList<SolverClaims> solvers, IEnumerable<Check> checks, ImmutableArray<Model> named) =>
    [
        .. checks.SelectMany(check => solvers
            .SelectMany((claims, solver) => For(solver, claims, check, named))
            .GroupBy(job => job.Model?.Name)
            .SelectMany(sameModel => sameModel)),
    ];

    /// <summary>Whether a solver's claims cover a model.</summary>
    public static bool Covers(SolverClaims claims, Model model) =>
        (claims.Delay || !model.HasDelays)
        && !(model.Size > claims.MaxVariables && model.Resize is null)
        && (claims.Models is null
            // A scheme built to stay positive cannot follow a solution through zero.
            ? model.IsPopulation || !claims.Positive || claims.RungeKutta
            : claims.Models.Contains(model.Name) && (!ModelCatalogue.IsReserved(model.Name) || ModelCatalogue.IsBuiltIn(model)));

    private static IEnumerable<Job> For(int solver, SolverClaims claims, Check check, ImmutableArray<Model> named)
    {
        var offered = (named.IsEmpty ? check.ModelsFor(claims) : named.Where(check.Accepts)).ToList();
        var models = offered.Where(model => Covers(claims, model)).ToList();
        if (named.IsEmpty && claims.Models is not null && models.Count == 0)
        {
            models = [.. ModelCatalogue.All.Where(model => Covers(claims, model) && check.Accepts(model)).Take(1)];
        }

        var exemption = check.Exemption(claims) ?? (models.Count > 0 ? null
            : offered.Count == 0 ? "The check does not apply to the models that were named."
            : Demands.Unmet(claims with { Models = null }, offered[0].At([0]))
                ?? "Its claims cover none of this check's models.");
        return exemption is null
            ? models.Select((model, index) => new Job(solver, check, NamedModels.For(claims, model), null, index == 0))
            : [new Job(solver, check, models.FirstOrDefault(), exemption, false)];
    }
}

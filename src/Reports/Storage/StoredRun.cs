using System.Text.Json.Serialization;
using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Reports;

// These records are the file format. They are apart from the types in memory, so that renaming one of those changes no file.

/// <summary>A results file or a baseline, which is a results file with less in it.</summary>
internal sealed record StoredRun(int Format, ulong Seed, [property: JsonPropertyOrder(1)] StoredResult?[] Results)
{
    public string? Version { get; init; }

    /// <summary>The first edition of the verdict policy wrote none.</summary>
    public int? Edition { get; init; }

    public int? Cases { get; init; }

    public StoredShard? Shard { get; init; }

    public StoredSelection? Selection { get; init; }

    public string?[]? Unstarted { get; init; }

    public StoredSolver?[]? Solvers { get; init; }

    public StoredCheck?[]? Checks { get; init; }
}

internal sealed record StoredShard(int Index, int Count, string Plan);

internal sealed record StoredSelection(bool NamedSolvers, string?[] Checks, string?[] Models);

internal sealed record StoredCheck(string Id, string? Summary = null);

/// <summary>A solver, with its claims in the words of the solver protocol.</summary>
internal sealed record StoredSolver(
    string Name, string Stepping, int? Order = null, string?[]? Claims = null, string?[]? Models = null, string? Precision = null)
{
    public int? MaxVariables { get; init; }

    public string?[]? Selector { get; init; }

    public static StoredSolver From(SolverInfo solver) => new(
        solver.Name,
        solver.Claims.IsAdaptive ? "adaptive" : "fixed",
        solver.Claims.Order,
        [.. solver.Claims.Words()],
        solver.Claims.Models?.ToArray(),
        solver.Claims.SinglePrecision ? "single" : null)
    {
        MaxVariables = solver.Claims.MaxVariables,
        Selector = solver.Selector.IsEmpty ? null : [.. solver.Selector],
    };

    public SolverInfo ToSolver()
    {
        var stepping = (Stepping, Order) switch
        {
            ("fixed", >= 1) => SolverClaims.FixedStep(Order.Value),
            ("adaptive", null or >= 1) => SolverClaims.Adaptive(Order),
            _ => throw new InputException($"The solver '{Name}' has no valid stepping and order."),
        };
        var claims = stepping.WithWords(StoredJson.Items(Claims)) with
        {
            Models = Models is null ? null : [.. StoredJson.Items(Models)],
            SinglePrecision = Precision == "single",
            MaxVariables = MaxVariables < 1
                ? throw new InputException($"The solver '{Name}' has no valid limit on its variables.")
                : MaxVariables,
        };
        return new(Name, claims, [.. StoredJson.Items(Selector)]);
    }
}

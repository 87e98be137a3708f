namespace PopVerify.Verification;

/// <summary>Everything that a run found, and all that a report needs.</summary>
/// <param name="Seed">The seed of the generated cases.</param>
/// <param name="Cases">How many cases each check generated for each model.</param>
/// <param name="Solvers">The solvers, in the order given.</param>
/// <param name="Checks">The checks, in the catalogue's order.</param>
/// <param name="Results">Sorted by solver, check and model, ordinally.</param>
internal sealed record RunResults(
    ulong Seed,
    int Cases,
    ImmutableArray<SolverInfo> Solvers,
    ImmutableArray<CheckInfo> Checks,
    ImmutableArray<CheckResult> Results)
{
    /// <summary>Which part of a split run this is. Null for a whole run.</summary>
    public Shard? Shard { get; init; }

    /// <summary>
    /// Identifies the whole run's plan: seed, cases, solvers, checks and models. The shards of one run share it.
    /// </summary>
    public string Plan { get; init; } = "";

    /// <summary>The <see cref="VerdictPolicy.Edition"/> under which the verdicts were reached.</summary>
    public int Edition { get; init; } = VerdictPolicy.Edition;
}

/// <param name="Name">The solver's name.</param>
/// <param name="Claims">What it promised.</param>
/// <param name="Selector">The command-line words that select it, such as <c>--solver</c> and <c>rk4</c>; unquoted.</param>
internal sealed record SolverInfo(string Name, SolverClaims Claims, ImmutableArray<string> Selector);

/// <param name="Id">The identifier that <c>--check</c> takes.</param>
/// <param name="Summary">What the check holds a solver to, in one line.</param>
internal sealed record CheckInfo(string Id, string Summary);

/// <summary>Part <paramref name="Index"/> of <paramref name="Count"/>, from 1.</summary>
internal readonly record struct Shard(int Index, int Count);

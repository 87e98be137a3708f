namespace PopVerify.Verification;

/// <summary>The reasons that several checks share for not binding a solver. Each is null where the solver is bound.</summary>
internal static class Exemptions
{
    public static string? UnlessAdaptive(SolverClaims claims) =>
        claims.IsAdaptive ? null : "It has a fixed step, and no tolerance.";

    public static string? UnlessFixed(SolverClaims claims) =>
        claims.IsAdaptive ? "It chooses its own steps, and this check has to set them." : null;

    /// <summary>Many schemes stay positive by dividing by the state, or by taking its logarithm.</summary>
    public static string? UnlessZeroIsAllowed(SolverClaims claims) =>
        claims.Positive ? "A scheme built to stay positive need not take a species that is exactly zero." : null;

    public static string? Unless(bool claimed, string claim) => claimed ? null : $"It does not claim {claim}.";
}

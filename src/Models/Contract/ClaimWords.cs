namespace PopVerify.Models;

/// <summary>The words for a solver's claims in the protocol, in stored results and in reports.</summary>
internal static class ClaimWords
{
    private static readonly (string Word, Func<SolverClaims, bool> IsMade, Func<SolverClaims, SolverClaims> Make)[] Known =
    [
        ("runge-kutta", claims => claims.RungeKutta, claims => claims with { RungeKutta = true }),
        ("positive", claims => claims.Positive, claims => claims with { Positive = true }),
        ("symmetric", claims => claims.Symmetric, claims => claims with { Symmetric = true }),
        ("backward", claims => claims.Backward, claims => claims with { Backward = true }),
        ("delay", claims => claims.Delay, claims => claims with { Delay = true }),
        ("stiff", claims => claims.Stiff, claims => claims with { Stiff = true }),
        ("symplectic", claims => claims.Symplectic, claims => claims with { Symplectic = true }),
        ("max-step", claims => claims.MaxStep, claims => claims with { MaxStep = true }),
        ("switches", claims => claims.Switches, claims => claims with { Switches = true }),
        ("events", claims => claims.Events, claims => claims with { Events = true }),
        ("resets", claims => claims.Resets, claims => claims with { Resets = true }),
    ];

    public static IEnumerable<string> All => Known.Select(claim => claim.Word);

    public static IEnumerable<string> Words(this SolverClaims claims) =>
        Known.Where(claim => claim.IsMade(claims)).Select(claim => claim.Word);

    /// <summary>The claims with those that the words name added. An unknown word adds nothing.</summary>
    public static SolverClaims WithWords(this SolverClaims claims, IEnumerable<string> words) =>
        Known.IntersectBy(words, claim => claim.Word).Aggregate(claims, (made, claim) => claim.Make(made));
}

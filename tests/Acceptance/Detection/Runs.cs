using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>Runs of the check engine on a solver in this process.</summary>
internal static class Runs
{
    /// <summary>One request at a time, because a faulty solver may keep state.</summary>
    public static ImmutableArray<CheckResult> Of(ISolver solver, ulong seed = VerifyOptions.DefaultSeed, params string[] checks)
    {
        using var host = new ForwardingHost(InProcessHost.Trusted(solver));
        return Of(host, seed, checks);
    }

    public static ImmutableArray<CheckResult> Of(SolverHost host, ulong seed, params string[] checks) =>
        Verifier.Run(
            [new(host, [])],
            new() { Seed = seed, Checks = [.. CheckCatalogue.All.Where(check => checks.Contains(check.Id))] }).Results;

    public static string Describe(CheckResult result) => $"{result.Solver} {result.Check} {result.Model}: {result.Message}";
}

using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>The result of one of the checks that read a solver's calls.</summary>
internal static class Judgements
{
    public static CheckResult Method(ISolver solver) => Of(solver, new MethodCheck());

    public static CheckResult Of(ISolver solver, Check check, ulong seed = VerifyOptions.DefaultSeed)
    {
        using var host = InProcessHost.Trusted(solver);
        return Verifier.Run([new(host, [])], new() { Checks = [check], Seed = seed }).Results.Single();
    }

    /// <summary>The verdict and the message in one line, so that a test can hold both and show both.</summary>
    public static string Line(this CheckResult result) => $"{result.Verdict}: {result.Message}";
}

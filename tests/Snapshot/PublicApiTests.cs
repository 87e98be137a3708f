using System.Reflection;
using PublicApiGenerator;

namespace PopVerify.Tests.Snapshot;

public sealed class PublicApiTests
{
    private static readonly string[] Projects =
        ["Text", "Models", "Subjects", "Solvers", "Oracles", "Verification", "Reports", "Papers", "Interop", "Testing", "NUnit"];

    [Test]
    public Task Surface()
    {
        var options = new ApiGeneratorOptions { IncludeAssemblyAttributes = false };
        var surfaces = Projects.Select(name =>
            $"// PopVerify.{name}\n{Assembly.Load($"PopVerify.{name}").GeneratePublicApi(options)}".TrimEnd());
        return Snapshots.Match(string.Join("\n\n", surfaces));
    }
}

using System.Runtime.CompilerServices;

namespace PopVerify.Tests.Acceptance.Library;

public sealed class ManualTests
{
    [Test]
    public void Every_sample_of_the_library_page_stands_in_the_example_that_is_compiled()
    {
        static string Unindented(string text) => string.Join('\n', text.Trim().Split('\n').Select(line => line.Trim()));
        var compiled = Unindented(Read("examples/oracles/Tour.cs"));
        var samples = Read("docs/library.md").Split("```csharp").Skip(1)
            .Select(rest => Unindented(rest.Split("```")[0])).ToList();
        Assert.That(samples, Is.Not.Empty);
        Assert.That(samples.Where(sample => !compiled.Contains(sample, StringComparison.Ordinal)), Is.Empty);
    }

    private static string Read(string path, [CallerFilePath] string source = "") =>
        File.ReadAllText(Path.Combine(Path.GetDirectoryName(source)!, "../../..", path));
}

namespace PopVerify.Tests.Acceptance;

public sealed class PlatformTests
{
    [TestCase("libSkiaSharp", "rk4", 0)]
    [TestCase("libHarfBuzzSharp", "mathnet-rk2", 1)]
    public void Without_a_drawing_library_the_verdict_stands_and_the_page_says_why(string library, string solver, int code)
    {
        using var scratch = new Scratch();
        foreach (var file in Directory.EnumerateFiles(AppContext.BaseDirectory, "*", SearchOption.AllDirectories))
        {
            var copy = scratch[Path.Combine("tool", Path.GetRelativePath(AppContext.BaseDirectory, file))];
            if (Path.GetFileNameWithoutExtension(file) != library && !file.Contains("popverify-report", StringComparison.Ordinal))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(file, copy);
            }
        }

        var run = CommandLine.RunProcess(
            ["verify", "--solver", solver, "--check", "order", "--model", "periodic-logistic", "--out", scratch["out"]],
            start => start.FileName = scratch[Path.Combine("tool", Path.GetFileName(CommandLine.Executable))]);

        Assert.That(run.ExitCode, Is.EqualTo(code), run.ToString());
        Assert.That(
            scratch.Read("out/index.html"), Does.Contain($"{library} could not be loaded").And.Not.Contain("data:image/png"));
    }
}

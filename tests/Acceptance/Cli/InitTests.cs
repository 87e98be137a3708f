namespace PopVerify.Tests.Acceptance;

/// <summary>That each language's files pass is tried by <c>.ci/trial clone</c>, which has the languages.</summary>
public sealed class InitTests
{
    [TestCase("python", "popverify.py", "python3 my_solver.py")]
    [TestCase("R", "popverify.R", "Rscript my_solver.R")]
    [TestCase("c", "popverify.h", "./my_solver")]
    [TestCase("javascript", "popverify.cjs", "node my_solver.cjs")]
    [TestCase("octave", "popverify_serve.m", "--eval my_solver")]
    [TestCase("csharp", "lib/PopVerify.Models.dll", "built/MySolver.dll")]
    public void It_writes_the_adapter_and_prints_the_command(string language, string adapter, string command)
    {
        using var scratch = new Scratch();
        var run = CommandLine.Run("init", language, "--out", scratch["new folder"]);
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(new FileInfo(scratch[$"new folder/{adapter}"]), Has.Length.GreaterThan(1000));
        Assert.That(run.Output, Does.Contain($"cd '{scratch["new folder"]}'").And.Contain(command));
    }

    [Test]
    public void It_overwrites_nothing_and_then_writes_nothing()
    {
        using var scratch = new Scratch();
        scratch.Write("popverify.py", "mine");
        var run = CommandLine.Run("init", "python", "--out", scratch.Folder);
        Assert.That((run.ExitCode, scratch.Read("popverify.py")), Is.EqualTo((2, "mine")));
        Assert.That(run.Error, Does.Contain("popverify.py exists already"));
        Assert.That(Directory.GetFiles(scratch.Folder), Has.Length.EqualTo(1));
    }

    [Test]
    public void A_second_run_keeps_what_the_first_wrote()
    {
        using var scratch = new Scratch();
        CommandLine.Run("init", "c", "--out", scratch.Folder);
        var again = CommandLine.Run("init", "c", "--out", scratch.Folder);
        Assert.That((again.ExitCode, again.Output.Split("Kept").Length - 1), Is.EqualTo((0, 2)));
    }

    [Test]
    public void An_unknown_language_is_refused_with_the_known_ones()
    {
        var run = CommandLine.Run("init", "fortran");
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain("python, r, c, javascript, octave, csharp, model"));
    }

    [Test]
    public void The_model_keeps_its_people_with_every_optional_part_switched_on()
    {
        using var scratch = new Scratch();
        CommandLine.Run("init", "model", "--out", scratch.Folder);
        var lines = scratch.Read("my-model.toml").Split('\n')
            .Where(line => !line.StartsWith("infections", StringComparison.Ordinal))
            .Select(line => line is ['#', ' ', '[' or (>= 'a' and <= 'z'), ..] ? line[2..] : line);
        var path = scratch.Write("full.toml", string.Join('\n', lines));
        var run = CommandLine.Run(
            "solve", "--model", path, "--until", "50", "--points", "2", "--digits", "9", "--show", "N,contacts");
        Assert.That(run.Output, Does.EndWith("50,10000,0.8\n"), run.ToString());
    }
}

using System.Globalization;

namespace PopVerify.Tests.Acceptance;

public sealed class SbmlCommandTests
{
    private static readonly string Fishery = Fixtures.Example("fishery.xml");

    // The stock is from mpmath, on each stretch between harvests. The lake has size 20.
    [Test]
    public void Solve_gives_a_species_as_an_amount_and_as_a_concentration()
    {
        var run = CommandLine.Run(
            "solve", "--model", Fishery, "--until", "100", "--points", "2", "--digits", "20", "--show", "fish,[fish]");
        Assert.That(
            run.Output, Is.EqualTo("t,fish,[fish]\n0,100,5\n100,653.78929246511129125,32.689464623255564562\n"), $"{run}");
    }

    [Test]
    public void Analyze_and_verify_take_the_file_too()
    {
        using var scratch = new Scratch();
        var analyzed = CommandLine.Run("analyze", "--model", Fishery);
        var verified = CommandLine.Run(
            "verify", "--solver", "dp5", "--check", "tolerance", "--model", Fishery, "--out", scratch["report"]);
        Assert.That(analyzed.Output, Does.Contain("fish'"), $"{analyzed}");
        Assert.That(verified.ExitCode, Is.Zero, $"{verified}");
    }

    [Test]
    public void The_suite_counts_right_refused_and_wrong_cases()
    {
        using var scratch = new Scratch();
        var model = File.ReadAllText(Fishery);
        WriteCase(scratch, "00001", model, rate: 0.1);
        WriteCase(scratch, "00002", model, rate: 0.1001);
        WriteCase(scratch, "00003", model.Replace("reversible", "fast"), rate: 0.1);

        var all = CommandLine.Run("sbml-suite", scratch.Folder, "--refusals");
        Assert.That(all.ExitCode, Is.EqualTo(1), $"{all}");
        Assert.That(all.Output, Does.Match(@"WRONG  .*00002-sbml-l3v2.xml: At t = 10, \[fish\] is 11.598466,"));
        Assert.That(all.Output, Does.Match(@"REFUSED  .*00003-sbml-l3v2.xml, line 16: Fast reactions"));
        Assert.That(all.Output, Does.Match(@"\nevents +2 +2 +1 +0 +1\n.*fast.* +1 +1 +0 +1 +0\nall +3 +3 +1 +1 +1\n"));
        Assert.That(CommandLine.Run("sbml-suite", scratch.Folder, "--case", "1").ExitCode, Is.Zero);
        Assert.That(CommandLine.Run("sbml-suite", scratch.Folder, "--case", "3").Error, Does.Contain("nothing was decided"));
        Assert.That(
            CommandLine.Run("sbml-suite", scratch.Folder, "--case", "4").Error, Does.Contain("no time-course case 00004"));
    }

    // Until the first harvest the density is logistic.
    private static void WriteCase(Scratch scratch, string id, string model, double rate)
    {
        var rows = Enumerable.Range(0, 3)
            .Select(k => string.Create(CultureInfo.InvariantCulture, $"{10 * k},{50 / (1 + 9 * Math.Exp(-rate * 10 * k))}\n"));
        scratch.Write($"semantic/{id}/{id}-sbml-l3v2.xml", model);
        scratch.Write($"semantic/{id}/{id}-results.csv", "time,fish\n" + string.Concat(rows));
        scratch.Write(
            $"semantic/{id}/{id}-settings.txt",
            "start: 0\nduration: 20\nsteps: 2\nvariables: fish\nabsolute: 1e-9\nrelative: 1e-4\namount:\nconcentration: fish\n");
    }
}

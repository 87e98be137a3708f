using System.Text.Json.Nodes;

namespace PopVerify.Tests.Acceptance;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class VerifyTests : IDisposable
{
    private const string Case = "out/cases/mathnet-rk2.order.periodic-logistic.json";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Test]
    public void MathNets_defect_is_found_explained_and_replayed()
    {
        var run = CommandLine.Run("verify", "--solver", "mathnet-rk2", "--out", scratch["out"]);
        Assert.That(run.ExitCode, Is.EqualTo(1), run.ToString());
        Assert.That(run.Output, Does.StartWith("FAIL  mathnet-rk2  order  periodic-logistic").And.Contain("wrong time"));
        Assert.That(run.Output.Split('\n'), Has.Length.LessThan(30));

        var result = JsonNode.Parse(scratch.Read("out/results.json"))!["results"]!.AsArray()
            .Single(entry => (string?)entry!["check"] == "order" && (string?)entry["model"] == "periodic-logistic")!;
        Assert.That((string?)result["verdict"], Is.EqualTo("fail"));
        Assert.That((double?)result["measured"], Is.EqualTo(1).Within(0.05));
        Assert.That($"out/{result["case"]}", Is.EqualTo(Case));
        Assert.That(CommandLine.Run("replay", scratch[Case], "--solver", "mathnet-rk2").ExitCode, Is.EqualTo(1));
        Assert.That(CommandLine.Run("replay", scratch[Case], "--solver", "heun").ExitCode, Is.Zero);
        Assert.That(CommandLine.Run("replay", scratch[Case]).ExitCode, Is.EqualTo(2));
    }

    [Test]
    public void Without_a_folder_the_report_goes_under_the_working_one_in_any_culture()
    {
        var run = CommandLine.RunProcess(
            ["verify", "--solver", "rk4", "--check", "order", "--model", "periodic-logistic"], start =>
            (start.WorkingDirectory, start.Environment["LC_ALL"]) = (scratch.Folder, "de_DE.UTF-8"));
        Assert.That((run.ExitCode, run.Error), Is.EqualTo((0, "")));
        Assert.That(
            Directory.GetFileSystemEntries(scratch["popverify-report"]).Select(Path.GetFileName),
            Is.EquivalentTo(["index.html", "summary.md", "junit.xml", "results.json"]));
        Assert.That(scratch.Read("popverify-report/results.json"), Does.Match(@"measured \d\.\d\d"));
    }

    [Test]
    public void A_run_that_decides_nothing_is_an_error_and_saves_no_baseline()
    {
        var run = Verify("--solver", "rk4", "--check", "tolerance", "--save-baseline", scratch["baseline.json"]);
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain("Nothing was decided"));
        Assert.That(scratch.Read("out/junit.xml"), Does.Contain("<error"));
        Assert.That(scratch["baseline.json"], Does.Not.Exist);
    }

    [Test]
    public void A_solver_that_does_not_start_is_an_error_but_the_others_are_reported()
    {
        var run = Verify("--solver", "rk4", "--command", scratch["absent"], "--check", "order", "--model", "periodic-logistic");
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain("did not start"));
        Assert.That(scratch.Read("out/index.html"), Does.Contain("1 solver did not start. No failure was found in rk4."));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void Two_solvers_with_one_name_are_refused()
    {
        var hello = scratch.Write("hello.json", """{"protocol": 1, "name": "rk4", "stepping": "fixed", "order": 4}""" + "\n");
        var run = Verify("--solver", "rk4", "--command", $"cat '{hello}' -");
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain("Two solvers are named 'rk4', from --solver rk4 and --command"));
    }

    [Test]
    public void Only_our_own_stale_case_files_are_removed()
    {
        Verify("--solver", "mathnet-rk2", "--check", "order", "--model", "periodic-logistic");
        File.Copy(scratch[Case], scratch["out/cases/kept.json"]);
        scratch.Write("out/cases/rk4.order.notes.json", "{}");
        Verify("--solver", "rk4", "--check", "order", "--model", "periodic-logistic");
        Assert.That(
            Directory.GetFiles(scratch["out/cases"]).Select(Path.GetFileName),
            Is.EquivalentTo(["kept.json", "rk4.order.notes.json"]));
    }

    [Test]
    public void A_baseline_in_place_of_results_gives_a_report_without_blank_remarks()
    {
        Verify("--solver", "mathnet-rk2", "--solver", "rk4", "--check", "method", "--save-baseline", scratch["baseline.json"]);
        var run = CommandLine.Run("compare", scratch["out"], scratch["baseline.json"], "--out", scratch["changes"]);
        Assert.That(run.Output, Does.Contain("KNOWN FAILURE").And.Not.Contain("rk4: "));
        Assert.That(scratch.Read("changes/index.html"), Does.Contain("<dt>The check</dt>").And.Not.Contain("<dd></dd>"));
    }

    [Test]
    public void The_top_of_the_page_does_not_repeat_a_message_as_its_cause()
    {
        Verify("--solver", "mathnet-rk2", "--check", "method");
        Assert.That(scratch.Read("out/index.html"), Does.Contain("stage at the wrong time").And.Not.Contain("Likely cause"));
    }

    private Completion Verify(params string[] words) => CommandLine.Run(["verify", .. words, "--out", scratch["out"]]);

    [Test]
    public void A_model_files_notes_are_shown()
    {
        using var folder = new Scratch();
        var file = folder.Write("decay.toml", "equations.x = '-x'\ninitial.x = { value = 5, range = [1, 2] }");
        var run = CommandLine.Run("verify", "--solver", "rk4", "--check", "order", "--model", file, "--out", folder["out"]);

        Assert.That(run.Error, Does.Contain("lies outside its range"), run.ToString());
    }
}

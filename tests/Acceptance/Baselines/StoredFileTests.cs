using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class StoredFileTests : IDisposable
{
    private const string Result = """{"solver": "s", "check": "order", "model": "m", "verdict": "pass"}""";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // The files of format 1 are never regenerated: every later version must open them as they are.
    [Test]
    public void A_baseline_and_results_of_format_1_still_compare()
    {
        var run = CommandLine.Run("compare", FormatOne("baseline.json"), FormatOne("results.json"), "--out", scratch["out"]);
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Contain("2 compared, 1 known failure.").And.Contain("Claims order 2"));
        Assert.That(scratch.Read("out/index.html"), Does.Contain("<img"));
    }

    // Version 1.0.0 saved this baseline, and drew its cases with FsCheck. Like the others, it is never regenerated.
    [Test]
    public void A_sound_solver_is_no_worse_than_its_baseline_of_the_first_edition()
    {
        var path = Path.Combine(AppContext.BaseDirectory, "Baselines", "Samples", "edition-1", "baseline.json");
        var old = RunFile.Read(path).Run;
        var solvers = old.Solvers.SelectMany(solver => new[] { "--solver", solver.Name });

        var run = CommandLine.Run(["verify", .. solvers, "--baseline", path, "--out", scratch["out"]]);

        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Contain($"Against the baseline: {old.Results.Length} compared"));
    }

    [Test]
    public void A_baseline_opens_in_the_encodings_that_shells_write(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32")] string name, [Values] bool marked)
    {
        var encoding = System.Text.Encoding.GetEncoding(name);
        var text = File.ReadAllText(FormatOne("baseline.json")).ReplaceLineEndings("\r\n");
        File.WriteAllBytes(scratch["baseline.json"], encoding.GetBytes(marked ? $"\ufeff{text}" : text));

        var run = CommandLine.Run("compare", scratch["baseline.json"], FormatOne("results.json"));

        Assert.That(run.Output, Does.Contain("2 compared, 1 known failure."), run.ToString());
    }

    [Test]
    public void A_name_in_a_code_page_is_refused_and_not_misread()
    {
        var text = File.ReadAllText(FormatOne("baseline.json")).Replace("mathnet", "m\u00e9thode", StringComparison.Ordinal);
        File.WriteAllBytes(scratch["baseline.json"], System.Text.Encoding.Latin1.GetBytes(text));

        var run = CommandLine.Run("compare", scratch["baseline.json"], FormatOne("results.json"));

        Assert.That(run.Error, Does.Contain("Save it again as UTF-8"), run.ToString());
    }

    [TestCase("mathnet-rk2", 1)]
    [TestCase("rk4", 0)]
    public void A_case_of_format_1_still_replays(string solver, int code) =>
        Assert.That(CommandLine.Run("replay", FormatOne("case.json"), "--solver", solver).ExitCode, Is.EqualTo(code));

    [TestCase("", "line 1 is not valid JSON")]
    [TestCase("{\"format\": 1,\n\"seed\": 1, \"resu", "line 2 is not valid JSON")]
    [TestCase("[]", "no valid \"format\"")]
    [TestCase("""{"format": "1"}""", "no valid \"format\"")]
    [TestCase("""{"format": 2, "anything": 0}""", "has format 2, from a newer PopVerify")]
    [TestCase("""{"format": 1, "problem": {}}""", "is not a results file or a baseline")]
    [TestCase("""{"format": 1, "results": []}""", "is damaged")]
    [TestCase("""{"format": 1, "seed": 1, "results": null}""", "is damaged")]
    [TestCase("""{"format": 1, "seed": 1, "results": [null]}""", "is damaged")]
    [TestCase("""{"format": 1, "seed": 1, "results": [{"solver": "s", "check": "c", "model": "m"}]}""", "at $.results[0]")]
    [TestCase("""{"format": 1, "seed": 1, "results": [{"solver": "s", "check": "c", "model": "m", "verdict": "fine"}]}""",
        "verdict")]
    [TestCase($$"""{"format": 1, "seed": 1, "results": [{{Result}}, {{Result}}]}""", "two results for s  order  m")]
    public void A_file_that_cannot_be_used_gets_a_clear_error(string content, string message)
    {
        var run = CommandLine.Run("compare", scratch.Write("bad.json", content), FormatOne("results.json"));
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain("bad.json").And.Contain(message));
    }

    [Test]
    public void Unknown_keys_are_ignored_and_only_the_documented_ones_are_needed()
    {
        var path = scratch.Write("least.json", $$"""{"format": 1, "seed": 1, "later": true, "results": [{{Result}}]}""");
        Assert.That(CommandLine.Run("compare", path, path, "--out", scratch["out"]).ExitCode, Is.Zero);
    }

    [Test]
    public void Numbers_that_are_not_finite_are_stored_as_valid_json()
    {
        Series series = new("", SeriesStyle.Line, [0, 1], [double.NaN, double.NegativeInfinity]);
        CheckResult result = new("s", "order", "m", Verdict.Fail, "")
        {
            Measured = double.NaN,
            Metrics = [new(MetricKind.ErrorAtStep, 0.5, double.PositiveInfinity)],
            Charts = [new("", new("x"), new("y"), [series])],
        };
        RunFile.WriteResults(scratch["r.json"], new(new(1, 1, [], [], [result]), Selection.Everything));
        var read = RunFile.Read(scratch["r.json"]).Run.Results.Single();
        Assert.That(scratch.Read("r.json"), Does.Contain("\"measured\":null"));
        Assert.That(read.Measured, Is.NaN);
        Assert.That(read.Metrics, Is.EqualTo(result.Metrics).AsCollection);
        Assert.That(read.Charts[0].Series[0].Y, Is.EqualTo(series.Y).AsCollection);
    }

    [Test]
    public void Any_names_give_distinct_case_files_inside_the_folder()
    {
        string[] names = ["a", "A", "a/b", "a-b", "a.b", "../..", "", "λ", "μ", new('x', 999), new('x', 1000)];
        var paths = names.Select(name => CaseFile.RelativePath(new(name, "order", name))).ToList();
        Assert.That(paths.Select(path => path.ToUpperInvariant()), Is.Unique);
        Assert.That(paths, Has.All.Match(@"^cases/[\w-]{1,60}\.order\.[\w-]{1,60}\.json$"));
    }

    [Test]
    public void Neither_a_kill_nor_a_full_disk_damages_the_old_file()
    {
        var path = scratch.Write("baseline.json", "old");
        string? whenKilled = null;
        var fault = Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            stream.Flush();
            whenKilled = File.ReadAllText(path);
            throw new IOException("No space left on device");
        }));
        Assert.That(fault.Message, Is.EqualTo($"Cannot write {path}: No space left on device"));
        Assert.That((whenKilled, File.ReadAllText(path)), Is.EqualTo(("old", "old")));
        Assert.That(Directory.GetFiles(scratch.Folder), Is.EqualTo([path]));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_link_stays_a_link()
    {
        var link = File.CreateSymbolicLink(scratch["link.json"], scratch.Write("real.json", "old"));
        AtomicFile.Write(link.FullName, "new");
        Assert.That(scratch.Read("real.json"), Is.EqualTo("new"));
    }

    // Permissions do not bind the superuser, but nobody can make a folder inside a file.
    [TestCase("--out", "Cannot create the folder")]
    [TestCase("--save-baseline", "Cannot write")]
    public void A_place_that_cannot_be_written_is_an_error(string option, string message)
    {
        var file = scratch.Write("file", "old");
        string[] folder = option == "--out" ? [] : ["--out", scratch["out"]];
        var run = CommandLine.Run(
            ["verify", "--solver", "euler", "--check", "order", "--cases", "1", option, Path.Combine(file, "inside"), .. folder]);
        Assert.That((run.ExitCode, scratch.Read("file")), Is.EqualTo((2, "old")));
        Assert.That(run.Error, Does.Contain(message));
    }

    private static string FormatOne(string name) =>
        Path.Combine(AppContext.BaseDirectory, "Baselines", "Samples", "format-1", name);
}

using System.CommandLine;
using PopVerify.Interop;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Cli;

internal sealed class CheckCommand : CliCommand
{
    private readonly Argument<string> file = new("TRAJECTORY")
    {
        Description = "A CSV or other text table with a row for each time; - for standard input.",
    };
    private readonly ModelOptions model;
    private readonly Option<string> rtol = Text("--rtol", "X", "The relative error allowed in each value. Default: 1e-4.");
    private readonly Option<string> atol =
        Text("--atol", "X", "The absolute error allowed in each value. Default: 1e-8, or less for a variable that stays tiny.");
    private readonly Option<string> folder = Text("--out", "DIR", "Write a page with plots to DIR/index.html.");
    private readonly Option<string> columns =
        Text("--columns", "LIST", "What each column holds, such as _,t,hare,lynx, where _ is ignored.");
    private readonly Option<string> start = Text("--start", "T", "The time of the initial values. Default: 0.");
    private readonly Option<string> times = Choice("--times", "Whether the times were rounded for printing.", "exact", "rounded");
    private readonly Option<string> species =
        Choice("--species", "What a column headed by a bare SBML species holds.", "amount", "concentration");
    private readonly Option<string> separator =
        Choice("--separator", "What separates the fields.", [.. Separator.All.Select(s => s.Name)]);
    private readonly Option<string> decimalMark = Choice("--decimal", "The decimal mark.", "point", "comma");
    private readonly Option<string> encoding = Text("--encoding", "NAME", "The file's encoding, such as windows-1250.");

    public CheckCommand()
        : base("check", "Judges a trajectory file against the true solution of its model.")
    {
        Add(file);
        model = new(this);
        foreach (var option in new[] { rtol, atol, folder, columns, start, times, species, separator, decimalMark, encoding })
        {
            Add(option);
        }
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var (relative, absolute) =
            Amount.Tolerances(arguments, rtol, atol, (PointTolerance.Default.Rtol, PointTolerance.Default.Atol));
        var (equations, path) = (model.Load(arguments, terminal).Model, arguments.GetRequiredValue(file));
        var name = path == "-" ? "standard input" : path;
        terminal.Progress.Begin("Reading");
        var read = TrajectoryFile.Read(path == "-" ? Console.OpenStandardInput() : TextFile.Open(path), name, equations, new()
        {
            Columns = arguments.GetValue(columns),
            SpeciesAreAmounts = arguments.GetValue(species) is { } kind ? kind == "amount" : null,
            Separator = Separator.All.FirstOrDefault(candidate => candidate.Name == arguments.GetValue(separator)),
            DecimalMark = arguments.GetValue(decimalMark) switch { "point" => '.', "comma" => ',', _ => null },
            Encoding = arguments.GetValue(encoding),
        });
        var reading = Enum.Parse<TimeReading>(arguments.GetValue(times) ?? nameof(TimeReading.Auto), ignoreCase: true);
        var tolerance = new PointTolerance(relative, absolute) { IsAtolAssumed = arguments.GetValue(atol) is null };
        terminal.Progress.Begin("Checking");
        var verdict = TrajectoryJudge.Judge(
            read.Recording, equations, tolerance, Amount.Of(arguments, start), reading, terminal.Progress.Update);

        var page = TrajectoryPage.Of(name, equations, read.Account, verdict);
        terminal.Show(page with { Title = "" });
        var plots = arguments.GetValue(folder) is { } destination ? page.Save(destination) : "give --out DIR for a page of them";
        terminal.Show(new("", [new Block.Facts([new("Plots", plots)])]));
        return verdict.Verdict switch { Verdict.Pass => ExitCode.Success, Verdict.Fail => ExitCode.Failed, _ => ExitCode.Error };
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = $"{description} Default: as the file shows." }.AcceptOnlyFromAmong(values);
}

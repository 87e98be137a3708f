using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Cli;

internal sealed class VerifyCommand : CliCommand
{
    private const string LogName = "solvers.log";

    // More cases would take over a day, so a larger number is probably a typing error.
    private const int MostCases = 100_000;

    private readonly SolverOptions solvers;
    private readonly BaselineOptions baseline;
    private readonly Option<string[]> models = new("--model")
    {
        HelpName = "NAME|FILE",
        Description = "Only this built-in model, or a model file.",
    };
    private readonly Option<string[]> checks = new("--check")
    {
        HelpName = "ID",
        Description = "Only this check; see 'popverify list checks'.",
    };
    private readonly Option<ulong> seed =
        NumberOption.Create("--seed", "N", "The seed of the generated cases.", VerifyOptions.DefaultSeed, 0UL, ulong.MaxValue);
    private readonly Option<int> cases =
        NumberOption.Create("--cases", "N", "The cases for each check and model.", VerifyOptions.DefaultCases, 1, MostCases);
    private readonly Option<Shard?> shard = new("--shard")
    {
        HelpName = "I/N",
        Description = "Run only part I of N, counted from 1; see 'popverify merge'.",
        CustomParser = ParseShard,
    };

    private readonly Option<string> output = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the report and the case files.",
        DefaultValueFactory = _ => "popverify-report",
    };

    public VerifyCommand()
        : base("verify", "Holds solvers to their claims. With none named, it takes every built-in solver.")
    {
        solvers = new(this);
        Array.ForEach<Option>([models, checks, seed, cases, shard, output], Add);
        baseline = new(this);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        Report.WarmUp();
        var folder = arguments.GetRequiredValue(output);
        UnfinishedRun.Mark(folder);
        var options = ReadOptions(arguments, terminal);
        var old = baseline.Read(arguments, options.Seed, options.Cases);
        var logPath = Path.Combine(folder, LogName);
        var selection = new Selection(
            solvers.AnyGiven(arguments),
            [.. options.Checks.Select(check => check.Id)],
            [.. options.Models.Select(model => model.Name)]);

        RunRecord record;
        using (var log = solvers.AnyExternal(arguments) ? OpenLog(folder, logPath) : TextWriter.Null)
        using (var lineup = solvers.Start(arguments, log))
        {
            CreateFolder(folder);
            terminal.Progress.Begin("Checking");
            record = new(Verifier.Run(lineup.Entrants, options, terminal.Progress.Update), selection)
            {
                Unstarted = [.. lineup.Unstarted],
            };
        }

        if (solvers.AnyExternal(arguments) && new FileInfo(logPath).Length > 0)
        {
            terminal.Complain($"What the solvers printed, and any warning about them, is in {logPath}.");
        }

        return baseline.Conclude(arguments, terminal, record, old, folder);
    }

    private static Shard? ParseShard(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        static int Whole(string digits) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;
        if (text.Split('/') is [var index, var count] && Whole(index) >= 1 && Whole(index) <= Whole(count))
        {
            return new(Whole(index), Whole(count));
        }

        result.AddError($"--shard takes I/N with I from 1 to N, such as 2/4, not '{text}'.");
        return null;
    }

    // A folder that cannot be made should stop the run before its work, and not after.
    private static void CreateFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot create the folder '{folder}': {fault.Message}", fault);
        }
    }

    private static StreamWriter OpenLog(string folder, string path)
    {
        CreateFolder(folder);
        return new(path) { AutoFlush = true };
    }

    private VerifyOptions ReadOptions(ParseResult arguments, Terminal terminal)
    {
        if (arguments.GetValue(shard) is not null && baseline.Saves(arguments))
        {
            throw new InputException("A shard is not a whole baseline. Give --save-baseline to 'popverify merge'.");
        }

        var chosenModels = (arguments.GetValue(models) ?? []).Distinct()
            .Select(name => ModelSource.Load(name, [], terminal).Model).ToImmutableArray();
        if (chosenModels.CountBy(model => model.Name).FirstOrDefault(name => name.Value > 1).Key is { } shared)
        {
            throw new InputException($"Two models are named '{shared}'. Results are known by the model's name: rename one.");
        }

        var chosenChecks = (arguments.GetValue(checks) ?? []).Select(Catalogues.Check).ToHashSet();
        return new()
        {
            Seed = arguments.GetValue(seed),
            Cases = arguments.GetValue(cases),
            Models = chosenModels,
            Checks = [.. CheckCatalogue.All.Where(chosenChecks.Contains)],
            Shard = arguments.GetValue(shard),
        };
    }
}

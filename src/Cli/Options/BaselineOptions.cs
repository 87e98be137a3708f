using System.CommandLine;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Cli;

/// <summary>The options that read and save a baseline, and the last steps of <c>verify</c> and <c>merge</c>.</summary>
internal sealed class BaselineOptions
{
    private readonly Option<string> baseline = new("--baseline")
    {
        HelpName = "FILE",
        Description = "Fail only on what is worse than this baseline or results file.",
    };

    private readonly Option<string> save = new("--save-baseline")
    {
        HelpName = "FILE",
        Description = "Save the results as a baseline.",
    };
    private readonly LimitOptions limits;

    public BaselineOptions(Command command)
    {
        command.Add(baseline);
        command.Add(save);
        limits = new(command);
    }

    public bool Saves(ParseResult arguments) => arguments.GetValue(save) is not null;

    /// <summary>Reads the baseline, and refuses it before any work is done if the run will have other cases.</summary>
    public RunResults? Read(ParseResult arguments, ulong seed, int cases)
    {
        if (arguments.GetValue(baseline) is not { } path)
        {
            return null;
        }

        var old = RunFile.Read(path).Run;
        Comparison.RequireSameCases(old, seed, cases);
        return old;
    }

    /// <summary>Compares, writes the report, shows its digest, and saves the baseline.</summary>
    public ExitCode Conclude(ParseResult arguments, Terminal terminal, RunRecord record, RunResults? old, string folder)
    {
        var comparison = old is null ? null : new Comparison(old, record.Run, record.Selection, limits.Read(arguments));
        var report = new Report(record, comparison, folder);
        terminal.Progress.Begin("Writing the report");
        report.Save();
        var code = terminal.Announce(report);
        if (arguments.GetValue(save) is { } path)
        {
            if (!record.Unstarted.IsEmpty || !report.HasDecided)
            {
                throw new InputException($"The baseline {path} was not saved, since the run is incomplete.");
            }

            RunFile.WriteBaseline(path, record.Run);
            terminal.Show(new("", [new Block.Paragraph($"Baseline: {path}")]));
        }

        return code;
    }
}

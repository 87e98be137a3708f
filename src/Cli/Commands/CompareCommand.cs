using System.CommandLine;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Cli;

internal sealed class CompareCommand : CliCommand
{
    private readonly Argument<string> before = new("OLD") { Description = "A baseline, a results.json, or a report's folder." };
    private readonly Argument<string> after = new("NEW") { Description = "The later run. A pass that it lacks is a regression." };
    private readonly Option<string> output = new("--out") { HelpName = "DIR", Description = "The folder for a report." };
    private readonly LimitOptions limits;

    public CompareCommand()
        : base("compare", "Tells whether anything got worse between two runs.")
    {
        Add(before);
        Add(after);
        Add(output);
        limits = new(this);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var path = RunFile.Locate(arguments.GetRequiredValue(after));
        var (old, record) = (RunFile.Read(arguments.GetRequiredValue(before)), RunFile.ReadLatest(path));
        var comparison = new Comparison(old.Run, record.Run, Selection.Everything, limits.Read(arguments));

        // Without a report of its own, the case files to replay are those beside the new results.
        var folder = arguments.GetValue(output);
        var report = new Report(record, comparison, folder ?? Path.GetDirectoryName(path) ?? "");
        if (folder is not null)
        {
            report.Save();
        }

        return terminal.Announce(report, saved: folder is not null);
    }
}

using System.CommandLine;
using PopVerify.Reports;

namespace PopVerify.Cli;

internal sealed class MergeCommand : CliCommand
{
    private readonly Argument<string[]> files = new("RESULTS")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Each shard's results.json or its folder, in any order.",
    };

    private readonly Option<string> output = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the report.",
        Required = true,
    };
    private readonly BaselineOptions baseline;

    public MergeCommand()
        : base("merge", "Joins the shards of a run into the results and report of the whole.")
    {
        Add(files);
        Add(output);
        baseline = new(this);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var record = ShardMerger.Merge(
            [.. arguments.GetRequiredValue(files).Select(path => (path, RunFile.ReadLatest(path)))]);
        var old = baseline.Read(arguments, record.Run.Seed, record.Run.Cases);
        return baseline.Conclude(arguments, terminal, record, old, arguments.GetRequiredValue(output));
    }
}

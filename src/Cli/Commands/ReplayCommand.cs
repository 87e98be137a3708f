using System.CommandLine;
using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Cli;

internal sealed class ReplayCommand : CliCommand
{
    private readonly Argument<string> file = new("CASE-FILE") { Description = "A file from a report's cases folder." };
    private readonly SolverOptions solvers;

    public ReplayCommand()
        : base("replay", "Runs a saved case again, against any solver.")
    {
        Add(file);
        solvers = new(this);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var (key, problem) = CaseFile.Read(arguments.GetRequiredValue(file));
        var check = Catalogues.Check(key.Check);
        if (!solvers.AnyGiven(arguments))
        {
            throw new InputException(
                $"Name a solver with --solver, --assembly or --command. The case is a failure of '{key.Solver}'.");
        }

        using var lineup = solvers.Start(arguments, terminal.Error);
        terminal.Progress.Begin("Replaying");
        var results = lineup.Entrants.Select(entrant => Verifier.Replay(entrant.Host, check, problem)).ToList();
        terminal.Show(new("",
        [
            .. results.Select(result => new Block.Finding(result.Verdict, ResultKey.Of(result).ToString(), result.Message)
            {
                Blocks = [new Block.Facts([result.DerivedRequest() ?? new("Case", problem.ToString())])],
            }),
        ]));
        if (lineup.Unstarted.Count > 0)
        {
            throw new InputException(string.Join('\n', lineup.Unstarted));
        }

        return results.Exists(result => result.Verdict == Verdict.Fail) ? ExitCode.Failed
            : results.Exists(result => result.Verdict == Verdict.Pass) ? ExitCode.Success
            : throw new InputException("Nothing was decided: the case neither passed nor failed.");
    }
}

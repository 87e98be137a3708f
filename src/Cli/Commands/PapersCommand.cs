using System.CommandLine;
using PopVerify.Papers;

namespace PopVerify.Cli;

internal sealed class PapersCommand : CliCommand
{
    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder that receives index.html.",
        HelpName = "DIR",
        DefaultValueFactory = _ => Path.Combine("popverify-report", "papers"),
    };

    public PapersCommand()
        : base("papers", "Redraws the source papers' figures and tables, and shows the corrections.") => Add(folder);

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        terminal.Progress.Begin("Reproducing the papers");
        var chapters = PapersPage.Chapters();
        var page = PapersPage.Of(chapters).Save(arguments.GetRequiredValue(folder));
        var corrections = chapters.Sum(chapter => chapter.Corrections.Length);
        terminal.Out.WriteLine(
            $"Reproduced {Figures.Count(chapters.Length, "paper")}, with {Figures.Count(corrections, "correction")}.");
        terminal.Out.WriteLine($"Report: {PlainText.Line(page)}");
        return ExitCode.Success;
    }
}

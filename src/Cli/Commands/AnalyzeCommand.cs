using System.CommandLine;
using PopVerify.Oracles;
using PopVerify.Reports;

namespace PopVerify.Cli;

internal sealed class AnalyzeCommand : CliCommand
{
    private readonly ModelOptions model;
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "Write a page with plots to DIR/index.html." };

    public AnalyzeCommand()
        : base("analyze", "Finds a model's long run, equilibria and invariants, and applies the papers to it.")
    {
        model = new(this);
        Add(folder);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var equations = model.Load(arguments, terminal).Model;
        terminal.Progress.Begin("Analysing");
        var page = AnalysisPage.Of(new AnalysisResults(equations, terminal.Progress.Update));
        terminal.Show(page);
        if (arguments.GetValue(folder) is { } destination)
        {
            terminal.Out.WriteLine($"\nPage: {PlainText.Line(page.Save(destination))}");
        }

        return ExitCode.Success;
    }
}

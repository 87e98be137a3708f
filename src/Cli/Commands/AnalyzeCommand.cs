using System.CommandLine;
using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;

namespace PopVerify.Cli;

internal sealed class AnalyzeCommand : CliCommand
{
    private readonly ModelOptions model;
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "Write a page with plots to DIR/index.html." };

    public AnalyzeCommand()
        : base("analyze", "Apply the papers to a model: equilibria, invariants, period, brackets, observers and critical delays.")
    {
        model = new(this);
        Add(folder);
    }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var page = AnalysisPage.Of(new AnalysisResults(model.Load(arguments, terminal).Model));
        terminal.Show(page);
        if (arguments.GetValue(folder) is { } destination)
        {
            terminal.Out.WriteLine($"\nPage: {PlainText.Line(page.Save(destination))}");
        }

        return ExitCode.Success;
    }
}

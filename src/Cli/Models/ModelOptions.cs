using System.CommandLine;

namespace PopVerify.Cli;

/// <summary>The options <c>--model</c> and <c>--set</c>, for a command that works on one model.</summary>
internal sealed class ModelOptions
{
    private readonly Option<string> model = new("--model")
    {
        Description = "A built-in model, or a model file in TOML or SBML.",
        HelpName = "NAME|FILE",
        Required = true,
    };

    private readonly Option<string[]> settings = new("--set")
    {
        Description = "A parameter's value, or a variable's initial value. May be repeated.",
        HelpName = "NAME=VALUE",
    };

    /// <summary>Adds both options to the command.</summary>
    public ModelOptions(Command command)
    {
        command.Add(model);
        command.Add(settings);
    }

    /// <summary>Loads the model with the settings as its default values, and shows any notes on standard error.</summary>
    public ModelSource Load(ParseResult arguments, Terminal terminal) =>
        ModelSource.Load(arguments.GetRequiredValue(model), arguments.GetValue(settings) ?? [], terminal);
}

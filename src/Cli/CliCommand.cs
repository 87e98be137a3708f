using System.CommandLine;

namespace PopVerify.Cli;

/// <summary>
/// A command of <c>popverify</c>. The program finds every subclass by itself, and creates it anew for each run. Its constructor
/// takes no arguments and adds the options. A command starts sooner if its class is named after it, as <c>SolveCommand</c> is.
/// </summary>
internal abstract class CliCommand(string name, string description) : Command(name, description)
{
    /// <summary>Does the job. To refuse the input, throw an <see cref="InputException"/>.</summary>
    public abstract ExitCode Run(ParseResult arguments, Terminal terminal);
}

using System.CommandLine;

namespace PopVerify.Cli;

/// <summary>
/// A command of <c>popverify</c>. The program finds every subclass by itself, and creates it anew for each run with a
/// constructor without arguments, which adds the options.
/// </summary>
internal abstract class CliCommand(string name, string description) : Command(name, description)
{
    /// <summary>Does the job. To refuse the input, throw an <see cref="InputException"/>.</summary>
    public abstract ExitCode Run(ParseResult arguments, Terminal terminal);
}

using System.CommandLine;
using PopVerify.Interop;
using PopVerify.Solvers;

namespace PopVerify.Cli;

/// <summary>The options that select solvers.</summary>
internal sealed class SolverOptions
{
    private const double DefaultTimeout = 20;

    // One day. Timers overflow at about 25 days.
    private const double LongestTimeout = 86_400;

    private readonly Option<string[]> builtIn = new("--solver")
    {
        HelpName = "NAME",
        Description = "A built-in solver; see 'popverify list solvers'.",
    };
    private readonly Option<string[]> assemblies = new("--assembly")
    {
        HelpName = "FILE.dll",
        Description = "Every public solver of a .NET assembly.",
    };
    private readonly Option<string[]> commands = new("--command")
    {
        HelpName = "\"PROGRAM ARGS\"",
        Description = "A program that speaks the solver protocol. It is run without a shell.",
    };

    private readonly Option<double> timeout = NumberOption.Create(
        "--timeout", "SECONDS", "The time allowed for each request to an assembly or a command.",
        DefaultTimeout, 0.001, LongestTimeout);

    public SolverOptions(Command command) => Array.ForEach<Option>([builtIn, assemblies, commands, timeout], command.Add);

    public bool AnyGiven(ParseResult arguments) => Values(arguments, builtIn).Count > 0 || AnyExternal(arguments);

    public bool AnyExternal(ParseResult arguments) => Values(arguments, assemblies).Count + Values(arguments, commands).Count > 0;

    /// <summary>Starts the solvers that were named, or else every built-in one.</summary>
    /// <exception cref="InputException">A name is unknown, two solvers share one, or no solver started.</exception>
    public Lineup Start(ParseResult arguments, TextWriter log)
    {
        var limit = TimeSpan.FromSeconds(arguments.GetValue(timeout));
        var solvers = AnyGiven(arguments) ? [.. Values(arguments, builtIn).Select(Catalogues.Solver)] : SolverCatalogue.All;
        var lineup = new Lineup();
        try
        {
            foreach (var solver in solvers)
            {
                lineup.Add(["--solver", solver.Name], () => InProcessHost.Trusted(solver));
            }

            Values(arguments, assemblies)
                .ForEach(path => lineup.AddAll(["--assembly", path], () => AssemblyHost.Starters(path, limit, log)));
            Values(arguments, commands)
                .ForEach(line => lineup.Add(["--command", line], () => ProcessHost.Start(line, limit, log)));
            lineup.Validate();
            return lineup;
        }
        catch
        {
            lineup.Dispose();
            throw;
        }
    }

    private static List<string> Values(ParseResult arguments, Option<string[]> option) =>
        [.. (arguments.GetValue(option) ?? []).Distinct()];
}

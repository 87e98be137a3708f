using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace PopVerify.Cli;

internal static class Program
{
    /// <summary>Runs one command line. Whatever goes wrong becomes a message and <see cref="ExitCode.Error"/>.</summary>
    public static ExitCode Run(IReadOnlyList<string> words, Terminal terminal)
    {
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return Dispatch(words, terminal);
        }
        catch (Exception exception)
        {
            terminal.Complain(Describe(exception));
            return ExitCode.Error;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static int Main(string[] words)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        return (int)Run(words, Terminal.OfConsole());
    }

    private static ExitCode Dispatch(IReadOnlyList<string> words, Terminal terminal)
    {
        var root = new RootCommand("Tells whether a solver of differential equations, or a simulation, is right.");
        foreach (var command in Commands(words.Count == 0 ? "" : words[0]))
        {
            command.SetAction(arguments => (int)Run(command, arguments, terminal));
            root.Add(command);
        }

        // Without response files, a word that starts with @ is an ordinary name.
        var parsed = root.Parse(
            words.Count == 0 ? ["--help"] : words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            throw new InputException(UsageError(parsed));
        }

        var output = words.Count == 0 ? terminal.Error : terminal.Out;
        var code = parsed.Invoke(new() { EnableDefaultExceptionHandler = false, Output = output, Error = terminal.Error });
        return words.Count == 0 ? ExitCode.Error : (ExitCode)code;
    }

    private static ExitCode Run(CliCommand command, ParseResult arguments, Terminal terminal)
    {
        // A served solver mostly waits for requests, and its standard error goes to the user's log.
        using var progress = command is ServeSolverCommand ? null : new ProgressLine(terminal);
        return command.Run(arguments, progress?.Terminal ?? terminal);
    }

    /// <summary>The command that the word names, or else all. Creating all takes a noticeable part of a short run.</summary>
    private static IEnumerable<CliCommand> Commands(string word)
    {
        static CliCommand Create(Type type) => (CliCommand)Activator.CreateInstance(type, nonPublic: true)!;
        var types = typeof(Program).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(CliCommand))).ToList();
        var named = types.Find(type => type.Name.Equals($"{word}Command", StringComparison.OrdinalIgnoreCase));
        return named is not null && Create(named) is var command && command.Name == word
            ? [command]
            : types.Select(Create).OrderBy(each => each.Name, StringComparer.Ordinal);
    }

    private static string UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = $"See 'popverify {(command is RootCommand ? "" : $"{command.Name} ")}--help'.";

        // The parser takes a mistyped option for an argument if the command has one, and then stumbles over the next word.
        var stray = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).Where(word => word.StartsWith("--", StringComparison.Ordinal))
            .Concat(parsed.UnmatchedTokens).FirstOrDefault();
        var fault = stray switch
        {
            null => parsed.Errors[0].Message,
            ['-', ..] when command.Options.Count > 0 =>
                $"Unknown option '{stray}'. {Spelling.Suggest(stray.Split('=')[0], VisibleNames(command.Options))}",
            _ when command is RootCommand =>
                $"Unknown command '{stray}'. {Spelling.Suggest(stray, VisibleNames(command.Subcommands))}",
            _ => $"Unexpected argument '{stray}'.",
        };
        return $"{fault} {help}";
    }

    private static IEnumerable<string> VisibleNames(IEnumerable<Symbol> symbols) =>
        symbols.Where(symbol => !symbol.Hidden).Select(symbol => symbol.Name);

    private static string Describe(Exception exception) => exception switch
    {
        AggregateException { InnerException: { } inner } => Describe(inner),
        InputException or IOException or UnauthorizedAccessException => exception.Message,
        _ when Environment.GetEnvironmentVariable("POPVERIFY_TRACE") == "1" => exception.ToString(),
        _ => $"Internal error ({exception.GetBaseException().GetType().Name}): {exception.GetBaseException().Message}\n"
            + "This is a defect in PopVerify. Set POPVERIFY_TRACE=1 to see where it happened.",
    };
}

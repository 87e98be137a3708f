using System.Text;

namespace PopVerify.Interop;

/// <summary>Reads a command as a POSIX shell would, but expands nothing and knows no operators.</summary>
internal static class CommandWords
{
    private const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static ImmutableArray<string> Split(string command)
    {
        var words = ImmutableArray.CreateBuilder<string>();
        StringBuilder? word = null;
        char? quote = null;
        for (var i = 0; i < command.Length; i++)
        {
            var c = command[i];
            if (c == '\\' && i + 1 < command.Length && IsEscapable(command[i + 1], quote))
            {
                if (command[++i] != '\n')
                {
                    (word ??= new()).Append(command[i]);
                }
            }
            else if (c == quote || (quote is null && c is '"' or '\''))
            {
                quote = quote is null ? c : null;
                word ??= new();
            }
            else if (quote is not null || c is not (' ' or '\t' or '\r' or '\n'))
            {
                (word ??= new()).Append(c);
            }
            else if (word is not null)
            {
                words.Add(word.ToString());
                word = null;
            }
        }

        if (quote is not null)
        {
            throw new InputException($"The command has a {quote} that is never closed: {Excerpt.Line(command)}");
        }

        if (word is not null)
        {
            words.Add(word.ToString());
        }

        return words.Count > 0 ? words.ToImmutable() : throw new InputException("The command is empty: name a program.");
    }

    /// <summary>The full path of a program, or null. A name without a directory is looked for on the PATH.</summary>
    public static string? FindProgram(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var places = Path.GetFileName(name) != name ? [name] : folders.Select(folder => Path.Combine(folder, name));
        var found = OperatingSystem.IsWindows()
            ? places.SelectMany(place => new[] { place + ".exe", place + ".cmd", place }).FirstOrDefault(File.Exists)
            : places.FirstOrDefault(IsExecutable);
        return found is null ? null : Path.Combine(Environment.CurrentDirectory, found);
    }

    /// <summary>Why <see cref="FindProgram"/> found nothing, and what to do about it.</summary>
    public static string WhyNotFound(string name)
    {
        var shown = Excerpt.Line(name);
        return (File.Exists(name), name.Contains('=')) switch
        {
            (true, _) when IsExecutable(name) => $"'{shown}' is not on the PATH. For the file in this folder, write ./{shown}.",
            (true, _) => $"'{shown}' is not executable. Put its interpreter first, as in \"python3 solver.py\".",
            (_, true) => $"There is no program '{shown}'. No shell is used; to set a variable, begin the command with env.",
            _ => $"There is no program '{shown}'.",
        };
    }

    private static bool IsExecutable(string path) =>
        File.Exists(path)
        && (OperatingSystem.IsWindows()
            || (File.ResolveLinkTarget(path, returnFinalTarget: true) is not { Exists: false }
                && (File.GetUnixFileMode(path) & Executable) != 0));

    // On Windows a backslash belongs to a path, unless a double quote follows.
    private static bool IsEscapable(char next, char? quote) => quote switch
    {
        '\'' => false,
        _ when OperatingSystem.IsWindows() => next == '"',
        '"' => next is '"' or '\\' or '$' or '`' or '\n',
        _ => true,
    };
}

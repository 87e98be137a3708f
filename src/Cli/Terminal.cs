using PopVerify.Reports;

namespace PopVerify.Cli;

/// <summary>Where a command writes. Commands never use <see cref="Console"/>, so that tests can run them side by side.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For progress and errors.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    /// <summary>Whether verdicts are coloured.</summary>
    public bool Colour { get; init; }

    /// <summary>Whether someone is watching <see cref="Error"/>, so that progress can rewrite its own line.</summary>
    public bool Interactive { get; init; }

    /// <summary>Where a command tells what it is doing.</summary>
    public Progress Progress { get; } = new();

    /// <summary>
    /// How often progress is shown. In a log, that is often enough to show that a slow solver is alive, and seldom enough that
    /// an ordinary run writes nothing.
    /// </summary>
    public TimeSpan ProgressInterval
    {
        get => field != default ? field : TimeSpan.FromSeconds(Interactive ? 0.25 : 30);
        init;
    }

    public static Terminal OfConsole()
    {
        var dumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        return new(Console.Out, Console.Error)
        {
            Colour = !Console.IsOutputRedirected && !dumb && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
            Interactive = !Console.IsErrorRedirected && !dumb,
        };
    }

    public void Show(Document document) => Out.Write(TerminalText.Render(document, Colour));

    /// <summary>Shows a run's digest, and gives the exit code that it calls for.</summary>
    public ExitCode Announce(Report report, bool saved = true)
    {
        Show(Digest.ForTerminal(report, saved));
        var errors = report.Errors.ToList();
        errors.ForEach(Complain);
        return errors.Count > 0 ? ExitCode.Error : report.HasFailed ? ExitCode.Failed : ExitCode.Success;
    }

    /// <summary>Writes an error or a warning, which may quote a user's text.</summary>
    public void Complain(string message) => Error.WriteLine($"popverify: {PlainText.Lines(message)}");
}

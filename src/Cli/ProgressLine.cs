using System.Diagnostics;
using System.Text;

namespace PopVerify.Cli;

/// <summary>
/// Shows a command's <see cref="Progress"/> until it begins to write its results. On a terminal that is a line that rewrites
/// itself and is gone at the end. Elsewhere, as in a CI log, it is a line now and then.
/// </summary>
/// <remarks>It goes by the clock, on a thread of its own, so neither a slow item nor a busy thread pool silences it.</remarks>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 30;

    private readonly Terminal screen;
    private readonly Lock gate = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private bool hasEnded;
    private int shownLength;

    public ProgressLine(Terminal terminal)
    {
        screen = terminal;
        Terminal = terminal with
        {
            Out = new ClearingWriter(terminal.Out, gate, End),
            Error = new ClearingWriter(terminal.Error, gate, Erase),
        };
        new Thread(ShowUntilEnded) { IsBackground = true }.Start();
    }

    /// <summary>Where the command should write, so that its text and the progress never share a line.</summary>
    public Terminal Terminal { get; }

    public void Dispose()
    {
        lock (gate)
        {
            End();
        }
    }

    private void ShowUntilEnded()
    {
        while (true)
        {
            Thread.Sleep(screen.ProgressInterval);
            lock (gate)
            {
                if (hasEnded || !TryShow())
                {
                    return;
                }
            }
        }
    }

    private bool TryShow()
    {
        var (activity, done, total) = screen.Progress.State;
        var seconds = (int)Stopwatch.GetElapsedTime(started).TotalSeconds;
        var bar = screen.Interactive && total > 0 ? $" [{new string('#', (int)((long)BarWidth * done / total)),-BarWidth}]" : ":";
        var line = $"{activity}{bar} {(total > 0 ? $"{done} of {total} done, " : "")}{seconds} s so far.";
        try
        {
            screen.Error.Write(screen.Interactive ? $"\r{line.PadRight(shownLength)}" : line + screen.Error.NewLine);
            shownLength = screen.Interactive ? line.Length : 0;
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A log that is full or closed must not end the run.
            return false;
        }
    }

    private void End()
    {
        hasEnded = true;
        Erase();
    }

    private void Erase()
    {
        if (shownLength > 0)
        {
            screen.Error.Write($"\r{new string(' ', shownLength)}\r");
            shownLength = 0;
        }
    }

    /// <summary>Takes the progress off the screen before each thing that it writes.</summary>
    private sealed class ClearingWriter(TextWriter writer, Lock gate, Action clear) : TextWriter
    {
        public override Encoding Encoding => writer.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void WriteLine(string? value) => Write(value + writer.NewLine);

        public override void Write(string? value)
        {
            lock (gate)
            {
                clear();
                writer.Write(value);
            }
        }
    }
}

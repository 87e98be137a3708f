namespace PopVerify.Cli;

/// <summary>
/// On a terminal, a bar that rewrites itself and is gone at the end. Elsewhere, as in a CI log, a line now and then.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, TimeProvider? clock = null) : IDisposable
{
    private const int Width = 30;

    // Often enough to show that a slow solver is alive, and seldom enough that an ordinary run writes nothing.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(30);

    private readonly Lock gate = new();
    private readonly TimeProvider clock = clock ?? TimeProvider.System;
    private long lastLine = (clock ?? TimeProvider.System).GetTimestamp();
    private int shownPercent = -1;
    private int shownLength;

    public string Activity { get; init; } = "Checking";

    /// <summary>Any thread may call it, in any order.</summary>
    public void Update(int done, int total)
    {
        var percent = (int)(100L * done / Math.Max(total, 1));
        lock (gate)
        {
            if (terminal.Interactive && percent > shownPercent)
            {
                var line = $"{Activity} [{new string('#', Width * percent / 100),-Width}] {done} of {total}";
                terminal.Error.Write($"\r{line}");
                (shownPercent, shownLength) = (percent, line.Length);
            }
            else if (!terminal.Interactive && done < total && clock.GetElapsedTime(lastLine) >= Silence)
            {
                terminal.Error.WriteLine($"{Activity}: {done} of {total} done.");
                lastLine = clock.GetTimestamp();
            }
        }
    }

    public void Dispose()
    {
        if (shownLength > 0)
        {
            terminal.Error.Write($"\r{new string(' ', shownLength)}\r");
        }
    }
}

using System.Collections.Concurrent;

namespace PopVerify.Interop;

/// <summary>One run of a solver's program: lines go in, messages come out, and no call waits without a limit.</summary>
/// <remarks>Each pipe has a thread of its own, because a full pipe blocks whoever writes to it.</remarks>
internal sealed class Connection : IDisposable
{
    /// <summary>Twice what a thousand rows of the largest built-in problem need at full precision.</summary>
    private const int LongestMessage = 64 << 20;

    /// <summary>The most chatter between two messages. A solver that prints at every step stays well below it.</summary>
    private const int MostChatterBytes = 256 << 20, MostChatterLines = 5_000_000;

    private const int ErrorLinesQuoted = 10;

    // Long enough to flush files and run exit handlers.
    private static readonly TimeSpan ExitWait = TimeSpan.FromSeconds(2);

    private readonly ChildProcess child;
    private readonly SolverLog log;
    private readonly BlockingCollection<byte[]> requests = [];
    private readonly BlockingCollection<byte[]> messages = new(boundedCapacity: 1);
    private readonly RecentLines errors = new(ErrorLinesQuoted);
    private readonly RecentLines chatter = new(1);
    private readonly Thread[] readers;
    private volatile string? flood;
    private volatile bool writing;
    private volatile bool midMessage;
    private volatile bool chattered;

    /// <exception cref="InputException">The program cannot be run.</exception>
    public Connection(ImmutableArray<string> words, SolverLog log)
    {
        (child, this.log) = (new ChildProcess(words), log);
        Run(WriteInput);
        readers = [Run(ReadOutput), Run(ReadErrors)];
    }

    /// <summary>A sentence that quotes the end of its standard error, or nothing. Read it after <see cref="Dispose"/>.</summary>
    public string LastWords => errors.ToString() is { Length: > 0 } text ? $" Its standard error ended: {text}" : "";

    public void Send(byte[] line) => requests.Add(line);

    /// <param name="expected">What the message should be, as in "it exited before its reply".</param>
    /// <param name="timeout">How long to wait for it.</param>
    /// <exception cref="ProtocolException">No message came.</exception>
    public byte[] Receive(string expected, TimeSpan timeout)
    {
        if (messages.TryTake(out var message, (int)Math.Min(timeout.TotalMilliseconds, int.MaxValue)))
        {
            return message;
        }

        ChildProcess.HaltIfInterrupted();
        var aside = chattered ? $" Its last output, which is no message as it does not begin with '{{', was: {chatter}." : "";
        if (messages.IsAddingCompleted || child.WaitForExit(TimeSpan.Zero) is not null)
        {
            throw new ProtocolException((flood ?? $"It {Ending(child.WaitForExit(ExitWait))} before its {expected}.") + aside);
        }

        var hint = writing ? " It was not reading its input."
            : midMessage ? " It began a message but did not end the line."
            : aside;
        throw new ProtocolException(
            $"It timed out: no {expected} came within {Figures.Brief(timeout.TotalSeconds)} s.{hint}", timedOut: true);
    }

    /// <summary>Ends its input, and gives it a moment to exit by itself.</summary>
    public void Finish()
    {
        child.NoteDescendants();
        requests.CompleteAdding();
        child.WaitForExit(ExitWait);
    }

    /// <summary>Kills it, and reads what it wrote before that.</summary>
    public void Dispose()
    {
        requests.CompleteAdding();
        messages.CompleteAdding();
        child.Dispose();
        Array.ForEach(readers, reader => reader.Join(ExitWait));
    }

    private static Thread Run(ThreadStart work)
    {
        var thread = new Thread(work) { IsBackground = true };
        thread.Start();
        return thread;
    }

    // Death by signal n is reported as 128 + n.
    private static string Ending(int? code) => code switch
    {
        null => "closed its standard output",
        128 + 6 => $"exited with code {code} (aborted)",
        128 + 8 => $"exited with code {code} (arithmetic fault)",
        128 + 9 => $"exited with code {code} (killed, perhaps for lack of memory)",
        128 + 11 => $"exited with code {code} (segmentation fault)",
        _ => $"exited with code {code}",
    };

    private void WriteInput()
    {
        try
        {
            using var input = child.Input;
            foreach (var line in requests.GetConsumingEnumerable())
            {
                writing = true;
                input.Write(line);
                input.Flush();
                writing = false;
            }
        }
        catch (IOException)
        {
            // It has closed its input or died, which the wait for its reply will show.
        }
    }

    private void ReadOutput()
    {
        using var stream = child.Output;
        var reader = new LineReader(stream);
        var (chatterBytes, chatterLines) = (0L, 0);
        while (flood is null && reader.Advance(keepMessages: true))
        {
            midMessage = reader.IsMessage && !reader.IsComplete;
            if (!reader.IsMessage)
            {
                Note(reader, chatter);
                chattered |= !reader.Line.IsEmpty;
                if (chatterBytes + reader.Length > MostChatterBytes || chatterLines > MostChatterLines)
                {
                    var amount = chatterLines > MostChatterLines ? $"{MostChatterLines} lines" : $"{MostChatterBytes >> 20} MiB";
                    flood = $"It flooded its output: more than {amount} came without a message.";
                }
                else if (reader.IsComplete)
                {
                    (chatterBytes, chatterLines) = (chatterBytes + reader.Length, chatterLines + 1);
                }
            }
            else if (reader.Length > LongestMessage)
            {
                flood = $"It flooded its output: a message was longer than the limit of {LongestMessage >> 20} MiB.";
            }
            else if (reader.IsComplete)
            {
                (chatterBytes, chatterLines, chattered) = (0, 0, false);
                Deliver(reader.Line.ToArray());
            }
        }

        messages.CompleteAdding();
        while (reader.Advance(keepMessages: false))
        {
            // Closing the pipe on a flood would make the solver die with a misleading complaint.
        }
    }

    private void Deliver(byte[] message)
    {
        try
        {
            messages.Add(message);
        }
        catch (InvalidOperationException)
        {
            // The connection was closed while the message waited for its turn.
        }
    }

    private void ReadErrors()
    {
        using var stream = child.Error;
        var reader = new LineReader(stream);
        while (reader.Advance(keepMessages: false))
        {
            Note(reader, errors);
        }
    }

    private void Note(LineReader reader, RecentLines recent)
    {
        recent.Add(reader);
        if (reader.IsComplete)
        {
            log.Write(reader.Line);
        }
    }
}

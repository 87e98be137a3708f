using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PopVerify.Interop;

/// <summary>A program with its streams piped to us. Neither it nor what it starts outlives this object or this process.</summary>
/// <remarks>
/// Killing the tree of descendants misses those whose parent has already gone. So where <c>setsid</c> exists, the
/// program leads a process group, and a watchdog kills that group as soon as a pipe from us closes. The system
/// closes the pipe even when we are killed outright.
/// </remarks>
internal sealed class ChildProcess : IDisposable
{
    private const string WatchdogScript = "read line; kill -s KILL -- \"-$1\"";

    // A killed process goes at once, unless it is stuck in the kernel.
    private static readonly TimeSpan KillWait = TimeSpan.FromSeconds(5);

    private static readonly string? Setsid = OperatingSystem.IsWindows() ? null : CommandWords.FindProgram("setsid");
    private static readonly ConcurrentDictionary<ChildProcess, bool> Living = new();

    // A registration lasts only while it is referenced.
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static volatile bool interrupted;

    private readonly Lock gate = new();
    private readonly Process process;
    private readonly Process? watchdog;
    private int[] noted = [];
    private bool killed;

    static ChildProcess()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        Registrations.AddRange(signals.Select(signal => PosixSignalRegistration.Create(signal, _ => KillAll())));
        AppDomain.CurrentDomain.ProcessExit += (_, _) => KillAll();
    }

    /// <exception cref="InputException">The program cannot be run.</exception>
    public ChildProcess(ImmutableArray<string> words)
    {
        var program = CommandWords.FindProgram(words[0]) ?? throw new InputException(CommandWords.WhyNotFound(words[0]));
        lock (Living)
        {
            process = Launch([program, .. words[1..]]);
            watchdog = Setsid is null ? null : Launch(["/bin/sh", "-c", WatchdogScript, "popverify-watchdog", $"{process.Id}"]);
            Living[this] = true;
        }

        Input = process.StandardInput.BaseStream;
        Output = process.StandardOutput.BaseStream;
        Error = process.StandardError.BaseStream;

        // A descendant that outlived it would hold its pipes open, so that its death looked like a hang. The killing gets a
        // thread of its own, because this event is raised under a lock that killing needs.
        process.Exited += (_, _) => new Thread(Kill) { IsBackground = true }.Start();
        process.EnableRaisingEvents = true;
    }

    public Stream Input { get; }

    public Stream Output { get; }

    public Stream Error { get; }

    /// <summary>Does not return once we have been told to stop, so that a solver is not blamed for being killed.</summary>
    public static void HaltIfInterrupted()
    {
        if (interrupted)
        {
            // The signal normally ends this process during the wait.
            Thread.Sleep(KillWait);
            throw new OperationCanceledException("Interrupted.");
        }
    }

    /// <summary>The exit code, or null if it is still running after the wait.</summary>
    public int? WaitForExit(TimeSpan wait) => process.WaitForExit(wait) ? process.ExitCode : null;

    /// <summary>Call it before asking it to exit. After that, a descendant that left its group could not be found.</summary>
    public void NoteDescendants()
    {
        lock (gate)
        {
            noted = killed ? [] : ProcessTree.Descendants(process.Id);
        }
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static Process Launch(string[] words)
    {
        var start = Setsid is null ? new ProcessStartInfo(words[0], words[1..]) : new ProcessStartInfo(Setsid, words);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception exception)
        {
            throw new InputException($"'{Excerpt.Line(words[0])}' cannot be run: {exception.Message}", exception);
        }
    }

    private static void KillAll()
    {
        interrupted = true;
        lock (Living)
        {
            foreach (var child in Living.Keys)
            {
                child.Kill();
            }
        }
    }

    private void Kill()
    {
        lock (gate)
        {
            if (killed)
            {
                return;
            }

            killed = true;
            Array.ForEach(process.HasExited ? noted : [process.Id, .. noted], ProcessTree.Kill);
            process.WaitForExit(KillWait);
            if (watchdog is not null)
            {
                watchdog.StandardInput.Close();
                watchdog.WaitForExit(KillWait);
                watchdog.StandardOutput.Close();
                watchdog.StandardError.Close();
                watchdog.Dispose();
            }

            Living.TryRemove(this, out _);
        }
    }
}

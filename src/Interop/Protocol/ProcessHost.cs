using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Runs a solver that is a program of its own, over the solver protocol.</summary>
/// <remarks>After a fault the program is killed and the next request starts it afresh, so a fault costs one request.</remarks>
internal sealed class ProcessHost : SolverHost
{
    private const string NeverReplied = "\nIt has never replied, so look at its input and output before its method: "
        + "it must read a request without waiting for anything after the end of the line, and flush its reply.";

    // An interpreter may take longer to load its libraries than a strict user allows for one solve.
    private static readonly TimeSpan ShortestHelloWait = TimeSpan.FromSeconds(10);

    private readonly ImmutableArray<string> words;
    private readonly TimeSpan timeout;
    private readonly SolverLog log;
    private readonly Hello hello;
    private Connection? connection;
    private long lastId;
    private bool hasReplied;

    private ProcessHost(ImmutableArray<string> words, string description, TimeSpan timeout, TextWriter writer)
    {
        (this.words, this.timeout, log) = (words, timeout, new SolverLog(writer, Path.GetFileName(words[0])));
        try
        {
            hello = Connect(log.Write);
            log.Label = hello.Name;
        }
        catch (ProtocolException fault)
        {
            var advice = fault.TimedOut ? " A solver speaks first, and flushes its output after each line." : "";
            throw new InputException($"The solver {description} did not start. {fault.Message}{advice}{Disconnect()}", fault);
        }
    }

    public override string Name => hello.Name;

    public override SolverClaims Claims => hello.Claims;

    /// <param name="command">The program and its arguments, quoted as for a shell.</param>
    /// <param name="timeout">The time allowed for each request.</param>
    /// <param name="log">Receives its chatter and standard error, from other threads.</param>
    /// <exception cref="InputException">It cannot be run, or does not say a valid hello.</exception>
    public static SolverHost Start(string command, TimeSpan timeout, TextWriter log) =>
        Start(CommandWords.Split(command), $"\"{Excerpt.Line(command)}\"", timeout, log);

    /// <summary>The same for a command that is already split. Errors call it by its <paramref name="description"/>.</summary>
    public static SolverHost Start(ImmutableArray<string> words, string description, TimeSpan timeout, TextWriter log) =>
        new ProcessHost(words, description, timeout, log);

    public override Outcome Solve(Problem problem, StepControl control) => Pose(problem, control, Ask);

    public override void Dispose()
    {
        connection?.Finish();
        Disconnect();
    }

    private Outcome Ask(Problem problem, StepControl control)
    {
        var stage = "It could not be started again. ";
        try
        {
            if (connection is null)
            {
                Connect(warn: _ => { });
            }

            stage = "";
            connection!.Send(RequestWriter.ToLine(++lastId, problem, control));
            var reply = connection.Receive("reply", timeout);
            hasReplied = true;
            return Reply.Read(reply, lastId, problem, control);
        }
        catch (ProtocolException fault)
        {
            var advice = fault.TimedOut && !hasReplied && stage == "" ? NeverReplied : "";
            var description = stage + fault.Message + Disconnect() + advice;
            return fault.TimedOut ? new Outcome.TimedOut(description) : new Outcome.Broke(description);
        }
    }

    private Hello Connect(Action<string> warn)
    {
        ChildProcess.HaltIfInterrupted();
        try
        {
            connection = new Connection(words, log);
        }
        catch (InputException cannotRun)
        {
            throw new ProtocolException(cannotRun.Message);
        }

        return Hello.Read(connection.Receive("hello", timeout > ShortestHelloWait ? timeout : ShortestHelloWait), warn);
    }

    /// <returns>A sentence that quotes the end of its standard error, or nothing.</returns>
    private string Disconnect()
    {
        var ended = Interlocked.Exchange(ref connection, null);
        ended?.Dispose();
        return ended?.LastWords ?? "";
    }
}

using PopVerify.Models;

namespace PopVerify.Subjects;

/// <summary>Runs a .NET solver in this process.</summary>
internal sealed class InProcessHost : SolverHost
{
    private readonly ISolver solver;
    private readonly TimeSpan? timeout;

    private InProcessHost(ISolver solver, TimeSpan? timeout) =>
        (this.solver, this.timeout, Name, Claims) = (solver, timeout, solver.Name, solver.Claims);

    public override string Name { get; }

    public override SolverClaims Claims { get; }

    public override bool IsConcurrent => timeout is null;

    public override bool ReadsText => false;

    /// <summary>
    /// For a solver that keeps no state and limits its own work, as the built-in ones do. It runs on the caller's thread.
    /// </summary>
    public static InProcessHost Trusted(ISolver solver) => new(solver, null);

    /// <summary>For anyone's solver. Each request runs on a thread of its own, which is left behind if it overruns.</summary>
    public static InProcessHost Guarded(ISolver solver, TimeSpan timeout) => new(solver, timeout);

    public override Outcome Solve(Problem problem, StepControl control) => Pose(problem, control, AskInTime);

    public override void Dispose() => (solver as IDisposable)?.Dispose();

    private Outcome AskInTime(Problem problem, StepControl control)
    {
        var request = new SolveRequest(problem, control);
        if (timeout is not { } limit)
        {
            return Ask(request);
        }

        Outcome? outcome = null;
        var thread = new Thread(() => outcome = Ask(request)) { IsBackground = true };
        thread.Start();
        if (thread.Join(limit))
        {
            return outcome!;
        }

        request.Abandon();
        return new Outcome.TimedOut($"It did not answer within {Figures.Brief(limit.TotalSeconds)} s.");
    }

    private static string? ShapeFault(double[]?[]? rows, Problem problem)
    {
        if (rows?.Length != problem.Times.Length)
        {
            return $"It returned {Figures.Count(rows?.Length ?? 0, "row")} for {problem.Times.Length} times.";
        }

        var bad = Array.FindIndex(rows, row => row?.Length != problem.Size);
        return bad < 0
            ? null
            : $"Its row {bad + 1} has {Figures.Count(rows[bad]?.Length ?? 0, "value")} for "
                + $"{Figures.Count(problem.Size, "variable")}.";
    }

    private Outcome Ask(SolveRequest request)
    {
        try
        {
            var rows = solver.Solve(request);
            if (ShapeFault(rows, request.Problem) is { } fault)
            {
                return new Outcome.Broke(fault);
            }

            // The solver may reuse its arrays in the next solve.
            var trajectory = new Trajectory(request.Problem.Times, Array.ConvertAll(rows, row => (double[])row.Clone()));
            return new Outcome.Solved(trajectory, request.Evaluations > 0 ? request.Evaluations : null, request.InputsChanged)
            {
                Events = [.. request.Events.Select(crossing => crossing.Reported.ToArray())],
                Calls = request.Calls,
            };
        }
        catch (Exception exception)
        {
            return new Outcome.GaveUp($"{exception.GetType().Name}: {exception.Message}") { Calls = request.Calls };
        }
    }
}

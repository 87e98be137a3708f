using System.Runtime.CompilerServices;
using PopVerify.Models;

namespace PopVerify;

/// <summary>One problem as a solver sees it. It counts the evaluations of the right-hand side.</summary>
/// <remarks>
/// The inputs are plain arrays so that they can go straight into the code under test. Writing to them is a
/// defect, and is reported as one.
/// </remarks>
public sealed class SolveRequest
{
    private readonly CompiledFormulas equations;
    private readonly double[] parameters;
    private readonly ImmutableArray<Expression> history;
    private readonly int record;
    private readonly List<double[]> calls = [];
    private volatile bool abandoned;

    internal SolveRequest(Problem problem, StepControl control)
    {
        Problem = problem;
        equations = problem.Model.Field.Compiled;
        parameters = [.. problem.Parameters];
        Initial = [.. problem.Initial];
        Times = [.. problem.Times];
        Delays = problem.Model.HasDelays ? problem.Delays : Array.Empty<Delay>();
        history = problem.Model.HasDelays ? problem.History : [];
        (Step, RelativeTolerance, AbsoluteTolerance) = control;
        MaxStep = control.MaxStep ?? double.PositiveInfinity;
        Stops = [.. control.Stops];
        Events = [.. control.Events.Select(crossing => new SolverEvent(crossing, parameters))];
        record = control.Record;
    }

    /// <summary>The model's name, for a scheme derived for particular models.</summary>
    public string Model => Problem.Model.Name;

    /// <summary>The parameter values, in the order in which <c>popverify list models</c> shows them.</summary>
    public IReadOnlyList<double> Parameters => Problem.Parameters;

    /// <summary>The state at the first time.</summary>
    public double[] Initial { get; }

    /// <summary>
    /// The output times. The first is the start. They decrease only for a solver that claims <see cref="SolverClaims.Backward"/>.
    /// </summary>
    public double[] Times { get; }

    /// <summary>
    /// For a fixed-step solver, the step: always positive, with every time a whole number of steps from the
    /// start, up to rounding. NaN for an adaptive one.
    /// </summary>
    public double Step { get; }

    /// <summary>For an adaptive solver, the relative tolerance. NaN for a fixed-step one.</summary>
    public double RelativeTolerance { get; }

    /// <summary>For an adaptive solver, the absolute tolerance. NaN for a fixed-step one.</summary>
    public double AbsoluteTolerance { get; }

    /// <summary>The delayed values that the equations need. Empty for an ordinary equation.</summary>
    public IReadOnlyList<Delay> Delays { get; }

    /// <summary>The longest step allowed. It is infinite unless the solver claims <see cref="SolverClaims.MaxStep"/>.</summary>
    public double MaxStep { get; }

    /// <summary>
    /// The times at which the equations may jump, in order, all strictly between the first time and the last. Empty unless the
    /// solver claims <see cref="SolverClaims.Switches"/>. Exactly at a stop the equations may have the value of either side.
    /// </summary>
    public IReadOnlyList<double> Stops { get; }

    /// <summary>The crossings to find and report. Empty unless the solver claims <see cref="SolverClaims.Events"/>.</summary>
    public IReadOnlyList<SolverEvent> Events { get; }

    /// <summary>The time and the state of each recorded call to the right-hand side. Null if there is none.</summary>
    internal IReadOnlyList<double[]>? Calls => calls.Count > 0 ? calls : null;

    internal Problem Problem { get; }

    internal long Evaluations { get; private set; }

    internal bool InputsChanged =>
        !Problem.Initial.AsSpan().SequenceEqual(Initial) || !Problem.Times.AsSpan().SequenceEqual(Times);

    /// <summary>The right-hand side as a new array. It is NaN outside the equations' domain.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">The state.</param>
    public double[] Derivative(double t, double[] y)
    {
        var derivative = new double[Problem.Size];
        Evaluate(t, y, derivative);
        return derivative;
    }

    /// <summary>The right-hand side, without allocation.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">The state.</param>
    /// <param name="derivative">Receives y'. It must not overlap <paramref name="y"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> derivative) => Evaluate(t, y, [], derivative);

    /// <summary>The right-hand side of a delay equation.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">The state.</param>
    /// <param name="delayed">A value for each of <see cref="Delays"/>.</param>
    /// <param name="derivative">Receives y'. It must not overlap the other arguments.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> delayed, Span<double> derivative)
    {
        if (abandoned)
        {
            ThrowAbandoned();
        }

        if (Evaluations++ < record)
        {
            Record(t, y);
        }

        equations.Evaluate(t, y, parameters, delayed, derivative);
    }

    /// <summary>The exact Jacobian of an ordinary equation.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">The state.</param>
    /// <param name="matrix">Receives the derivative of equation i by variable j as element i n + j.</param>
    public void Jacobian(double t, ReadOnlySpan<double> y, Span<double> matrix) =>
        Problem.Model.Field.Jacobian(t, y, parameters, [], matrix);

    /// <summary>The exact derivative of an ordinary equation by time, which Rosenbrock methods need.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">The state.</param>
    /// <param name="derivative">Receives a value for each equation.</param>
    public void TimeDerivative(double t, ReadOnlySpan<double> y, Span<double> derivative) =>
        Problem.Model.Field.TimeDerivatives.Evaluate(t, y, parameters, [], derivative);

    /// <summary>The past of a delay equation.</summary>
    /// <param name="variable">Which variable, counted from 0.</param>
    /// <param name="t">A time that is not after the start.</param>
    public double History(int variable, double t) => history[variable].Evaluate(t, [], parameters);

    /// <summary>Makes the next evaluation throw, which stops most solvers that have run out of time.</summary>
    internal void Abandon() => abandoned = true;

    private static void ThrowAbandoned() => throw new OperationCanceledException("The time limit has passed.");

    // A solver may evaluate its stages on several threads, and may pass an array longer than the state.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Record(double t, ReadOnlySpan<double> y)
    {
        lock (calls)
        {
            calls.Add([t, .. y[..Math.Min(y.Length, Problem.Size)]]);
        }
    }
}

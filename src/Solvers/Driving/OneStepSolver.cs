namespace PopVerify.Solvers;

/// <summary>A solver that is compiled once for each kind of equations, so that plain ones pay nothing for the others.</summary>
internal abstract class OneStepSolver(string name, SolverClaims claims, bool delays) : ISolver
{
    public string Name => name;

    // A reset would put a jump into the stored past, so a solver takes either delays or events.
    public SolverClaims Claims { get; } =
        claims with { RungeKutta = true, Backward = true, Switches = true, Delay = delays, Events = !delays, Resets = !delays };

    public double[][] Solve(SolveRequest request) => request.Delays.Count > 0 && delays
        ? WithStops(request, new DelayEquations(request, Claims.Order!.Value))
        : WithStops(request, new OrdinaryEquations(request));

    protected static bool HasSwitches(SolveRequest request) =>
        request.Stops.Count > 0 || !request.Problem.Model.Field.Switches.IsEmpty;

    protected abstract double[][] Integrate<TEquations>(SolveRequest request, TEquations equations)
        where TEquations : struct, IEquations;

    private double[][] WithStops<TEquations>(SolveRequest request, TEquations equations)
        where TEquations : struct, IEquations => HasSwitches(request)
        ? Integrate(request, new SwitchedEquations<TEquations>(request, equations))
        : Integrate(request, equations);
}

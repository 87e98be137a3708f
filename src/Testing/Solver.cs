using PopVerify.Models;
using PopVerify.Solvers;

namespace PopVerify.Testing;

/// <summary>The built-in solvers, to run the papers' schemes or to compare your own solver with.</summary>
/// <example><c>problem.SolveWith(Solver.BuiltIn("bhowmik-1"), step: 0.01)</c></example>
public static class Solver
{
    /// <summary>A time may miss its step by this share of the span, which is the rounding of a computed grid.</summary>
    private const double Rounding = 1e-12;

    private static readonly ImmutableArray<ISolver> All = [.. SolverCatalogue.WithVariants];

    /// <summary>The names that <see cref="BuiltIn"/> takes.</summary>
    public static ImmutableArray<string> BuiltInNames { get; } = [.. All.Select(solver => solver.Name)];

    /// <summary>A built-in solver. It keeps no state, so threads may share it.</summary>
    /// <param name="name">One of <see cref="BuiltInNames"/>.</param>
    public static ISolver BuiltIn(string name) => All[Arguments.Position(name, BuiltInNames, "solver")];

    /// <summary>The longest step, up to the one given, that the solver contract allows on a problem.</summary>
    internal static double Fit(Models.Problem problem, double step)
    {
        bool Divides(double h) =>
            problem.Times.All(t => Math.Abs(Math.IEEERemainder(t - problem.Start, h)) <= Rounding * problem.Span);
        var longest = problem.Delays.Select(delay => delay.Lag).Where(lag => lag > 0).Append(step).Min();
        var interval = problem.Span / (problem.Times.Length - 1);
        return Divides(longest) ? longest
            : Divides(interval) ? interval / Math.Ceiling(interval / longest)
            : throw new ArgumentException(
                "The times are not equally spaced, so each must be a whole number of steps from the start.", nameof(step));
    }

    internal static Trajectory Run(ISolver solver, Problem problem, StepControl control)
    {
        Arguments.RequireNameAndClaims(solver);
        using var host = new DirectHost(solver);
        var objection = Objection(solver.Claims, problem.Inner, control);
        var outcome = objection is null ? host.Solve(problem.Inner, control) : new Outcome.GaveUp(objection);
        return outcome is Outcome.Solved solved
            ? new(problem, solved.Trajectory)
            : throw new ArgumentException(
                $"{solver.Name} cannot solve this problem. {((Outcome.GaveUp)outcome).Reason}", nameof(solver));
    }

    private static string? Objection(SolverClaims claims, Models.Problem problem, StepControl control) =>
        claims.IsAdaptive && control.IsFixed ? "It chooses its own steps: give it rtol and atol."
        : !claims.IsAdaptive && !control.IsFixed ? "It takes fixed steps: give it a step."
        : Demands.Unmet(claims, problem);

    /// <summary>A host without a guard, so that a test sees what its own solver throws, with the stack trace.</summary>
    private sealed class DirectHost(ISolver solver) : SolverHost
    {
        public override string Name => solver.Name;

        public override SolverClaims Claims => solver.Claims;

        public override Outcome Solve(Models.Problem problem, StepControl control) => Pose(
            problem,
            control,
            (posed, asked) => new Outcome.Solved(new Problem(posed).Read(solver.Solve(new(posed, asked)) ?? [], "solver"), null));

        public override void Dispose()
        {
        }
    }
}

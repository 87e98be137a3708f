using PopVerify.Models;

namespace PopVerify.Subjects;

/// <summary>A solver behind a guard: whatever the solver does, <see cref="Solve"/> returns an outcome in bounded time.</summary>
internal abstract class SolverHost : IDisposable
{
    public abstract string Name { get; }

    public abstract SolverClaims Claims { get; }

    /// <summary>Whether several threads may ask at once. Otherwise requests come one at a time, in a fixed order.</summary>
    public virtual bool IsConcurrent => false;

    /// <summary>Whether the solver gets formulas as the protocol's text, and not as compiled code.</summary>
    public virtual bool ReadsText => true;

    /// <summary>Asks the solver once. The model's switches and events reach it as stops and crossings.</summary>
    public abstract Outcome Solve(Problem problem, StepControl control);

    public abstract void Dispose();

    /// <summary>Puts a problem in the terms that solvers know, and the answer back in the problem's own.</summary>
    /// <param name="problem">The problem, which may have switches and events.</param>
    /// <param name="control">The step or the tolerances. With stops or events, the problem counts as already posed.</param>
    /// <param name="ask">Passes a posed problem to the solver.</param>
    protected Outcome Pose(Problem problem, StepControl control, Func<Problem, StepControl, Outcome> ask)
    {
        if (problem.Model.IsSmooth || control.Stops.Count + control.Events.Count > 0)
        {
            return ask(problem, control);
        }

        PosedProblem posed;
        try
        {
            posed = Demands.Unmet(Claims, problem) is { } reason ? throw new InputException(reason) : PosedProblem.Of(problem);
        }
        catch (InputException refusal)
        {
            return new Outcome.GaveUp(refusal.Message);
        }

        var outcome = ask(posed.Problem, control with { Stops = Claims.Switches ? posed.Stops : [], Events = posed.Events });
        return outcome is Outcome.Solved solved && posed.Problem.Size > problem.Size
            ? solved with { Trajectory = new(problem.Times, [.. solved.Trajectory.Rows.Select(row => row[..problem.Size])]) }
            : outcome;
    }
}

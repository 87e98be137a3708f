using PopVerify.Models;

namespace PopVerify.Subjects;

/// <summary>A solver behind a guard: whatever the solver does, <see cref="Solve"/> returns an outcome in bounded time.</summary>
internal abstract class SolverHost : IDisposable
{
    public abstract string Name { get; }

    public abstract SolverClaims Claims { get; }

    /// <summary>Whether several threads may ask at once. Otherwise requests come one at a time, in a fixed order.</summary>
    public virtual bool IsConcurrent => false;

    public abstract Outcome Solve(Problem problem, StepControl control);

    public abstract void Dispose();
}

using PopVerify.Models;

namespace PopVerify.Tests.Acceptance;

/// <summary>A solver behind an adapter that ignores the request to record its calls.</summary>
internal sealed class UnrecordedHost(SolverHost inner) : SolverHost
{
    public List<string> Models { get; } = [];

    public override string Name => inner.Name;

    public override SolverClaims Claims => inner.Claims;

    public override Outcome Solve(Problem problem, StepControl control)
    {
        Models.Add(problem.Model.Name);
        return inner.Solve(problem, control with { Record = 0 });
    }

    public override void Dispose() => inner.Dispose();
}

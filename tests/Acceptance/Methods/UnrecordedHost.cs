using PopVerify.Models;

namespace PopVerify.Tests.Acceptance;

/// <summary>A solver behind an adapter that ignores the request to record its calls.</summary>
internal sealed class UnrecordedHost(SolverHost inner) : ForwardingHost(inner)
{
    public override Outcome Solve(Problem problem, StepControl control) => base.Solve(problem, control with { Record = 0 });
}

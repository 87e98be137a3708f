using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>Passes one request at a time to another host, and keeps a list of them.</summary>
internal class ForwardingHost(SolverHost inner) : SolverHost
{
    public List<Request> Requests { get; } = [];

    public override string Name => inner.Name;

    public override SolverClaims Claims => inner.Claims;

    public override Outcome Solve(Problem problem, StepControl control)
    {
        Requests.Add(new(problem, control));
        return inner.Solve(problem, control);
    }

    public override void Dispose() => inner.Dispose();
}

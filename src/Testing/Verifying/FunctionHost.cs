using System.Runtime.ExceptionServices;
using PopVerify.Models;

namespace PopVerify.Testing;

/// <summary>A user's function as a fixed-step solver that claims only to converge. It runs on the caller's thread.</summary>
internal sealed class FunctionHost(Model model, Func<Problem, double, IEnumerable<IEnumerable<double>>> solve) : SolverHost
{
    public override string Name => "function";

    public override SolverClaims Claims { get; } = SolverClaims.FixedStep(order: 1);

    /// <summary>What the last call threw, if anything.</summary>
    public ExceptionDispatchInfo? LastFault { get; private set; }

    public override Outcome Solve(Models.Problem problem, StepControl control)
    {
        try
        {
            LastFault = null;
            var asked = new Problem(model, problem);
            return new Outcome.Solved(asked.Read(solve(asked, control.Step) ?? [], nameof(solve)), null);
        }
        catch (Exception fault)
        {
            LastFault = ExceptionDispatchInfo.Capture(fault);
            return new Outcome.GaveUp(fault.Message);
        }
    }

    public override void Dispose()
    {
    }
}

using System.Text.RegularExpressions;
using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The one excuse that an adaptive solver has for giving no answer: a trial step left the equations' domain.</summary>
/// <remarks>
/// Sound libraries stop, or return NaN, when a long trial step takes the root of a negative number. A solver that goes on
/// trying until it reaches its own limit of work has a loop that does not end, and is not excused.
/// </remarks>
internal static partial class DomainExit
{
    // At the loose tolerance, no sound solver needs half of this for a built-in problem.
    private const int LoopingCalls = 10_000;

    /// <summary>Whether the outcome is no answer, and leaving the domain may be why.</summary>
    public static bool Excuses(Subject solver, Problem problem, StepControl control, Outcome outcome)
    {
        if (outcome is Outcome.Solved { Trajectory.IsFinite: true } || !HasBoundary(problem.Model))
        {
            return false;
        }

        // A user's model may run along the edge of its domain. The built-in ones keep clear of it, so that a solver with a test
        // for NaN meets one only at the loosest tolerance.
        return outcome is not Outcome.GaveUp gaveUp || !ModelCatalogue.IsBuiltIn(problem.Model)
            || (control.Rtol >= Tolerances.Loose && !Loops(solver, problem, control, gaveUp));
    }

    private static bool HasBoundary(Model model) => model.Field.Equations.SelectMany(equation => equation.Nodes())
        .Any(node => node is Application { Function: Function.Sqrt or Function.Log } or Binary { Operator: Operator.Power });

    // It may say so itself. Otherwise its calls show a loop, if it records them.
    private static bool Loops(Subject solver, Problem problem, StepControl control, Outcome.GaveUp outcome) =>
        LimitOfWork().IsMatch(outcome.Reason)
        || solver.Ask(problem, control with { Record = LoopingCalls }).Calls?.Count >= LoopingCalls;

    [GeneratedRegex(@"evaluations|steps|too.m(any|uch)|limit|budget", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LimitOfWork();
}

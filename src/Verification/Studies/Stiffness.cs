using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Tells an implicit method from an explicit one, from outside.</summary>
internal static class Stiffness
{
    // The decay's rate times the span. An explicit method is stable only with more than about half this many evaluations,
    // so one that needs under a quarter is not explicit.
    private const double Decay = 8000, MostEvaluations = Decay / 4;

    // At a fixed step of this length an explicit method grows a thousandfold in each step. An implicit one stays near its
    // start, of size 1, or below it.
    private const double Step = 1 / 8.0, StableSize = 2;

    /// <summary>Whether the solver claims to take stiff problems, or crosses a fast decay as no explicit method can.</summary>
    public static bool IsImplicit(Subject solver)
    {
        // Both experiments below use this model, so only the claim can speak for a solver that does not take it.
        var problem = SeasonalGrowth.Model.At([0, 1]).With("a", -Decay).With("s", 0);
        if (Demands.Unmet(solver.Claims, problem) is not null)
        {
            return solver.Claims.Stiff;
        }

        // Calls that fit an explicit formula settle the matter. The rest is a guess for the solvers whose calls do not.
        if (solver.Method is MethodReading.RungeKutta or MethodReading.Adams)
        {
            return false;
        }

        if (solver.Claims.Stiff)
        {
            return true;
        }

        const double Tolerance = Tolerances.Loose;
        var control = solver.Claims.IsAdaptive ? StepControl.Tolerances(Tolerance, Tolerance) : StepControl.Fixed(Step);
        if (solver.Ask(problem, control) is not Outcome.Solved solved)
        {
            return false;
        }

        // At its stability limit an explicit method leaves the solution at about the tolerance, and not far below.
        var left = Math.Abs(solved.Trajectory.Rows[1][0]);
        return !solver.Claims.IsAdaptive ? left <= StableSize
            : solved.Evaluations is { } work ? work < MostEvaluations && left <= Tolerances.Spread * Tolerance
            : left < Tolerance * Tolerance;
    }
}

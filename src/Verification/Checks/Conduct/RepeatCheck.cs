using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A solver leaves its inputs alone, and what it solved before makes no difference to its answer.</summary>
internal sealed class RepeatCheck : Check
{
    /// <summary>The solver wrote to its inputs.</summary>
    public static Symptom Overwrote { get; } = new("overwrote");

    public override string Id => "repeat";

    public override string Summary =>
        "A request gets the same answer again, also after another one, and its inputs are left unchanged.";

    public override string Advice =>
        "Look for fields, globals and caches that outlive one solve, and for a write to the start or the times. "
        + "Reset the first, and copy the second.";

    public override ImmutableArray<Model> Models { get; } = [LotkaVolterra.Model, PeriodicLogistic.Model, DelayedGrowth.Model];

    public override bool Accepts(Model model) => !ModelCatalogue.IsProbe(model);

    public override Finding Judge(Subject solver, Problem original)
    {
        var (problem, control) = Pose(solver, original, refinement: 1);
        var (other, otherControl) = Pose(solver, Problems.Neighbours(original).First(), refinement: 2);
        var first = solver.SolveAfresh(problem, control);
        if (first.InputsChanged)
        {
            return new(Verdict.Fail, "It wrote to the start or the times that it was given.")
            {
                Symptom = Overwrote,
                IsCertain = true,
            };
        }

        // The twin has the same start and other parameters, which a cache keyed on the start would overlook.
        var again = solver.SolveAfresh(problem, control).Trajectory;
        var twin = problem.Model.HasDelays ? problem : problem.WithParameters(other.Parameters);
        var twinAfterIt = solver.SolveAfresh(twin, control).Trajectory;
        solver.SolveAfresh(other, otherControl);
        var twinAfterOther = solver.SolveAfresh(twin, control).Trajectory;

        // Sums in another order, as threads and aligned memory cause, are no stale state.
        var allowed = Truth.Sensitivity(problem) * Steps.RoundOff(solver, problem, first);
        Finding Compare(Trajectory run, Trajectory earlier, string when)
        {
            var difference = Truth.Distance(run, earlier, Truth.Scales(problem));
            return Finding.Within(difference, allowed, difference == 0
                ? "A repeated request gets the same answer."
                : $"Repeated {when}, at {control}, the answer differs by {Figures.Brief(difference, 2)}; "
                    + $"round-off explains {Figures.Brief(allowed, 1)}.");
        }

        Finding[] findings =
            [Compare(again, first.Trajectory, "at once"), Compare(twinAfterOther, twinAfterIt, "after another request")];
        return Finding.Worst(findings) with { IsCertain = true };
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<RepeatCheck>(Overwrote))
        {
            yield return new Cause(
                SolverPart.Storage,
                "It writes to the arrays that it was given; copy the start before stepping.")
            {
                IsProven = true,
            };
        }

        if (pattern.Fails<RepeatCheck>(Symptom.None))
        {
            yield return new Cause(
                SolverPart.Storage,
                "The same request gets different answers, "
                + "so a step size, slope or history probably survives from the solve before.").Widespread();
        }
    }

    // Loose settings and no outputs on the way, at which a remembered step or slope changes the answer most.
    private static (Problem, StepControl) Pose(Subject solver, Problem problem, int refinement)
    {
        if (solver.Claims.IsAdaptive)
        {
            return (problem.WithIntervals(1), Tolerances.For(problem, Tolerances.Loose / refinement / refinement));
        }

        var (fitted, step) = Steps.Coarsest(problem);
        return (fitted, StepControl.Fixed(step / Accuracy.OrdinarySteps / refinement));
    }
}

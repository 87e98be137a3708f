using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The answer does not depend on the equations long after the last time, where they may have no value.</summary>
/// <remarks>
/// The usual guess of a first step probes as far ahead as the state needs to change by a hundredth, which here is well past the
/// end. Solvers that step past the end by design and interpolate back, as LSODA does, are told apart and are not accused.
/// </remarks>
internal sealed class LastTimeCheck : Check
{
    // The solution changes by a thousandth in all, so at this many steps even Euler's method errs by 1e-5.
    private const int FixedSteps = 16;
    private const double AllowedAtFixedStep = 2e-4;

    // Equations that end this soon after the last time, relative to the span, stop any step past it but no rounding of a time.
    private const double JustAfter = 1e-6;

    public override string Id => "last-time";

    public override string Summary => "Equations that have no value beyond the last time do it no harm.";

    public override string Advice =>
        "Limit the trial step that guesses the first step to the span, and treat an estimate that is NaN as a rejection.";

    public override ImmutableArray<Model> Models { get; } = [Extremes.Supply];

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem original)
    {
        var problem = original.WithIntervals(1);
        var control = solver.Claims.IsAdaptive ? Tolerances.Everyday(solver) : StepControl.Fixed(problem.Span / FixedSteps);
        var finding = new Experiment(problem, control).Hold(solver, AllowedAtFixedStep)
            .Under($"With equations that have no value after t = {Figures.Brief(problem["T"], 4)}, and a last time of "
                + Figures.Brief(problem.End, 4));
        return finding.Symptom == Symptom.GaveUp && solver.Claims.IsAdaptive && StepsPastTheEnd(solver, problem, control)
            ? new(Verdict.Skipped, "It steps past the last time as a rule, a matter of design, and fails if the equations "
                + "have no value there. Give it a stop time where that can happen.")
            : finding;
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern) => pattern.IsInaccurate() ? [] :
    [
        new(SolverPart.ErrorControl, "It goes wrong where the equations end soon after the last time, so it probably probes "
            + "beyond the end, as in guessing its first step, and lets the NaN from there into its step size."),
    ];

    // At slope 1 a guess of the first step looks a hundredth ahead, so only the steps themselves can reach the end of the domain.
    private static bool StepsPastTheEnd(Subject solver, Problem problem, StepControl control)
    {
        var fenced = problem.Model with
        {
            Name = "fenced-clock",
            Field = new([1 + 0 * Expression.Sqrt(problem.End * (1 + JustAfter) - Expression.Time)]),
        };
        return solver.Ask(new(fenced, problem.Parameters, problem.Initial, problem.Times), control)
            is not Outcome.Solved { Trajectory.IsFinite: true };
    }
}

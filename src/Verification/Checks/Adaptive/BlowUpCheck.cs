using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Where the solution has ceased to exist, an adaptive solver says so.</summary>
internal sealed class BlowUpCheck : Check
{
    public override string Id => "blow-up";

    public override string Summary => "Past a blow-up, it gives up in time and does not return finite numbers.";

    public override ImmutableArray<Model> Models { get; } = [BlowUp.Model];

    public override bool DependsOnAccuracy => false;

    public override string? Exemption(SolverClaims claims) =>
        claims.IsAdaptive ? null : "A fixed step has no error estimate by which to notice a blow-up.";

    // A solver that creeps up to the pole is slow to give up.
    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem original)
    {
        // Outputs before the pole at 1/y(0) and well after it, none near it.
        var pole = 1 / original["y"];
        var problem = original.WithTimes([0, 0.3 * pole, 1.4 * pole, 2.1 * pole]);
        var control = StepControl.Tolerances(1e-5, 1e-8);
        var outcome = solver.Ask(problem, control);

        // A rational method may step over the pole onto 1/(1/y(0) - t), which is negative. With q = 1 there is no such way on.
        if (outcome is Outcome.Solved { Trajectory.Rows: [.., [< 0]] })
        {
            problem = problem.With("q", 1).WithTimes([0, 0.1 * pole, 1.4 * pole, 2.1 * pole]);
            outcome = solver.Ask(problem, control);
        }

        if (outcome is not Outcome.Solved { Trajectory: var run })
        {
            return new(Verdict.Pass, "It gave up, as it should.");
        }

        var after = run.Rows.Skip(2).TakeWhile(row => !double.IsFinite(row[0])).Count() + 2;
        return after == run.Rows.Count
            ? new(Verdict.Pass, "It returned no finite number past the blow-up.")
            : new(Verdict.Fail, $"The solution is infinite by t = {Figures.Brief(pole)}, but at {control} it reports "
                + $"y = {Figures.Brief(run.Rows[after][0])} at t = {Figures.Brief(run.Times[after])} as a success.")
            {
                Charts = () => [Plots.Course("What it returned across the blow-up", problem.Model, run)],
            };
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<BlowUpCheck>(Symptom.None) && pattern.IsAccurate())
        {
            yield return new Cause(
                SolverPart.Reporting,
                "It returns numbers after its step has collapsed, so a failure is probably not passed on to the caller.");
        }
    }
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Where the solution has ceased to exist, an adaptive solver says so.</summary>
internal sealed class BlowUpCheck : Check
{
    // The outputs, in units of the time 1/y(0) of the pole. None is near it, where a sound solver's error is unbounded.
    // With q = 1 the pole comes at a quarter to two fifths of that time, so the first output is earlier.
    private const double Before = 0.3, BeforeEarlierPole = 0.1, After = 1.4, LongAfter = 2.1;

    // Ordinary tolerances, at which a solver does not creep up to the pole for long.
    private static readonly StepControl Control = StepControl.Tolerances(1e-5, 1e-8);

    public override string Id => "blow-up";

    public override string Summary => "Past a blow-up, it gives up in time and does not return finite numbers.";

    public override string Advice =>
        "Look at what happens when the step becomes too small. The caller must get an error, "
        + "and a wrapper must check the library's status.";

    public override ImmutableArray<Model> Models { get; } = [BlowUp.Model];

    public override bool DependsOnAccuracy => false;

    public override string? Exemption(SolverClaims claims) =>
        claims.IsAdaptive ? null : "A fixed step has no error estimate by which to notice a blow-up.";

    // A solver that creeps up to the pole is slow to give up.
    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem original)
    {
        var pole = 1 / original["y"];

        // Giving up at the pole is to its credit only if it can solve the stretch before.
        solver.Solve(original.WithTimes([0, Before * pole]), Control);
        var problem = original.WithTimes([0, Before * pole, After * pole, LongAfter * pole]);
        var outcome = solver.Ask(problem, Control);

        // A rational method may step over the pole onto 1/(1/y(0) - t), which is negative. With q = 1 there is no such way on.
        if (outcome is Outcome.Solved { Trajectory.Rows: [.., [< 0]] })
        {
            problem = problem.With("q", 1).WithTimes([0, BeforeEarlierPole * pole, After * pole, LongAfter * pole]);
            outcome = solver.Ask(problem, Control);
        }

        if (outcome is not Outcome.Solved { Trajectory: var run })
        {
            return new(Verdict.Pass, "It gave up, as it should.");
        }

        var finite = run.Times.Zip(run.Column(0), (t, y) => (Time: t, Value: y))
            .Where(output => output.Time > pole && double.IsFinite(output.Value));
        return finite.ToList() is [var (time, value), ..]
            ? new(Verdict.Fail, $"The solution is infinite by t = {Figures.Brief(pole)}, but at {Control} it reports "
                + $"y = {Figures.Brief(value)} at t = {Figures.Brief(time)} as a success.")
            {
                Request = new(problem, Control),
                Charts = () => [Plots.Course("What it returned across the blow-up", problem.Model, run)],
            }
            : new(Verdict.Pass, "It returned no finite number past the blow-up.");
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<BlowUpCheck>(Symptom.None) && pattern.IsAccurate())
        {
            yield return new Cause(
                SolverPart.Reporting,
                "It returns numbers where no solution exists, so a failure is probably not passed on to the caller.");
        }
    }
}

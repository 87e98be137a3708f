using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// Measures the lag that a solver really uses. An error of a step or two leaves order 1, and so escapes <c>order</c>.
/// </summary>
internal sealed class LagCheck : Check
{
    // The run lasts several lags, so that both the given history and the solver's own past are read.
    private const int Lags = 4;

    // Whole numbers of steps in a lag, and one that is not. The quotient of a lag by its step often falls a rounding short.
    private static readonly double[] Dividing = [10, 7, 3];
    private const double NotDividing = 7.37;

    // An adaptive solver is exact here too, but one that iterates on steps longer than the lag stops within its tolerance.
    private const double AdaptiveTolerances = 10;

    /// <summary>The lag is right only where the step divides it.</summary>
    public static Symptom Rounded { get; } = new("lag-rounded");

    public override string Id => "lag";

    public override string Summary => "The lag that it really uses is the one that it was given.";

    public override string Advice =>
        "Look at the index into the stored past: how the lag is turned into steps, "
        + "and whether the newest state is already stored.";

    public override ImmutableArray<Model> Models { get; } = [LagMeter.Model];

    public override bool IsCostly => true;

    public override bool DependsOnAccuracy => false;

    public override Finding Judge(Subject solver, Problem problem) => solver.Claims.IsAdaptive
        ? Try(solver, problem.WithTimes(Problem.Grid(0, Lags * problem["tau"], Lags)), Tolerances.Everyday(solver))
        : Finding.Worst(FixedTrials(solver, problem));

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<LagCheck>(Rounded))
        {
            yield return new(
                SolverPart.RightHandSide,
                "Its lag is right only where the step divides it, so it is probably rounded to whole steps.");
        }
        else if (pattern.Fails<LagCheck>(Symptom.None) && !pattern.IsInaccurate(model => !model.HasDelays))
        {
            yield return new(
                SolverPart.RightHandSide,
                "It uses another lag than it was given, so the past is probably looked up at the wrong time or index.");
        }
    }

    private static IEnumerable<Finding> FixedTrials(Subject solver, Problem problem)
    {
        (Problem Problem, StepControl Control) At(double stepsPerLag)
        {
            var step = problem["tau"] / stepsPerLag;
            return (problem.WithTimes(Problem.Grid(0, Lags * Math.Ceiling(stepsPerLag) * step, Lags)), StepControl.Fixed(step));
        }

        foreach (var (posed, control) in Dividing.Select(At))
        {
            yield return Try(solver, posed, control);
        }

        // Rounding the lag costs no more than a method of order 1 loses anyway, and refusing such a step is honest.
        var (uneven, step) = At(NotDividing);
        if (solver.Claims.Order > 1 && solver.Ask(uneven, step) is Outcome.Solved)
        {
            yield return Try(solver, uneven, step) with { Symptom = Rounded };
        }
    }

    private static Finding Try(Subject solver, Problem problem, StepControl control)
    {
        var (lag, span, run) = (problem["tau"], problem.Span, solver.Solve(problem, control).Trajectory);
        double[] used = [.. Enumerable.Range(0, Lags).Select(k => (run.Rows[k + 1][1] - run.Rows[k][1]) / (span / Lags))];
        var worst = used.MaxBy(one => Math.Abs(one - lag));
        var allowed = (control.IsFixed ? solver.ErrorFloor : AdaptiveTolerances * control.Rtol) * run.Rows[^1].Max(Math.Abs);
        var inSteps = control.IsFixed && Math.Abs(worst - lag) > allowed
            ? $" That is {Figures.Brief(Math.Abs(worst - lag) / control.Step)} times the step "
                + $"too {(worst < lag ? "short" : "long")}."
            : "";
        var message = $"At {control} it is given the lag {Figures.Brief(lag, 6)}, and uses {Figures.Brief(worst, 6)}.{inSteps}";

        // A method of order 1 may look back once, from the start of its step, and hold that value. Then z is Euler's sum.
        var heldSum = problem["z"] + span * (problem["x"] - lag + (span - control.Step) / 2);
        return control.IsFixed && solver.Claims.Order == 1 && Math.Abs(run.Rows[^1][2] - heldSum) <= allowed * span
            ? new(Verdict.Pass, $"At {control} it looks back by the right lag from the start of each step.")
            : Finding.Within(Math.Abs(worst - lag), allowed, message) with
            {
                IsCertain = true,
                Request = new(problem, control),
                Charts = () =>
                [
                    new("The lag that it uses", new("t"), new("lag"),
                    [
                        Series.Of("measured", SeriesStyle.Measurements, problem.Times.Skip(1), used),
                        Series.Of("given", SeriesStyle.Guide, [0, span], [lag, lag]),
                    ]),
                ],
            };
    }
}

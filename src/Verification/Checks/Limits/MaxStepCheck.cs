using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A release that is as brief as the longest step allowed is found, wherever it lies.</summary>
/// <remarks>Steps of at most one width put a point within half a width of the peak, so missing it proves a longer step.</remarks>
internal sealed class MaxStepCheck : Check
{
    // At this many widths from the peak the rate is 2e-16 of its greatest, so nothing gives it away.
    private const double Hidden = 6;

    // A solver that has seen the release at all gets far more of it right than this share.
    private const double MostMissed = 0.1;

    /// <summary>Only a release next to the first or the last time is missed.</summary>
    public static Symptom AtEnds { get; } = new("limit-near-end");

    /// <summary>It is missed only when time decreases.</summary>
    public static Symptom Backward { get; } = new("limit-backward");

    public override string Id => "max-step";

    public override string Summary => "It finds a pulse that only the limit on its step can reveal.";

    public override string Advice =>
        "Apply the limit to the length of every step: the first, the last, one after a rejection, and a negative one.";

    public override ImmutableArray<Model> Models { get; } = [Releases.Bell];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) =>
        Exemptions.Unless(claims.MaxStep, "a limit on its step") ?? Exemptions.UnlessAdaptive(claims);

    public override Finding Judge(Subject solver, Problem problem) => Finding.Worst(Trials(solver, Releases.ToTheEnd(problem)));

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        var text = pattern.Fails<MaxStepCheck>(AtEnds)
                ? "It keeps the limit on the way but not at an end, so its first or its last step is probably not limited."
            : pattern.Fails<MaxStepCheck>(Backward)
                ? "It keeps the limit forward but not backward, so it probably compares the limit with a negative step."
            : pattern.Fails<MaxStepCheck>(Symptom.None)
                ? "It steps over a pulse that no allowed step can miss, so max_step is probably ignored or not passed on."
            : null;
        return text is null ? [] : [new(SolverPart.ErrorControl, text)];
    }

    private static IEnumerable<Finding> Trials(Subject solver, Problem problem)
    {
        var (peak, margin) = (problem["T"], Hidden * problem["w"]);
        yield return Try(solver, problem, Symptom.None);

        // An unlimited step may land on one release by luck, but hardly on two.
        yield return Try(solver, problem.With("T", Figures.Round((peak + problem.End) / 2, 4)), Symptom.None);
        yield return Try(solver, problem.With("T", margin), AtEnds);
        yield return Try(solver, problem.With("T", problem.End - margin), AtEnds);
        if (solver.Claims.Backward)
        {
            yield return Try(solver, problem.With("y", problem["y"] + problem["c"]).WithTimes([problem.End, 0]), Backward);
        }
    }

    private static Finding Try(Subject solver, Problem problem, Symptom symptom)
    {
        var (peak, width, size) = (problem["T"], problem["w"], problem["c"]);
        var control = StepControl.Tolerances(Tolerances.TightInSingle, Tolerances.TightInSingle) with { MaxStep = width };
        var experiment = new Experiment(problem, control)
        {
            Corners = Problem.Grid(peak - Hidden * width, peak + Hidden * width, 2 * (int)Hidden),
        };
        return experiment.Judge(solver, solved =>
        {
            var (found, exact) = (solved.Trajectory.Rows[^1][0], experiment.Exact(problem.End)[0]);
            var message = $"At {control}, with a pulse of width {Figures.Brief(width)} at t = {Figures.Brief(peak, 4)}, "
                + "y goes from "
                + $"{Figures.Brief(problem["y"], 5)} to {Figures.Brief(found, 5)}; truly it ends at {Figures.Brief(exact, 5)}.";
            return Finding.Within(Math.Abs(found - exact) / size, MostMissed, message)
                with
            { Symptom = symptom, IsCertain = true };
        });
    }
}

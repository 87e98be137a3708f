using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>A release that is about as brief as the longest step allowed is found, wherever it lies.</summary>
internal sealed class MaxStepCheck : Check
{
    // The limit on the step, in widths of a release. Steps that keep it put a call within one width of the peak, where the
    // rate is over a third of its greatest. So a release that is missed proves a longer step.
    private const double Limit = 2;

    // At this many widths from the peak the rate is 2e-16 of its greatest, so nothing gives it away.
    private const double Hidden = 6;

    // A solver that has seen a release at all gets far more of it right than this share.
    private const double MostMissed = 0.1;

    private const double Tolerance = 1e-5;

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
        // An unlimited step may land on one release by luck, but hardly on two.
        var (peak, margin) = (problem["T"], Hidden * problem["w"]);
        (double Time, Symptom Symptom)[] releases =
        [
            (peak, Symptom.None), (Figures.Round((peak + problem.End) / 2, 4), Symptom.None),
            (margin, AtEnds), (problem.End - margin, AtEnds),
        ];
        var apart = releases.Select(release => Try(solver, problem, [release.Time]) with { Symptom = release.Symptom });

        // Several releases make another model, which a solver that lists its models does not take.
        yield return solver.Claims.Models is null
            ? Finding.TogetherOrApart(Try(solver, problem, [.. releases.Select(release => release.Time)]), apart)
            : Finding.Worst(apart);
        if (solver.Claims.Backward)
        {
            var back = problem.With("y", problem["y"] + problem["c"]).WithTimes([problem.End, 0]);
            yield return Try(solver, back, [peak]) with { Symptom = Backward };
        }
    }

    private static Finding Try(Subject solver, Problem problem, double[] peaks)
    {
        var (width, start) = (problem["w"], problem["y"]);
        var control = StepControl.Tolerances(Tolerance, Tolerance) with { MaxStep = Limit * width };
        var alone = Array.ConvertAll(peaks, peak => ClosedForms.For(problem.With("T", peak))!);
        double[] Exact(double t) => [start + alone.Sum(one => one.At(t)[0] - start)];
        var experiment = new Experiment(WithReleasesAt(problem, peaks), control, Exact)
        {
            Corners = peaks.SelectMany(peak => Problem.Grid(peak - Hidden * width, peak + Hidden * width, 2 * (int)Hidden)),
        };
        return experiment.Judge(solver, solved =>
        {
            var (found, exact) = (solved.Trajectory.Rows[^1][0], Exact(problem.End)[0]);
            var message = $"At {control}, with {(peaks.Length == 1 ? "a pulse" : "pulses")} of width {Figures.Brief(width)} "
                + $"at t = {string.Join(", ", peaks.Order().Select(peak => Figures.Brief(peak, 4)))}, y goes from "
                + $"{Figures.Brief(start, 5)} to {Figures.Brief(found, 5)}; truly it ends at {Figures.Brief(exact, 5)}.";
            return Finding.Within(Math.Abs(found - exact) / problem["c"], MostMissed, message) with { IsCertain = true };
        });
    }

    private static Problem WithReleasesAt(Problem problem, double[] peaks)
    {
        if (peaks is [var only])
        {
            return problem.With("T", only);
        }

        var (model, parameter) = (problem.Model, problem.Model.Find("T"));
        var rate = peaks.Select(peak => model.Field.Equations[0].ReplaceLeaves(leaf => leaf == parameter ? peak : leaf))
            .Aggregate((sum, one) => sum + one);
        var several = model with { Name = "brief-releases", Field = new([rate]) };
        return new(several, problem.Parameters, problem.Initial, problem.Times);
    }
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The stiffness ladder of an adaptive solver.</summary>
/// <remarks>
/// Error control makes up for a wrong Jacobian, or for none, with steps of about 1/k, so the answer is right and only the work
/// shows the defect. The ladder ends at the first such rung, since the next would cost ten times more.
/// </remarks>
internal static class StiffWork
{
    // Tight enough for a wrong answer to stand clear of the allowance, and cheap even after a loss of order.
    private const double Tolerance = 1e-5;

    // Calibrated: a sound method may lose order as k grows, or stay explicit until stiffness is evident. Either costs a bounded
    // factor. Work counts as growing only beyond this factor, and only while the last tenfold k has at least doubled it.
    private const double MostWork = 30, StillGrowing = 2, Rung = 10;

    /// <summary>Its answers are right, but its work grows with k.</summary>
    public static Symptom Work { get; } = new("stiff-work");

    public static Finding Judge(Subject solver, Problem mild)
    {
        var control = Tolerances.For(mild, solver.Claims.SinglePrecision ? Tolerances.Loose : Tolerance);
        List<Reading> ladder = [];
        ImmutableArray<Chart> WorkChart() => ladder.Count < 2 || ladder[0].Evaluations is null ? [] : [Plot(ladder)];
        for (var k = StiffCheck.Mild; k <= StiffCheck.Stiffest(solver); k *= Rung)
        {
            var (accuracy, evaluations) = Solve(solver, mild.With("k", k), mild, control);
            if (accuracy.Failed)
            {
                return accuracy.Under($"With stiffness k = {Figures.Brief(k)}") with
                {
                    Symptom = ladder.Count == 0 ? StiffCheck.NotYetStiff : accuracy.Symptom,

                    // A sound solver that keeps its Jacobian for many steps is now and then caught out by one case.
                    IsCertain = accuracy.IsCertain && ladder.Count == 0,
                    IsMarginal = accuracy.IsMarginal || ladder.Count > 0,
                    Charts = () => [.. accuracy.Charts(), .. WorkChart()],
                };
            }

            ladder.Add(new(k, evaluations));
            if (ladder is [var first, .., var before, var last]
                && last.Evaluations > MostWork * first.Evaluations && last.Evaluations > StillGrowing * before.Evaluations)
            {
                return Weigh(ladder, last, control, Verdict.Fail) with
                {
                    Symptom = Work,
                    IsCertain = true,
                    Request = accuracy.Request,
                    Charts = WorkChart,
                };
            }
        }

        var costliest = ladder.Skip(1).MaxBy(reading => reading.Evaluations);
        return FromAfar(solver, mild, control) is { Failed: true } transient ? transient
            : ladder[0].Evaluations is null
                ? new(Verdict.Inconclusive, "It stays accurate, but does not count its evaluations, so its work is unknown.")
            : Weigh(ladder, costliest, control, Verdict.Pass) with { Charts = WorkChart };
    }

    private static Finding? FromAfar(Subject solver, Problem mild, StepControl control)
    {
        if (!mild.Model.Is(ProtheroRobinson.Model))
        {
            return null;
        }

        var problem = mild.With("k", StiffCheck.Stiffest(solver)).With("y", mild["y"] + 1);
        return Solve(solver, problem, problem, control).Accuracy.Under(
            $"With stiffness k = {Figures.Brief(problem["k"])} and a start off the slow solution") with
        {
            Symptom = StiffCheck.Transient,
        };
    }

    // The steps of a stiff method may be far too long for its interpolant, so only the last time is asked for.
    private static (Finding Accuracy, long? Evaluations) Solve(
        Subject solver, Problem problem, Problem alike, StepControl control)
    {
        long? evaluations = null;
        var experiment = new Experiment(alike, control) { Problem = problem.WithIntervals(1) };
        var accuracy = experiment.Judge(solver, solved =>
        {
            evaluations = solved.Evaluations;
            var allowed = Tolerances.Allowance(solver, control.Rtol, evaluations);
            return Tolerances.Weigh(experiment.Error(solved.Trajectory) / control.Rtol, allowed, control);
        });
        return (accuracy, evaluations);
    }

    private static Finding Weigh(List<Reading> ladder, Reading worst, StepControl control, Verdict verdict) => new(
        verdict,
        $"At {control} it takes {ladder[0].Evaluations} evaluations with stiffness k = {Figures.Brief(ladder[0].K)}, and "
        + (verdict == Verdict.Fail
            ? $"{worst.Evaluations} with k = {Figures.Brief(worst.K)}, although the solution is the same."
            : $"at most {worst.Evaluations} up to k = {Figures.Brief(ladder[^1].K)}, and stays accurate."))
    {
        Measured = (double?)worst.Evaluations / ladder[0].Evaluations,

        // Work that has stopped growing passes at any height.
        Allowed = verdict == Verdict.Pass && worst.Evaluations > MostWork * ladder[0].Evaluations ? null : MostWork,
    };

    private static Chart Plot(List<Reading> ladder) => new("Work against stiffness", new("k", true), new("evaluations", true),
    [
        Series.Of(
            "measured", SeriesStyle.Measurements, ladder.Select(r => r.K), ladder.Select(r => (double)(r.Evaluations ?? 0))),
        Series.Of(
            "allowed", SeriesStyle.Guide, ladder.Select(r => r.K), ladder.Select(_ => MostWork * ladder[0].Evaluations!.Value)),
    ]);

    private readonly record struct Reading(double K, long? Evaluations);
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Each output belongs to the time that was asked for. On y' = c the answer counts the steps that were taken.</summary>
internal sealed class OutputTimesCheck : Check
{
    // A dropped or extra step is off by a whole one.
    private const double AllowedSteps = 0.25;

    // A miscount gives a whole number of steps, but for the error of a scheme that is not exact on y' = c.
    private const double WholeStepMargin = 0.01;

    // A scheme that is not exact on y' = c errs by about N h steps, so it gets steps this much shorter.
    private const double Shortening = 1e-3;

    // Shorter than the margins within which careless loops take the end as reached.
    private const double Instant = 5e-9;

    // Steps that binary cannot hold. With these counts, quotients and running sums fall on both sides of a whole number.
    private static readonly double[] AwkwardSteps = [0.1, 0.01, 0.3, 0.07, 1 / 3.0];
    private static readonly int[] Counts = [7, 10, 29, 57];

    // A start that binary cannot hold either, and a step that it can, on which a scheme shows whether it is exact.
    private const double AwkwardStart = 0.7, BinaryStep = 1 / 1024.0;

    // Times are rounded as a user would type them, which loses nothing of a decimal step, and would spoil a third.
    private const int TypedDigits = 15, AllDigits = 17;

    // Misses that agree to this many decimals count as equal, so that the first of them is the one shown.
    private const int MissDecimals = 6;

    // Few and many, very short, crowded, very long, negative and late.
    private static readonly double[][] AwkwardTimes =
    [
        [0, 1], [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1], [0, 1e-4], [0, 1e-5, 0.3, 0.3001, 0.30011, 7.7], [0, 100],
        [-2.3, -0.7, 0], [5.1, 5.4, 9.9],
    ];

    /// <summary>The first output is not the start.</summary>
    public static Symptom FirstRow { get; } = new("first-row");

    public override string Id => "output-times";

    public override string Summary => "Each output is for the time asked: no step is dropped, added or overshot.";

    public override string Advice =>
        "Look at the loop that decides when an output has been reached. Round a number of steps to the nearest whole, "
        + "shorten the last step to land on the time, and store a copy of the state.";

    public override ImmutableArray<Model> Models { get; } = [Clock.Model];

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem problem) =>
        Finding.Worst(solver.Claims.IsAdaptive ? Adaptive(solver, problem) : Fixed(solver, problem)) with { IsCertain = true };

    /// <summary>Whether outputs are off by a whole number of steps, which is bookkeeping and not the formula.</summary>
    public static bool MissesWholeSteps(Pattern pattern) => !pattern.Claims.IsAdaptive
        && pattern.Worst<OutputTimesCheck>() is { } steps && Math.Abs(steps - Math.Round(steps)) < WholeStepMargin;

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<OutputTimesCheck>(FirstRow))
        {
            yield return new Cause(
                SolverPart.Storage,
                "Its first row is not the start, so the rows probably share one array, or are stored after the step.")
                .Widespread();
        }

        if (MissesWholeSteps(pattern) && pattern.Worst<OutputTimesCheck>() < 1 + WholeStepMargin)
        {
            yield return new Cause(
                SolverPart.StepCount,
                "Outputs are a whole step off, so the number of steps is probably found by truncating a quotient "
                + "or by comparing a running sum of times.").Widespread();
        }
    }

    private static int[] Directions(Subject solver) => solver.Claims.Backward ? [1, -1] : [1];

    // Backward, c changes sign too, so that y still rises.
    private static Problem Pose(Problem problem, int direction, IEnumerable<double> times) =>
        problem.With("c", direction * problem["c"]).WithTimes(times.Select(t => direction * t + 0.0));

    private static IEnumerable<Finding> Adaptive(Subject solver, Problem problem)
    {
        var control = Tolerances.For(problem, Tolerances.Tight(solver));
        Finding Hold(Problem posed, Outcome outcome) => Tolerances
            .Hold(solver, posed, control, Subject.Require(posed, control, outcome))
            .Under($"On y' = c with the times {string.Join(", ", posed.Times.Select(t => Figures.Exact(t)))}");
        foreach (var posed in Directions(solver).SelectMany(way => AwkwardTimes.Select(times => Pose(problem, way, times))))
        {
            yield return Hold(posed, solver.Ask(posed, control));
        }

        // A solver with a least step may refuse this one, but none may take it for already done.
        var instant = problem.With("c", problem["c"] / Instant).WithTimes([0, Instant]);
        if (solver.Ask(instant, control) is Outcome.Solved solved)
        {
            yield return Hold(instant, solved);
        }
    }

    private static IEnumerable<Finding> Fixed(Subject solver, Problem problem)
    {
        var probe = Count(solver, problem.WithTimes([0, Problems.Intervals * BinaryStep]), BinaryStep);
        var unit = probe.Measured * BinaryStep <= Steps.RoundOff(solver, problem, Problems.Intervals) ? 1 : Shortening;
        var runs =
            from direction in Directions(solver)
            from start in (double[])[0, AwkwardStart]
            from awkward in AwkwardSteps
            from count in Counts
            from stride in (int[])[count, 1]
            where start == 0 || count == Counts[1]
            let step = awkward * unit
            let times = Enumerable.Range(0, count / stride + 1).Select(k => start * unit + k * stride * step)
            let digits = Figures.Round(awkward, TypedDigits) == awkward ? TypedDigits : AllDigits
            select Count(solver, Pose(problem, direction, times.Select(t => Figures.Round(t, digits))), step);
        return runs.Prepend(probe);
    }

    private static Finding Count(Subject solver, Problem problem, double step)
    {
        var run = solver.Solve(problem, StepControl.Fixed(step)).Trajectory;
        double[] ahead =
        [
            .. run.Rows.Select((row, k) =>
                (row[0] - problem["y"]) / (Math.Abs(problem["c"]) * step) - Math.Abs(run.Times[k] - problem.Start) / step),
        ];
        var worst = Enumerable.Range(0, ahead.Length).MaxBy(k => Math.Round(Math.Abs(ahead[k]), MissDecimals));
        var off = Math.Abs(ahead[worst]);
        var message = off <= AllowedSteps
            ? "Every output is the right number of steps from the start."
            : $"On y' = c from t = {Figures.Brief(problem.Start, 6)} with step {Figures.Brief(step, 6)}, "
                + $"the output for t = {Figures.Brief(run.Times[worst], 6)} is {Figures.Brief(off)} "
                + $"{(Figures.Round(off, 3) == 1 ? "step" : "steps")} {(ahead[worst] > 0 ? "ahead" : "behind")}.";
        return Finding.Within(ahead.Max(Math.Abs), AllowedSteps, message) with
        {
            Symptom = Math.Abs(ahead[0]) > AllowedSteps ? FirstRow : Symptom.None,
            Request = new(problem, StepControl.Fixed(step)),
            Charts = () => off <= AllowedSteps ? [] :
            [
                new("Where its outputs are", new("t"), new("steps ahead"),
                    [Series.Of("measured", SeriesStyle.Measurements, run.Times, ahead)]),
            ],
        };
    }
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Every crossing is reported once, in the right direction, and as accurately as the solution is known.</summary>
/// <remarks>
/// The solution is y = y(0) exp((s/omega) sin(omega t)), so it passes the level of a given sine at known times. Each trial adds
/// one difficulty to the first, and a wrong count in it is put down to that difficulty.
/// </remarks>
internal sealed class EventsCheck : Check
{
    // The run ends on a crest, far from every level. Crossings of these sines are about half a cycle apart, which no step spans.
    private const double Cycles = 2.25, Upper = 0.35, Lower = -0.45, Unreached = 1.5;

    // Two levels this close are crossed within one step, and an event this near an end lies in the first or the last.
    private const double Close = 1e-3, NearEnd = 1e-3;

    private const int FixedSteps = 256;

    public static Symptom Missed { get; } = new("event-missed");

    public static Symptom Invented { get; } = new("event-invented");

    public static Symptom Mistimed { get; } = new("event-mistimed");

    /// <summary>The events are right, but the solution is worse for them.</summary>
    public static Symptom Disturbed { get; } = new("event-disturbs");

    public static Symptom Direction { get; } = new("event-direction");

    public static Symptom SameStep { get; } = new("events-in-one-step");

    public static Symptom AtEnds { get; } = new("event-near-end");

    public static Symptom OnOutput { get; } = new("event-on-output");

    public static Symptom Backward { get; } = new("event-backward");

    public override string Id => "events";

    public override string Summary => "Each crossing is reported once, in its direction, and as accurately as the solution.";

    public override string Advice =>
        "Look at the test for a change of sign over a step, and at the interpolant on which the root is then found.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(claims.Events, "to find events");

    public override Finding Judge(Subject solver, Problem original)
    {
        var end = Figures.Round(Cycles * Math.Tau / original["omega"], 4);
        var problem = original.With("a", 0).WithTimes(Problem.Grid(0, end, Problems.Intervals));
        Watch Level(double sine, int direction = 0) => Passing(problem, sine, direction);
        Watch Moment(double t) => new($"t passing {Figures.Brief(t, 6)}", new(Expression.Time - t, 0), [t]);
        var plain = Pose(solver, problem);
        var allowed = EventAccuracy.AllowedError(solver, plain);
        (Symptom? Difficulty, Watch[] Watches)[] trials =
        [
            (null, [Level(Upper), Level(Unreached)]),
            (Direction, [Level(Upper, 1), Level(Lower, -1)]),
            (SameStep, [Level(Upper + Close), Level(Upper)]),
            (AtEnds, [Moment(NearEnd * end), Moment((1 - NearEnd) * end)]),
            (OnOutput, [Moment(problem.Times[3])]),
        ];
        IEnumerable<Finding> Trials()
        {
            yield return Finding.TogetherOrApart(
                Try(solver, plain, allowed, null, [.. trials.SelectMany(trial => trial.Watches).DistinctBy(watch => watch.Name)]),
                trials.Select(trial => Try(solver, plain, allowed, trial.Difficulty, trial.Watches)));
            if (solver.Claims.Backward)
            {
                // This trial adds only the direction of time, so it is a cycle shorter.
                var earliest = -Figures.Round(end * (Cycles - 1) / Cycles, 4);
                var back = Pose(solver, problem.WithTimes(Problem.Grid(0, earliest, Problems.Intervals)));
                yield return Try(
                    solver, back, EventAccuracy.AllowedError(solver, back), Backward, Passing(back.Problem, Upper, 0));
            }
        }

        return Finding.Worst(Trials());
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        (Symptom Symptom, string Text)[] causes =
        [
            (Missed, "It misses plain crossings, so it probably stops watching after the first, watches one direction only, "
                + "or tests the sign at too few points."),
            (Invented, "It reports crossings that do not happen, so it probably finds one root again as it goes on."),
            (Mistimed, "Its event times are less accurate than its solution, so the root is probably found on the chord of the "
                + "step, taken from the step's end, or left at a loose tolerance."),
            (Disturbed, "Its solution is right until it meets an event, "
                + "so it probably does not go on from the state at that time."),
            (Direction, "It finds crossings in both directions but not in one, "
                + "so it probably ignores or reverses the direction."),
            (SameStep, "It finds single events but not two close together, so it probably handles only one event in each step."),
            (AtEnds, "It finds events on the way but not next to an end, "
                + "so its first or its last step is probably not searched."),
            (OnOutput, "It mishandles an event that falls exactly on an output time, "
                + "so a value of exactly zero probably counts for both neighbouring steps, or for neither."),
            (Backward, "It finds events forward but not backward, so its search probably assumes that time increases."),
        ];
        return causes.Where(cause => pattern.Fails<EventsCheck>(cause.Symptom))
            .Select(cause => new Cause(SolverPart.Events, cause.Text));
    }

    private static Experiment Pose(Subject solver, Problem problem) => new(
        problem, EventAccuracy.Control(solver, problem, FixedSteps), t => [Height(problem, Math.Sin(problem["omega"] * t))]);

    private static double Height(Problem problem, double sine) => problem["y"] * Math.Exp(problem["s"] / problem["omega"] * sine);

    private static Watch Passing(Problem problem, double sine, int direction)
    {
        var (level, turns) = (Height(problem, sine), (int)Math.Ceiling(Cycles));
        var times =
            from turn in Enumerable.Range(-turns - 1, 2 * turns + 2)
            from way in (int[])[1, -1]
            let t = (turn * Math.Tau + (way == 1 ? Math.Asin(sine) : Math.PI - Math.Asin(sine))) / problem["omega"]
            where direction != -way && t / problem.End is > 0 and < 1
            select t;
        var verb = direction switch { 1 => "rising through", -1 => "falling through", _ => "passing" };
        return new($"y {verb} {Figures.Brief(level, 7)}", new(new Variable(0) - level, direction), [.. times]);
    }

    private static Finding Try(Subject solver, Experiment plain, double allowed, Symptom? difficulty, params Watch[] watches)
    {
        var experiment = plain with { Control = plain.Control with { Events = [.. watches.Select(watch => watch.Formula)] } };
        var exact = watches.Select(watch => watch.Times).ToList();

        // A relative error is in units of the crest, and at the lower level the solution changes at no less than this rate.
        var problem = plain.Problem;
        var pace = problem["s"] * Math.Sqrt(1 - Lower * Lower) * Height(problem, Lower) / Height(problem, 1);
        IReadOnlyList<double[]> reported = [];
        var finding = experiment.Judge(solver, solved =>
        {
            reported = solved.Events;
            var error = experiment.Error(solved.Trajectory);
            return (EventAccuracy.Miscount(watches.Select(watch => watch.Name), exact, reported) ?? Finding.Worst(
            [
                EventAccuracy.Timing(exact, reported, allowed / pace),
                Finding.Within(error, allowed, $"With events its outputs have a relative error of {Figures.Brief(error, 2)}; "
                    + $"its accuracy without them allows {Figures.Brief(allowed, 2)}.") with { Symptom = Disturbed },
            ])).Under($"At {plain.Control}");
        });
        Series Marks(string label, IEnumerable<double[]> times) => Series.Of(
            label, SeriesStyle.Points, times.SelectMany(t => t), times.SelectMany(t => t).Select(t => plain.Exact(t)[0]));
        return finding with
        {
            Symptom = !finding.Failed ? Symptom.None
                : difficulty is { } added && (finding.Symptom != Mistimed || added == Backward) ? added
                : finding.Symptom,
            Charts = () => finding.Symptom == Mistimed || !finding.Failed
                ? [EventAccuracy.Plot(exact, reported, allowed / pace)]
                : finding.Symptom == Disturbed ? finding.Charts()
                : [.. finding.Charts().Select(chart => chart with
                {
                    Series = [chart.Series[0], Marks("true events", exact), Marks("reported events", reported)],
                })],
        };
    }

    private sealed record Watch(string Name, EventFormula Formula, double[] Times);
}

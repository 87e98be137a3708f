using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Two brief releases, which only the stops reveal, both arrive in full.</summary>
internal sealed class SwitchesCheck : Check
{
    // Each release is 1 in these units. Euler's method may lose a quarter of a ramp that its grid divides, and there are two.
    private const double Missing = 0.6;

    // Error control that meets a jump at the very end of a step is less reliable than usual, and the allowance is as for an
    // interpolant. A tolerance this tight keeps that far below one release.
    private const double Tolerance = 1e-6;

    private const int FixedSteps = 16;

    // A stop this much nearer to zero than the start is not what the start plus their difference rounds to.
    private const double NearZero = 1e-3;

    /// <summary>Both releases are found, but a step takes the rate of the other side of a stop.</summary>
    public static Symptom WrongSide { get; } = new("stop-side");

    /// <summary>It goes wrong only when stops are also output times.</summary>
    public static Symptom OnOutput { get; } = new("stop-on-output");

    /// <summary>It goes wrong only at a stop near zero, reached from far below.</summary>
    public static Symptom AcrossZero { get; } = new("stop-across-zero");

    /// <summary>It goes wrong only when time decreases.</summary>
    public static Symptom Backward { get; } = new("stop-backward");

    public override string Id => "switches";

    public override string Summary => "It finds pulses that only the stops reveal, and takes the jump at each.";

    public override string Advice =>
        "End a step on every stop, start afresh there, and evaluate the equations just inside the stretch being crossed.";

    public override ImmutableArray<Model> Models { get; } = [Releases.Sudden];

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(claims.Switches, "to take switches");

    public override Finding Judge(Subject solver, Problem problem) => Finding.Worst(Trials(solver, Releases.ToTheEnd(problem)));

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        var text = pattern.Fails<SwitchesCheck>(WrongSide)
                ? "It finds the pulses but gets their size wrong, so a stage at a stop probably sees the other side of the jump, "
                    + "or a slope from before the stop is kept."
            : pattern.Fails<SwitchesCheck>(OnOutput)
                ? "It goes wrong only where a stop is also an output time, so one of the two is probably dropped."
            : pattern.Fails<SwitchesCheck>(AcrossZero)
                ? "It goes wrong only from a negative start, so it probably reaches a stop by adding a step to t, "
                    + "and does not allow for the rounding."
            : pattern.Fails<SwitchesCheck>(Backward)
                ? "It honours stops forward but not backward, "
                    + "so its search for the next stop probably assumes that time increases."
            : pattern.Fails<SwitchesCheck>(Symptom.None)
                ? "It misses a pulse whose ends it was told, so it probably ignores the stops, or all but the first."
            : null;
        return text is null ? [] : [new(SolverPart.Events, text)];
    }

    private static IEnumerable<Finding> Trials(Subject solver, Problem problem)
    {
        if (!solver.Claims.IsAdaptive)
        {
            yield return Try(solver, problem, Missing, Symptom.None, Ramped(problem));

            // At order 1, one stage on the wrong side of a jump costs no more than the method does anyway.
            if (solver.Claims.Order == 1)
            {
                yield break;
            }
        }

        var allowed = solver.Claims.IsAdaptive
            ? Tolerances.Interpolation * Tolerances.Spread * Control(solver, problem).Rtol
            : Math.Sqrt(solver.ErrorFloor);
        var plain = Try(solver, problem, allowed, Symptom.None);
        var isMissed = solver.Claims.IsAdaptive && plain.Measured > Missing;
        yield return plain.Symptom.IsNoAnswer || isMissed ? plain : plain with { Symptom = WrongSide };
        if (solver.Claims.IsAdaptive)
        {
            yield return Try(solver, problem.WithTimes([0, .. PosedProblem.Of(problem).Stops, problem.End]), allowed, OnOutput);
            var early = problem.With("T1", Figures.Round(problem["T1"] * NearZero, 4)).WithTimes([-problem.End, problem.End]);
            yield return Try(solver, early, allowed, AcrossZero);
        }

        if (solver.Claims.Backward)
        {
            var back = problem.With("y", problem["y"] + 2 * problem["c"]).WithTimes([problem.End, 0]);
            yield return Try(solver, back, allowed, Backward);
        }
    }

    private static StepControl Control(Subject solver, Problem problem) =>
        !solver.Claims.IsAdaptive ? StepControl.Fixed(problem.Span / FixedSteps)
        : solver.Claims.SinglePrecision ? StepControl.Tolerances(Tolerances.Loose, Tolerances.Loose)
        : StepControl.Tolerances(Tolerance, Tolerance);

    // The same releases at rates that rise and fall without a jump, so that it does not matter which side a stage sees.
    private static Problem Ramped(Problem problem)
    {
        var (width, peak) = (problem["w"], 2 * problem["c"] / problem["w"]);
        var rates = new TimeSeries(
            "release",
            [.. new[] { problem["T1"], problem["T2"] }.SelectMany(start => new[] { start, start + width / 2, start + width })],
            [0, peak, 0, 0, peak, 0],
            isStaircase: false);
        var model = problem.Model with { Name = "ramped-releases", Field = new([new Lookup(rates, Expression.Time)]) };
        return new(model, problem.Parameters, problem.Initial, problem.Times);
    }

    private static Finding Try(Subject solver, Problem problem, double allowed, Symptom symptom, Problem? variant = null)
    {
        double[] starts = [problem["T1"], problem["T2"]];
        var (size, control) = (problem["c"], Control(solver, problem));
        var experiment = new Experiment(problem, control)
        {
            Problem = variant ?? problem,
            Corners = PosedProblem.Of(problem).Stops,
        };
        var finding = experiment.Judge(solver, solved =>
        {
            var (t, found) = problem.Times.Zip(solved.Trajectory.Column(0))
                .MaxBy(output => Math.Abs(output.Second - experiment.Exact(output.First)[0]));
            var exact = experiment.Exact(t)[0];
            var message = $"At {control}, told of pulses at t = {Figures.Brief(starts[0], 4)} and {Figures.Brief(starts[1], 4)}, "
                + $"it has y = {Figures.Brief(found, 6)} at t = {Figures.Brief(t, 4)}; truly it is {Figures.Brief(exact, 6)}.";
            return Finding.Within(Math.Abs(found - exact) / size, allowed, message);
        });
        return symptom == Symptom.None ? finding : finding with { Symptom = symptom };
    }
}

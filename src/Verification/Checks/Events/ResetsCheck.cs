using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>After an event that changes the state, the solver goes on from the new state and from nothing older.</summary>
internal sealed class ResetsCheck : Check
{
    // The run ends half-way to the next harvest, so that no error of timing changes their number.
    private const int Harvests = 3;

    // Outputs are so dense that some fall between an event and the end of the step that found it.
    private const int Outputs = 48, FixedSteps = 8 * Outputs;

    // A level this much above the threshold would be crossed in the same step, had the harvest not come first.
    private const double Close = 1e-5;

    // Every method is exact on straight lines, and may lose about a tolerance in timing each event. A slope kept from before an
    // event is mostly hidden from the error estimate, and costs tens of tolerances each time.
    private const double TolerancesPerEvent = 3;

    /// <summary>The events come at the right times, but outputs around them are wrong.</summary>
    public static Symptom WrongState { get; } = new("reset-state");

    /// <summary>An event is reported that an earlier one in the same step had prevented.</summary>
    public static Symptom Overtaken { get; } = new("reset-overtaken");

    /// <summary>It is not exact on straight lines whose slope an event changes.</summary>
    public static Symptom OldSlope { get; } = new("reset-old-slope");

    public override string Id => "resets";

    public override string Summary => "After an event changes the state, it goes on from the right time and the new state.";

    public override string Advice =>
        "At a reset, go back to the event's time, give the outputs before it, compute every new value from the old state, "
        + "and discard the rest of the step with any saved slope or history.";

    public override ImmutableArray<Model> Models { get; } = [HarvestedLogistic.AtThreshold];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) =>
        Exemptions.Unless(claims is { Events: true, Resets: true }, "events and resets");

    public override Finding Judge(Subject solver, Problem problem) => Finding.Worst(Trials(solver, problem));

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<EventsCheck>(EventsCheck.Mistimed))
        {
            return [new(SolverPart.Events, "It mistimes events without resets too, so the root is probably at fault.")];
        }

        var text = pattern.Fails<ResetsCheck>(WrongState)
                ? "Its harvests come on time but the outputs around them are wrong, "
                    + "so outputs are probably interpolated across a reset, or taken from the discarded part of the step."
            : pattern.Fails<ResetsCheck>(Overtaken)
                ? "It reports an event that an earlier reset prevents, so it probably does not take a step's events "
                    + "in order of time, or does not discard the step after the first reset."
            : pattern.Fails<ResetsCheck>(OldSlope)
                ? "It is not exact on straight lines once an event changes their slope, so a slope or history from before the "
                    + "reset is probably kept, or new values are used while others are still being computed."
            : pattern.Fails<EventsCheck>() ? null
            : "Its harvests come at the wrong times, so it probably ignores the reset, applies it at the end of the step, "
                + "or goes on with what it knew before.";
        return text is null ? [] : [new(SolverPart.Events, text)];
    }

    private static IEnumerable<Finding> Trials(Subject solver, Problem original)
    {
        var (r, capacity, level) = (original["r"], original["K"], original["H"]);
        double TimeToLevel(double stock) => Math.Log(level * (capacity - stock) / (stock * (capacity - level))) / r;
        var (first, period) = (TimeToLevel(original["N"]), TimeToLevel((1 - original["h"]) * level));
        double[] harvests = [.. Enumerable.Range(0, Harvests).Select(k => first + k * period)];
        var harvested = original.WithTimes(Problem.Grid(0, Figures.Round(harvests[^1] + period / 2, 4), Outputs));
        var smooth = new Problem(harvested.Model with { Events = [] }, harvested.Parameters, harvested.Initial, harvested.Times);
        var control = EventAccuracy.Control(solver, smooth, FixedSteps);
        var untouched = new Experiment(smooth, control, t => [capacity / (1 + (capacity / smooth["N"] - 1) * Math.Exp(-r * t))]);
        var allowed = Harvests * EventAccuracy.AllowedError(solver, untouched);
        var allowedTime = allowed * capacity / (r * level * (1 - level / capacity));
        var harvest = new EventFormula(new Variable(0) - level, 1, [(1 - original["h"]) * new Variable(0)]);

        Finding Try(string[] names, EventFormula[] events, double[][] exact)
        {
            var experiment = new Experiment(smooth, control with { Events = events }, ClosedForms.For(harvested)!.At);
            return experiment.Judge(solver, solved =>
            {
                var error = experiment.Error(solved.Trajectory, t => harvests.All(time => Math.Abs(t - time) > allowedTime));
                return (EventAccuracy.Miscount(names, exact, solved.Events) ?? Finding.Worst(
                [
                    EventAccuracy.Timing(exact, solved.Events, allowedTime),
                    Finding.Within(error, r * allowedTime, $"Its outputs have a relative error of {Figures.Brief(error, 2)}; "
                        + $"its accuracy without harvests allows {Figures.Brief(r * allowedTime, 2)}.")
                        with { Symptom = WrongState },
                ])).Under($"At {control}");
            });
        }

        yield return Try(["the harvest"], [harvest], [harvests]);
        var beyond = harvest with { Formula = harvest.Formula - Close };
        yield return Try(["a level just above the threshold", "the harvest"], [beyond, harvest], [[], harvests]) with
        {
            Symptom = Overtaken,
        };

        // At order 1 a reset at the end of the step is as accurate as the rest.
        if (solver.Claims is { MaxVariables: null or > 1 } and not { IsAdaptive: false, Order: 1 })
        {
            yield return StraightLines(solver, original["N"]);
        }
    }

    // x' = v. Each time x reaches 1 it is halved, and v gains half of the x from just before, so each leg takes 1/(2v).
    private static Finding StraightLines(Subject solver, double start)
    {
        var builder = new ModelBuilder("steady-harvest", "Steady growth whose rate rises at each harvest");
        var (x, v) = (builder.Variable("x", start, start, start), builder.Variable("v", 1, 1, 1));
        static double Speed(int harvests) => 1 + harvests / 2.0;
        double TimeOf(int k) => 1 - start + Enumerable.Range(1, k).Sum(earlier => 1 / (2 * Speed(earlier)));
        double[] times = [.. Enumerable.Range(0, Harvests).Select(TimeOf)];
        double[] Exact(double t) => times.Count(time => time <= t) is > 0 and var done
            ? [0.5 + Speed(done) * (t - times[done - 1]), Speed(done)]
            : [start + t, 1];
        var problem = builder.Build(v, 0).At([0, Figures.Round((times[^1] + TimeOf(Harvests)) / 2, 4)]);
        var control = solver.Claims.IsAdaptive
            ? StepControl.Tolerances(Tolerances.Loose, Tolerances.Loose * Tolerances.Negligible)
            : StepControl.Fixed(problem.Span / FixedSteps);
        var allowed = Harvests * TolerancesPerEvent
            * (control.IsFixed ? control.Step * control.Step + solver.ErrorFloor : control.Rtol);
        var experiment = new Experiment(problem, control with { Events = [new(x - 1, 1, [x / 2, v + x / 2])] }, Exact);
        return experiment.Judge(solver, solved =>
        {
            var error = experiment.Error(solved.Trajectory);
            return Finding.Within(error, allowed, $"At {control}, on straight lines whose slope each reset changes, "
                + $"the relative error is {Figures.Brief(error, 2)}; {Figures.Brief(allowed, 2)} is allowed.");
        }) with
        {
            Symptom = OldSlope,
        };
    }
}

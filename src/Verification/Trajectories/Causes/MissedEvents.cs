using PopVerify.Models;
using PopVerify.Oracles;
using static PopVerify.Verification.ChangeTiming;

namespace PopVerify.Verification;

/// <summary>Looks for an event that a wrong file skips, or has at another time.</summary>
internal sealed class MissedEvents(FileComparison comparison, Trials trials, ChangeTiming timing)
{
    // An event is cancelled within this share of the span around its time.
    private const double Instant = 1e-9;

    private readonly Problem problem = comparison.Problem;
    private readonly List<Discontinuity> events = [.. comparison.Curve.Discontinuities.Where(at => at.Event is not null)];

    public static string NameOf(ModelEvent happening) =>
        happening.Name.StartsWith("event ", StringComparison.Ordinal) ? happening.Name : $"event {happening.Name}";

    public string? Find()
    {
        var suspects = timing.Suspects(events, at => at.Time);
        var next = events.Where(at => at.Time > trials.Onset.Time).Take(1);
        return suspects.Select(Skipped).Concat(suspects.Concat(next).Select(Moved)).OfType<string>().FirstOrDefault();
    }

    private ModelEvent EventOf(Discontinuity occurrence) => problem.Model.Events[occurrence.Event!.Value];

    private double After(Discontinuity occurrence) =>
        events.Find(at => at.Time > occurrence.Time)?.Time ?? double.PositiveInfinity;

    // The event still fires, but leaves every variable as it is.
    private Problem Without(Discontinuity occurrence, bool andLater = false, ModelEvent? instead = null)
    {
        var margin = Instant * (comparison.Curve.Latest - problem.Start);
        var since = Expression.Time > occurrence.Time - margin;
        var within = andLater ? since : Switches.And(since, Expression.Time < occurrence.Time + margin);
        Assignment Guarded(Assignment set) => new(
            set.Variable,
            Switches.If(within, new Variable(set.Variable), set.Value),
            set.Scale is null ? null : Switches.If(within, 1, set.Scale));
        var (own, isFirst) = (EventOf(occurrence), events.Find(at => at.Event == occurrence.Event) == occurrence);
        var changed = problem.Model.Events.SetItem(
            occurrence.Event!.Value, own with { Assignments = andLater && isFirst ? [] : [.. own.Assignments.Select(Guarded)] });
        var model = problem.Model with { Events = instead is null ? changed : changed.Add(instead) };
        return new(model, problem.Parameters, problem.Initial, problem.Times);
    }

    private string? Skipped(Discontinuity occurrence)
    {
        var cause = $"the run missed {NameOf(EventOf(occurrence))} at t = {Time(occurrence.Time)}";
        var advice = EventOf(occurrence).Schedule is null
            ? "Check that the solver looks for its condition, and applies it."
            : "Check that the run lists that time, and that the solver stops there.";
        var once = trials.Against(Without(occurrence));
        return trials.Test(once, Trials.PlainGain)?.Describe(cause, "without it", advice)
            ?? trials.Test(trials.Against(Without(occurrence, andLater: true)), Trials.PlainGain)
                ?.Describe($"{cause} and ever after", "without it", advice)
            ?? trials.Test(once, Trials.PlainGain, After(occurrence))?.Describe(cause, "without it", advice);
    }

    private string? Moved(Discontinuity occurrence)
    {
        var (due, own) = (occurrence.Time, EventOf(occurrence));
        Problem At(double time) => Without(occurrence, instead: new(own.Name, own.Assignments) { Schedule = new([time]) });
        var bracket = due > trials.Onset.Time
            ? timing.LeadingTo(trials.Onset)
            : timing.Departure(trials.Against(Without(occurrence)), due, After(occurrence));

        // After an early event, the next may come as much earlier. Up to its own time it cannot be told from an extra one.
        if (bracket is not { } between
            || timing.Fit(At, between, After(occurrence) - Math.Max(0, due - between.Low)) is not var (time, agreement)
            || time == due || agreement.Until <= due)
        {
            return null;
        }

        return agreement.Describe(
            $"the run has {NameOf(own)} {(time > due ? "late" : "early")}, by {Figures.Brief(Math.Abs(time - due))}",
            $"with it at t = {Figures.Exact(time)} instead of {Time(due)}",
            "Make the solver stop at the event itself, and not at a step or an output near it.");
    }
}

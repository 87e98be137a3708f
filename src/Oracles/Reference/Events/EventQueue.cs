using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The events that have fired and wait to be executed, under the rules of <see cref="ModelEvent"/>.</summary>
internal sealed class EventQueue
{
    private readonly RunState run;
    private readonly EventSlots[] events;
    private readonly bool[] wasTrue;
    private readonly List<Pending> pending;

    /// <summary>Before the start, an event that may fire there counts as false, and any other as it is at the start.</summary>
    public EventQueue(RunState run, EventSlots[] events, Instant start)
    {
        (this.run, this.events, Instant, pending) = (run, events, start, []);
        wasTrue = Array.ConvertAll(events, slots => !slots.Event.FiresAtStart && IsTrue(slots));
    }

    private EventQueue(EventQueue other) => (run, events, Instant, wasTrue, pending) =
        (other.run, other.events, other.Instant.Copy(), [.. other.wasTrue], [.. other.pending]);

    /// <summary>The state that the events read and change.</summary>
    public Instant Instant { get; }

    /// <summary>The place at which the next pending event is due, or else the run's end.</summary>
    public DoubleDouble NextDue => pending.Aggregate(run.End, (next, waiting) => DoubleDouble.Min(next, waiting.Due));

    public bool HasDue => pending.Exists(IsDue);

    /// <summary>One in which events can be tried without effect on this one.</summary>
    public EventQueue Copy() => new(this);

    /// <summary>
    /// Fires the events whose triggers have turned true, and cancels those that need one which has turned false.
    /// </summary>
    /// <param name="sparesDue">
    /// Whether the triggers are those of the moment after, which is too late to cancel what is due now.
    /// </param>
    public void ReadTriggers(bool sparesDue = false)
    {
        for (var index = 0; index < events.Length; index++)
        {
            var (isTrue, which) = (IsTrue(events[index]), index);
            if (isTrue && !wasTrue[index])
            {
                Fire(index);
            }
            else if (!isTrue && wasTrue[index] && !events[index].Event.IsPersistent)
            {
                pending.RemoveAll(waiting => waiting.Event == which && !(sparesDue && IsDue(waiting)));
            }

            wasTrue[index] = isTrue;
        }
    }

    /// <exception cref="RunStopped">Its delay is negative or not a number.</exception>
    public void Fire(int index)
    {
        var slots = events[index];
        var delay = slots.Delay is { } slot ? Instant.Values[slot] : 0;
        if (!(delay.Hi >= -run.SameTime))
        {
            throw new RunStopped($"At t = {run.When}, the delay of {slots.Event.Name} is {Figures.Brief(delay.Hi)}.");
        }

        var values = slots.Event.UsesValuesFromTriggerTime
            ? Array.ConvertAll(slots.Values, value => Instant.Values[value])
            : null;
        pending.Add(new(index, delay.IsFinite ? run.Place + delay : double.MaxValue, values));
    }

    /// <summary>The events that may be executed next, in the order in which they fired.</summary>
    public List<Pending> Candidates()
    {
        var due = pending.FindAll(IsDue);
        var highest = double.NegativeInfinity;
        DoubleDouble Priority(Pending waiting) => events[waiting.Event].Priority is { } slot ? Instant.Values[slot] : double.NaN;
        due.ForEach(waiting => highest = double.MaxNumber(highest, Priority(waiting).Hi));
        return due.FindAll(waiting => !(Priority(waiting).Hi < highest));
    }

    /// <exception cref="RunStopped">It gives a variable a value that is not finite.</exception>
    public void Execute(Pending chosen)
    {
        pending.RemoveAt(pending.FindIndex(waiting => ReferenceEquals(waiting, chosen)));
        var slots = events[chosen.Event];
        var values = new DoubleDouble[slots.Variables.Length];
        var areCurrent = true;
        for (var k = 0; k < values.Length; k++)
        {
            var value = chosen.Values?[k] ?? Instant.Values[slots.Values[k]];
            areCurrent &= value == Instant.Values[slots.Values[k]];
            values[k] = slots.Scales[k] is { } scale ? value * Instant.Values[scale] : value;
            if (!values[k].IsFinite)
            {
                var name = run.Model.Variables[slots.Variables[k]].Name;
                throw new RunStopped($"At t = {run.When}, {slots.Event.Name} gives {name} no finite value.");
            }
        }

        Instant.Assign(slots.Variables, values, areCurrent ? slots.Values : null);
        run.Work.SpendOnInstant(Instant.Values.Length + pending.Count);
        ReadTriggers();
    }

    /// <summary>Whether both have one state and the same events to come, but for rounding.</summary>
    public bool IsLike(EventQueue other)
    {
        bool Near(DoubleDouble a, DoubleDouble b, double error) =>
            Math.Abs((a - b).Hi) <= error + run.Precision.Resolution * Math.Abs(a.Hi) + StepSize.Negligible;
        static IEnumerable<Pending> Sorted(EventQueue queue) => queue.pending.OrderBy(waiting => (waiting.Event, waiting.Due));
        return Enumerable.Range(0, run.State.Length).All(i => Near(Instant.Values[i], other.Instant.Values[i], Instant.Errors[i]))
            && pending.Count == other.pending.Count
            && Sorted(this).Zip(Sorted(other), (a, b) => a.Event == b.Event && Near(a.Due, b.Due, 0)
                && (a.Values ?? []).Zip(b.Values ?? [], (x, y) => Near(x, y, 0)).All(same => same)).All(same => same);
    }

    private bool IsTrue(EventSlots slots) => slots.Trigger is { } slot && Instant.Values[slot].Hi != 0;

    private bool IsDue(Pending waiting) => (waiting.Due - run.Place).Hi <= run.SameTime;

    /// <summary>One firing of an event.</summary>
    /// <param name="Event">Its number in the model.</param>
    /// <param name="Due">The place at which it is to be executed.</param>
    /// <param name="Values">What it will assign, if that was computed as it fired.</param>
    internal sealed record Pending(int Event, DoubleDouble Due, DoubleDouble[]? Values);
}

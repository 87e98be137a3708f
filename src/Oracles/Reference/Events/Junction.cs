using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Takes a run from one smooth piece to the next: executes the events that are due, and decides each switch's side.
/// </summary>
internal sealed class Junction
{
    /// <summary>A run that begins this many pieces at one time is getting nowhere.</summary>
    private const int MostRestarts = 100;

    /// <summary>A switch that is sent back and forth this often has no side on which the solution can go on.</summary>
    private const int MostFlips = 6;

    private readonly RunState run;
    private readonly Tape tape;
    private readonly TaylorStepper taylor;
    private readonly EventSlots[] events;
    private readonly int[] triggers;
    private EventQueue? queue;
    private Timetable? timetable;
    private DoubleDouble lastPlace;
    private int restarts;

    public Junction(RunState run, PreparedModel prepared, Tape tape, TaylorStepper taylor)
    {
        (this.run, this.tape, this.taylor, Log) = (run, tape, taylor, new(run, tape));
        Instant = new(tape, tape.Constants(run.Inputs, run.Precision.Perturbation), run.Precision.Resolution);
        int SlotOf(Expression formula) => tape.Results[prepared.PositionOf(formula)];
        events = [.. run.Model.Events.Select(source => new EventSlots(source, SlotOf))];
        triggers = Array.ConvertAll(Array.FindAll(events, slots => slots.Trigger is not null), slots => slots.Trigger!.Value);
    }

    /// <summary>Where the present piece began.</summary>
    public Instant Instant { get; }

    public SmoothPiece Piece { get; private set; } = null!;

    public EventLog Log { get; }

    /// <summary>Where the present piece ends, unless a switch ends it sooner.</summary>
    public DoubleDouble Stop => run.Past.NextExit(
        run.Place, queue is null ? run.End : DoubleDouble.Min(queue.NextDue, timetable!.Next));

    /// <summary>Begins the first piece.</summary>
    public void Start()
    {
        Instant.Set(0, run.State, run.Past);
        Instant.Evaluate();
        if (events.Length > 0)
        {
            (queue, timetable) = run.Direction > 0
                ? (new EventQueue(run, events, Instant), new Timetable(run))
                : throw new RunStopped("A model with events cannot be solved backward in time.");
        }

        Leave([]);
    }

    /// <summary>Ends a piece with <paramref name="last"/>, and begins the next.</summary>
    public void Pass(Segment last, List<Crossing> crossings)
    {
        var before = Piece;
        restarts = (run.Place - lastPlace).Hi > run.SameTime ? 0 : restarts + 1;
        lastPlace = run.Place;
        Instant.Set(run.Place.Scaled(run.Direction), run.State, run.Past);
        for (var i = 0; i < run.State.Length; i++)
        {
            Instant.Errors[i] = run.Precision.Resolution * last.Magnitude(i);
        }

        Instant.Arrive(before, crossings);
        Instant.Values.AsSpan(0, run.State.Length).CopyTo(run.State);
        var executions = Log.Executions;
        Leave(crossings.FindAll(crossing => crossing.Level == before.Values[crossing.Switch.Result].Hi));
        if (restarts > MostRestarts)
        {
            throw Log.Executions > executions || crossings.Count == 0
                ? EventCascade.Endless(run, Log.LastEvent)
                : Sliding(crossings[0].Switch);
        }

        crossings.ForEach(crossing => Log.Crossed(crossing.Switch));
        var changed = Array.FindAll(before.Deciding, locate => before.Values[locate.Result] != Piece.Values[locate.Result]);
        if (changed.Length > 0 && !run.IsAtEnd)
        {
            RefuseCorner(before, changed);
            Log.Switched();
        }
    }

    private RunStopped Sliding(Instruction locate) => new(
        $"At t = {run.When} the solution slides along the switch {Log.Describe(locate)}: the equations on each side lead back to "
        + "the other, so it would switch without end.");

    /// <summary>
    /// A model with abs and no other switch counts as smooth, so a check would measure a solver's order across the corner.
    /// </summary>
    private void RefuseCorner(SmoothPiece before, Instruction[] changed)
    {
        if (!run.Precision.PassesKinks && run.Model.IsSmooth && Array.Exists(changed, locate => locate.Function == Function.Abs
            && Math.Abs((before.Values[locate.Result] - Piece.Values[locate.Result]).Hi) == 2))
        {
            throw new RunStopped($"The equations stop being smooth at t = {run.When}: the argument of abs reaches zero.");
        }
    }

    /// <param name="departures">Switches that had stayed on a boundary, and are known to leave it.</param>
    private void Leave(List<Crossing> departures)
    {
        timetable?.FireDue(queue!);
        queue?.ReadTriggers();
        for (var rounds = 0; ; rounds++)
        {
            // Sides come first, so that t > 5 fires together with t >= 5.
            var sliding = ChooseSides(rounds == 0 ? departures : []);
            queue?.ReadTriggers(sparesDue: true);
            if (queue is not { HasDue: true })
            {
                if (sliding is { } locate && !run.IsAtEnd)
                {
                    throw Sliding(locate);
                }

                break;
            }

            if (rounds > MostRestarts)
            {
                throw EventCascade.Endless(run, Log.LastEvent);
            }

            EventCascade.Run(run, queue, index => Log.Executed(index, Instant));
        }

        if (!run.IsAtEnd && SteadySlots.RootWithoutUniqueness(tape, Piece.Values, Piece.IsSteady) is { } root)
        {
            throw new RunStopped(
                $"The equations are not smooth at t = {run.When}: {root.Name} is zero, and the solution need not be unique.");
        }
    }

    /// <summary>
    /// Sends each switch on a boundary to the side that the solution takes. Gives one that has none, if there is one.
    /// </summary>
    private Instruction? ChooseSides(List<Crossing> departures)
    {
        Dictionary<int, int> flips = [];
        while (true)
        {
            var isSteady = SteadySlots.Find(tape, Instant.Values, run.Precision.PassesKinks || !run.Model.IsSmooth);
            Piece = new(tape, Instant.Values, isSteady, triggers);
            taylor.Begin(Piece, Instant.Errors);
            run.Work.SpendOnPiece(isSteady.Length);
            if (!Array.Exists(Piece.Watched, locate => !double.IsNaN(Instant.BoundaryUnder(locate))))
            {
                return null;
            }

            var (courses, length) = taylor.Preview();
            var changed = false;
            foreach (var course in courses)
            {
                var (slot, boundary) = (course.Switch.Result, Instant.BoundaryUnder(course.Switch));
                var side = course.Departure(length);
                side = side != 0 ? side : departures.Find(crossing => crossing.Switch.Result == slot)?.Side ?? 0;
                if (side == 0 || double.IsNaN(boundary) || Instant.Values[slot] == boundary + side)
                {
                    continue;
                }

                if ((flips[slot] = flips.GetValueOrDefault(slot) + 1) > MostFlips)
                {
                    return course.Switch;
                }

                // A switch that changes sides again is treated alone, since the others' courses may depend on it.
                (Instant.Values[slot], changed) = (boundary + side, true);
                if (flips[slot] > 1)
                {
                    break;
                }
            }

            if (!changed)
            {
                return null;
            }

            Instant.Evaluate();
        }
    }
}

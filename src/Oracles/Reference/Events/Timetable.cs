using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The places at which scheduled events fire, found one at a time and in full precision.</summary>
internal sealed class Timetable
{
    /// <summary>A time this near the end, in proportion, may be the end itself once it is computed exactly.</summary>
    private const double Rounding = 1e-14;

    private readonly RunState run;
    private readonly PriorityQueue<(int Event, IEnumerator<Occurrence> Later), DoubleDouble> next = new();

    public Timetable(RunState run)
    {
        this.run = run;
        var (problem, end) = (run.Problem, run.Problem.End + Rounding * Math.Abs(run.Problem.End));
        foreach (var (index, source) in run.Model.Events.Index().Where(entry => entry.Item.Schedule is not null))
        {
            var times = source.Schedule!.Between(problem.Start, end, problem.Parameters);
            Advance(index, times.Where(time => source.FiresAtStart || time.Time != problem.Start).GetEnumerator());
        }
    }

    /// <summary>The next such place, or else the run's end.</summary>
    public DoubleDouble Next => next.TryPeek(out _, out var place) ? DoubleDouble.Min(place, run.End) : run.End;

    public void FireDue(EventQueue queue)
    {
        while (next.TryPeek(out var entry, out var place) && (place - run.Place).Hi <= run.SameTime)
        {
            next.Dequeue();
            queue.Fire(entry.Event);
            Advance(entry.Event, entry.Later);
        }
    }

    private void Advance(int index, IEnumerator<Occurrence> times)
    {
        try
        {
            if (times.MoveNext())
            {
                var (time, exact) = times.Current;
                var place = time == run.Problem.Start ? 0
                    : time == run.Problem.End ? run.End
                    : TapeBuilder.OfConstants(run.Model, [exact])
                        .ConstantResults(run.Inputs, run.Precision.Perturbation)[0] - run.Start;
                next.Enqueue((index, times), place);
            }
        }
        catch (InputException fault)
        {
            throw new RunStopped(fault.Message);
        }
    }
}

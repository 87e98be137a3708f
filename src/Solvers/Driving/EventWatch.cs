namespace PopVerify.Solvers;

/// <summary>Finds, reports and carries out a request's events, for any one-step method.</summary>
/// <remarks>
/// A crossing is located by taking the step again with shorter lengths, so its time is as accurate as the solution, with or
/// without dense output. As in most libraries, a formula that crosses zero twice within one step is missed.
/// </remarks>
internal sealed class EventWatch
{
    // A double has 53 bits, and a step that begins at t = 0 would otherwise be halved a thousand times.
    private const int MostHalvings = 64;

    // So many events within this share of the span mean a solution that slides along a switch, or bounces without end.
    private const int MostInABurst = 1000;
    private const double Burst = 1e-9;

    private readonly IReadOnlyList<SolverEvent> events;
    private readonly int[] sides;
    private readonly double burstLength;
    private double burstStart;
    private int burstCount;

    private EventWatch(SolveRequest request)
    {
        (events, burstStart) = (request.Events, request.Times[0]);
        burstLength = Burst * Math.Abs(request.Times[^1] - burstStart);
        sides = [.. events.Select(happening => Side(happening.Value(request.Times[0], request.Initial)))];
    }

    /// <summary>Null if the request has no events.</summary>
    public static EventWatch? For(SolveRequest request) => request.Events.Count > 0 ? new(request) : null;

    /// <summary>The end of a step, moved back to its first crossing if it has one.</summary>
    /// <param name="t">The start of the step.</param>
    /// <param name="end">Its end.</param>
    /// <param name="next">The state there. It is left as the state at the time that is returned.</param>
    /// <param name="stepTo">Takes the step again to another end, and writes to <paramref name="next"/>.</param>
    public double Cut(double t, double end, double[] next, Action<double> stepTo)
    {
        var crossed = Enumerable.Range(0, events.Count).Where(i => HasCrossed(i, events[i].Value(end, next))).ToList();
        if (crossed.Count == 0)
        {
            return end;
        }

        // An event at a known time lies on the step's very end, which the first trial shows.
        var trial = end > t ? Math.BitDecrement(end) : Math.BitIncrement(end);
        for (var halvings = 0; halvings < MostHalvings && trial != t && trial != end; halvings++, trial = t + (end - t) / 2)
        {
            stepTo(trial);
            (t, end) = crossed.Exists(i => HasCrossed(i, events[i].Value(trial, next))) ? (t, trial) : (trial, end);
        }

        stepTo(end);
        return end;
    }

    /// <summary>Carries out the events at the end of a step in their order, and then any that those set off.</summary>
    /// <returns>Whether the state was changed.</returns>
    public bool Fire(double t, double[] state)
    {
        var (due, changed) = (new SortedSet<int>(), false);
        while (true)
        {
            for (var i = 0; i < events.Count; i++)
            {
                var value = events[i].Value(t, state);
                if (HasCrossed(i, value))
                {
                    due.Add(i);
                }

                sides[i] = Side(value);
            }

            if (due.Count == 0)
            {
                return changed;
            }

            var first = events[due.Min];
            due.Remove(due.Min);
            Count(t);
            first.Report(t);
            first.Reset(t, state).CopyTo(state, 0);
            changed |= first.Resets;
        }
    }

    // A formula at zero is on neither side, so leaving zero is no crossing.
    private static int Side(double value) => value > 0 ? 1 : value < 0 ? -1 : 0;

    private bool HasCrossed(int i, double value) => sides[i] != 0 && value * sides[i] <= 0 && events[i].Direction != sides[i];

    private void Count(double t)
    {
        (burstStart, burstCount) = Math.Abs(t - burstStart) > burstLength ? (t, 1) : (burstStart, burstCount + 1);
        if (burstCount > MostInABurst + events.Count)
        {
            throw new ArithmeticException($"Events or switches follow each other without end at t = {Figures.Brief(t, 8)}.");
        }
    }
}

using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>What a run has met on its way. It stops a run in which switches or events recur without end.</summary>
internal sealed class EventLog(RunState run, Tape tape)
{
    // Switches by their slots, and events by the complements of their numbers.
    private readonly Dictionary<int, Accumulation> recurrences = [];

    public List<Discontinuity> Discontinuities { get; } = [];

    /// <summary>How many events have been executed.</summary>
    public int Executions { get; private set; }

    /// <summary>The number of the last of them.</summary>
    public int LastEvent { get; private set; }

    public string Describe(Instruction locate) => Name(locate.Result);

    /// <summary>
    /// Records an event, whose results <paramref name="instant"/> holds, and brings the run's state up to date.
    /// </summary>
    public void Executed(int index, Instant instant)
    {
        var before = Rounded(run.State);
        instant.Values.AsSpan(0, run.State.Length).CopyTo(run.State);
        (Executions, LastEvent) = (Executions + 1, index);
        Add(index, before);
        Count(~index, canAccumulate: run.Model.Events[index].Schedule is null);
    }

    public void Switched() => Add(null, Rounded(run.State));

    public void Crossed(Instruction locate) => Count(locate.Result, canAccumulate: tape.Switches[locate.Result] is not Lookup);

    /// <summary>What has used up the work, if it ended a good share of the steps.</summary>
    public string? Busiest(int steps)
    {
        const int StepsBetween = 4;
        var often = recurrences.Where(entry => entry.Value.Count * StepsBetween >= steps).OrderBy(entry => entry.Key).ToList();
        return often is [var (key, recurrence), ..]
            ? $"By then {Name(key)} had {(key < 0 ? "fired" : "switched")} {recurrence.Count} times, the last two "
                + $"{Figures.Brief(recurrence.Gap, 2)} apart: it does so without end, or too often to follow."
            : null;
    }

    private static ImmutableArray<double> Rounded(DoubleDouble[] state) => [.. Array.ConvertAll(state, value => value.Hi)];

    private string Name(int key) =>
        key < 0 ? run.Model.Events[~key].Name : Excerpt.Quoted(ExpressionPrinter.ToText(tape.Switches[key], run.Model));

    private void Add(int? index, ImmutableArray<double> before)
    {
        if (!run.Precision.KeepsOutputsOnly)
        {
            Discontinuities.Add(new(run.Time, index, before, index is null ? before : Rounded(run.State)));
            run.Work.Store(run.State.Length);
        }
    }

    private void Count(int key, bool canAccumulate)
    {
        var recurrence = recurrences.GetValueOrDefault(key) ?? (recurrences[key] = new());
        if (recurrence.Accumulates(run.Place) && canAccumulate)
        {
            throw new RunStopped(
                $"Near t = {Figures.Brief(run.Time, 6)}, {Name(key)} {(key < 0 ? "fires" : "switches")} without end: "
                + $"the gaps have shrunk steadily to {Figures.Brief(recurrence.Gap, 2)}, after {recurrence.Count} times.");
        }
    }
}

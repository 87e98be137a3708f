using Pending = PopVerify.Oracles.EventQueue.Pending;

namespace PopVerify.Oracles;

/// <summary>Executes the events that are due at one instant, and those that they set off.</summary>
internal static class EventCascade
{
    /// <summary>More executions than this at one instant are taken to go on for ever.</summary>
    private const int MostExecutions = 10_000;

    /// <summary>
    /// Where the order is left to chance, this many of the events are each tried in the first place and in the last.
    /// </summary>
    private const int MostLeaders = 12;

    /// <param name="run">Where this happens.</param>
    /// <param name="queue">Has no event due afterwards.</param>
    /// <param name="executed">Told the number of each event, just after it is executed.</param>
    /// <exception cref="RunStopped">The events never end, or their order is left to chance and matters.</exception>
    public static void Run(RunState run, EventQueue queue, Action<int> executed)
    {
        EventQueue? fork = null;
        SortedSet<int> tied = [];
        Drain(run, queue, executed, candidates =>
        {
            if (candidates.Count > 1)
            {
                fork ??= queue.Copy();
                tied.UnionWith(candidates.Select(candidate => candidate.Event));
            }

            return candidates[0];
        });

        // Every two events meet in both orders, and each leads once. Trying all orders would take too long for twenty doses.
        foreach (var leader in tied.Take(MostLeaders))
        {
            int Rank(Pending candidate) => (candidate.Event - leader + run.Model.Events.Length) % run.Model.Events.Length;
            foreach (var place in new Index[] { 0, ^1 })
            {
                var trial = fork!.Copy();
                Drain(run, trial, _ => { }, candidates => candidates.OrderBy(Rank).ElementAt(place));
                if (!trial.IsLike(queue))
                {
                    var names = tied.Take(MostLeaders).Select(index => run.Model.Events[index].Name).ToList();
                    throw new RunStopped(
                        $"At t = {run.When}, {string.Join(" and ", names)} {(names.Count > 1 ? "are" : "is twice")} due with no "
                        + "priority to order them. The order is left to chance, and the result depends on it.");
                }
            }
        }
    }

    public static RunStopped Endless(RunState run, int index) => new(
        $"At t = {run.When}, {run.Model.Events[index].Name} fires without end: "
        + "its condition turns true again as soon as it has fired.");

    private static void Drain(RunState run, EventQueue queue, Action<int> executed, Func<List<Pending>, Pending> choose)
    {
        for (var count = 0; queue.Candidates() is { Count: > 0 } candidates; count++)
        {
            var chosen = choose(candidates);
            if (count == MostExecutions + run.Model.Events.Length)
            {
                throw Endless(run, chosen.Event);
            }

            queue.Execute(chosen);
            executed(chosen.Event);
        }
    }
}

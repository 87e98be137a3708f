using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Verification;
using static PopVerify.Reports.AnalysisDraft;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Reports;

/// <summary>What the solution from the user's start does in the long run, and its period.</summary>
internal static class SolutionSection
{
    public static void Write(AnalysisDraft draft)
    {
        var (results, run) = (draft.Analysis.Solution, draft.Analysis.Solution.Run);
        if (run.Solution.Reached == run.Solution.Problem.Start)
        {
            draft.Conclusions.Add(run.Solution.Refusal!);
            draft.Refusals.Add(new("Period", "The solution cannot be followed from this start."));
            return;
        }

        var end = Number(run.Path.Times[^1]);
        draft.Heading("The solution and its period");
        draft.Conclusions.Add(Conclude(draft, run, end));
        if (run.Repetition is { } cycle)
        {
            draft.Say($"Over one period of {Period(run)}, from t = {Number(cycle.From)}:");
            draft.Blocks.Add(Table(
                ["Variable", "Least", "Mean", "Greatest"],
                results.Ranges.Select(
                    (of, i) => new[] { draft.Name(i), Number(of.Least), Number(of.Mean), Number(of.Greatest) })));
        }
        else
        {
            draft.Say(run.Stillness is { } still
                ? $"From t = {Number(still.From)} to {end}, no variable moves by more than "
                    + $"{Figures.Brief(Stillness.Still)} of its size."
                : results.EndState is { } state ? $"At t = {end}: {draft.State(state)}."
                : $"The state at t = {end} cannot be given: the problem magnifies rounding errors too much, as chaos does.");
            var reason = run.Solution.Refusal is not null ? "The solution could not be followed for long enough."
                : run.Rests ? "The solution comes to rest."
                : $"None was found up to t = {end}.";
            draft.Refusals.Add(new("Period", reason));
        }

        draft.Blocks.Add(Plots(Charts(draft, results.Opening)));
    }

    private static string Period(LongRun run) => Figures.Brief(run.Repetition!.Period, run.IsPeriodicFromStart ? 10 : 6);

    private static string Conclude(AnalysisDraft draft, LongRun run, string end)
    {
        var later = run.IsCutShortByRounding
            ? " It is followed no further, because rounding errors could decide where it goes from there."
            : run.Forcing.LastChange > run.Path.Times[^1]
            ? $" The model changes again as late as t = {Number(run.Forcing.LastChange)}, which is out of reach."
            : "";
        return run switch
        {
            { Solution.Refusal: { } refusal } => refusal,
            { IsPeriodicFromStart: true } => $"The solution is periodic, with period {Period(run)}.",
            { Cycle: not null } => $"The solution approaches a cycle of period {Period(run)}.",
            { Stillness: { Doubt: null } rest } => $"The solution comes to rest at {draft.State(rest.State)}.",
            { Stillness: { } still } => $"From t = {Number(still.From)} to {end} the solution hardly moves from "
                + $"{draft.State(still.State)}. That does not show that it stays there: {still.Doubt}.{later}",
            { Repetition: { } cycle } =>
                $"From t = {Number(cycle.From)} to {end} the solution repeats itself every {Period(run)}. "
                + $"That does not show that it goes on so: the equations or events go on changing with time.{later}",
            _ => $"As far as could be seen by t = {end}, the solution has neither come to rest nor repeated itself.{later}",
        };
    }

    private static IEnumerable<Chart> Charts(AnalysisDraft draft, Trajectory path)
    {
        // Variables share a plot unless that would flatten one of them.
        const double Alike = 30;
        var sizes = draft.Shown.Select(i => path.Column(i).Max(Math.Abs)).Where(size => size > 0).DefaultIfEmpty().ToList();
        foreach (var group in draft.Shown.Chunk(sizes.Max() <= Alike * sizes.Min() ? draft.Shown.Count() : 1))
        {
            yield return OverTime(
                "The solution", new(draft.Names(group)), group.Select(i => Curve(draft.Name(i), path, state => state[i])));
        }

        if (draft.Analysis.Problem.Size > 1)
        {
            // An equilibrium far from the orbit would shrink it to a dot.
            static bool IsNear(double x, double[] orbit) => Math.Abs(x - orbit.Average()) <= 2 * (orbit.Max() - orbit.Min());
            var near = (draft.Analysis.Equilibria.Value?.Search.Equilibria ?? []).Select(rest => rest.State)
                .Where(state => IsNear(state[0], path.Column(0)) && IsNear(state[1], path.Column(1)))
                .ToList();
            yield return InPlane(
                "The orbit",
                draft.Name(0),
                draft.Name(1),
                Orbit("solution", path),
                Series.Of("start", SeriesStyle.Points, [path.Rows[0][0]], [path.Rows[0][1]]),
                Series.Of("equilibria", SeriesStyle.Points, near.Select(state => state[0]), near.Select(state => state[1])));
        }
    }
}

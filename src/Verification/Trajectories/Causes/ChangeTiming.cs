using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Picks the events or switches that may be behind a file's errors, and finds when the file itself has them.</summary>
internal sealed class ChangeTiming(FileComparison comparison, Trials trials, RowError firstWrong)
{
    /// <summary>So many of the last changes before the errors begin are suspected.</summary>
    public const int MostSuspects = 3;

    public static string Time(double t) => Figures.Brief(t, 6);

    /// <summary>The last changes before the errors grow large, and then those before the first wrong row.</summary>
    /// <remarks>Both are needed, since a loose run may leave the tolerance long before the change that it skips.</remarks>
    public List<T> Suspects<T>(IEnumerable<T> changes, Func<T, double> time) =>
    [
        .. new[] { trials.Onset.Time, firstWrong.Time }
            .SelectMany(anchor => changes.Where(change => time(change) <= anchor).TakeLast(MostSuspects).Reverse()).Distinct(),
    ];

    /// <summary>Between which times the file leaves the solution that lacks a change. Null if it does not.</summary>
    public Interval? Departure(RowComparer? without, double due, double until)
    {
        var rows = trials.Rows.FindAll(error => error.Time >= due && error.Time < until);
        var largest = rows.Select(error => error.Share).DefaultIfEmpty().Max();
        var first = rows.FindIndex(
            row => without?.Compare(row.Row) is { IsWrong: true } error && Trials.PlainGain * error.Share > largest);
        return first < 0 ? null : new(Math.Max(due, LeadingTo(rows[first]).Low), rows[first].Time);
    }

    /// <summary>The times from the previous sampled row to this one.</summary>
    public Interval LeadingTo(RowError row) =>
        new(trials.Rows.Select(error => error.Time).LastOrDefault(t => t < row.Time, comparison.Problem.Start), row.Time);

    /// <summary>
    /// Fits the time of a change, starting in the bracket. The result must reproduce the whole file, or else the rows before
    /// <paramref name="until"/>.
    /// </summary>
    public (double Time, Agreement Agreement)? Fit(Func<double, Problem> family, Interval bracket, double until)
    {
        const int Steps = 5, FewestRows = 2;
        const double Nudge = 1e-6;

        // Only the rows after the bracket respond smoothly to the time of the change.
        var rows = trials.Rows.FindAll(error => error.Time > bracket.High && error.Time < until);
        if (rows.Count < FewestRows)
        {
            return null;
        }

        var (time, nudge) = (bracket.Middle, -Nudge * (rows[0].Time - bracket.Low));
        for (var step = 0; step < Steps; step++)
        {
            time = Math.Clamp(trials.Improve(family, time, nudge, rows), comparison.Problem.Start, bracket.High);
        }

        return trials.TestRounded(family, time, double.PositiveInfinity) ?? trials.TestRounded(family, time, until);
    }

    /// <summary>A switch or an event at which the errors leap, for when no simple change reproduces them.</summary>
    public string? Guess()
    {
        // A solver that treats a switch like any other time keeps its accuracy up to it, and loses this factor or more there.
        const double Leap = 30;
        foreach (var change in Suspects(comparison.Curve.Discontinuities, at => at.Time))
        {
            // Interpolation within the step that crosses it may spoil the row before.
            var before = trials.Rows.Where(error => error.Time < change.Time).SkipLast(1).ToList();
            var after = trials.Rows.Skip(before.Count).Take(3).Max(error => error.Share);
            if (before.Count > 1 && after > Leap * before.Max(error => error.Share) && !before.Exists(error => error.IsWrong))
            {
                return change.Event is { } index
                    ? $"The errors leap at {MissedEvents.NameOf(comparison.Problem.Model.Events[index])}, at t = "
                        + $"{Time(change.Time)}. The run probably does something else there, or finds its time only roughly."
                    : $"The errors leap at the switch at t = {Time(change.Time)}. The solver probably stepped over it, unless "
                        + "the run has other equations after it. Make the solver stop there, and start afresh.";
            }
        }

        return null;
    }
}

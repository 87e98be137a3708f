namespace PopVerify.Models;

/// <summary>The times of an event, as formulas in the parameters.</summary>
/// <param name="Times">When it first fires. There is at least one.</param>
/// <param name="Every">If given, each of those times recurs at this positive interval.</param>
/// <param name="Until">If given, the last time at which it may fire.</param>
internal sealed record Schedule(ImmutableArray<Expression> Times, Expression? Every = null, Expression? Until = null)
{
    // A time within this relative distance of Until counts as Until, so that steps of 1/3 reach 1.
    private const double Rounding = 1e-14;

    /// <summary>Its times from <paramref name="from"/> to <paramref name="to"/>, both included, in order and each once.</summary>
    /// <remarks>They are found one by one, so the end may be infinite.</remarks>
    /// <exception cref="InputException">With these parameters a time is not finite, or the interval is not positive.</exception>
    public IEnumerable<Occurrence> Between(double from, double to, ImmutableArray<double> parameters)
    {
        double Value(Expression formula) => formula.Evaluate(0, [], parameters.AsSpan());
        var (firsts, every) = (Times.Select(Value).ToArray(), Every is null ? 0 : Value(Every));
        var until = Until is null ? double.PositiveInfinity : Value(Until);
        if (!firsts.All(double.IsFinite) || double.IsNaN(until) || (Every is not null && !(every > 0 && double.IsFinite(every))))
        {
            throw new InputException("An event needs finite times, and a positive interval between its repeats.");
        }

        var next = new PriorityQueue<(int Which, double Repeats), double>();
        void Add(int which, double repeats) => next.Enqueue((which, repeats), Sum(firsts[which], repeats, every));
        foreach (var (which, first) in firsts.Index())
        {
            Add(which, Every is null ? 0 : Math.Max(0, Math.Floor((from - first) / every) - 1));
        }

        var (last, end) = (double.NaN, Math.Min(to, until + Rounding * Math.Abs(until)));
        while (next.TryDequeue(out var entry, out var time) && time <= end)
        {
            if (time >= from && time != last)
            {
                yield return new(
                    last = time, entry.Repeats == 0 ? Times[entry.Which] : Times[entry.Which] + entry.Repeats * Every!);
            }

            if (Every is not null)
            {
                Add(entry.Which, time + every > time
                    ? entry.Repeats + 1
                    : throw new InputException($"At t = {Figures.Brief(time)} an event's repeats are too close to tell apart."));
            }
        }
    }

    public bool Equals(Schedule? other) =>
        other is not null && Times.SequenceEqual(other.Times) && Every == other.Every && Until == other.Until;

    public override int GetHashCode() => HashCode.Combine(Times[0], Every, Until);

    // Short decimals are added as decimals, so that the third step of 0.1 is the double 0.3 that a table holds.
    private static double Sum(double first, double repeats, double every)
    {
        const double Largest = 1e12;
        static bool IsShort(double value) => Math.Abs(value) < Largest && (double)(decimal)value == value;
        return IsShort(first) && IsShort(every) && repeats < Largest
            ? (double)((decimal)first + (decimal)repeats * (decimal)every)
            : first + repeats * every;
    }
}

/// <summary>One time at which a scheduled event fires.</summary>
/// <param name="Time">In double precision. An output time that equals it is the time of the event.</param>
/// <param name="Exact">As a formula in the parameters.</param>
internal readonly record struct Occurrence(double Time, Expression Exact);

using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>True trajectories that were computed before. Safe to use from several threads.</summary>
/// <remarks>
/// An answer is kept for as long as its problem lives, and no longer. Every solver of a run meets equal problems, each of its own
/// making, so a run also opens a cache that finds answers by value. That one serves only the run's own threads, and ends with it.
/// </remarks>
internal sealed class TruthCache : IDisposable
{
    // Room for the problems that are in use at one time; a long run forgets the older ones.
    private const int MostKept = 4096;

    private static readonly ConditionalWeakTable<Problem, Trajectory> OfLivingProblems = [];
    private static readonly AsyncLocal<TruthCache?> Current = new();

    private readonly ConcurrentDictionary<(Problem, bool PassesKinks), Trajectory> kept = [];
    private readonly TruthCache? outer = Current.Value;

    private TruthCache() => Current.Value = this;

    /// <summary>Shares answers between equal problems, on this thread and those it starts, until disposed of.</summary>
    public static TruthCache Open() => new();

    public static Trajectory Get(Problem problem, bool passesKinks, Func<Problem, bool, Trajectory> compute)
    {
        if (Current.Value?.kept is not { } kept)
        {
            return passesKinks ? compute(problem, true) : OfLivingProblems.GetValue(problem, key => compute(key, false));
        }

        if (kept.TryGetValue((problem, passesKinks), out var known))
        {
            return known;
        }

        if (kept.Count >= MostKept)
        {
            kept.Clear();
        }

        return kept[(problem, passesKinks)] = compute(problem, passesKinks);
    }

    public void Dispose()
    {
        Current.Value = outer;
        kept.Clear();
    }
}

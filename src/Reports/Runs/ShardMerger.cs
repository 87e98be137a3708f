using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>Joins the shards of a run into the run that they were split from.</summary>
internal static class ShardMerger
{
    private const int MostNamed = 20;

    /// <exception cref="InputException">A shard is missing, repeated or from another run. The message names it.</exception>
    public static RunRecord Merge(IReadOnlyList<(string Path, RunRecord Record)> shards)
    {
        if (shards.FirstOrDefault(shard => shard.Record.Run.Shard is null).Path is { } whole)
        {
            throw new InputException($"{whole} is not a shard: it was not written by a run with --shard.");
        }

        // If the files come from several runs, the message should blame those in the minority.
        var (firstPath, first) = shards.MaxBy(shard => shards.Count(other => Difference(shard.Record, other.Record) is null));
        foreach (var (path, record) in shards)
        {
            if (Difference(first, record) is { } difference)
            {
                throw new InputException(
                    $"{path} (shard {Name(record)}) is from another run than {firstPath}: it has {difference}.");
            }
        }

        RequireEachOnce(shards, first.Run.Shard!.Value.Count);
        var ordered = shards.Select(shard => shard.Record).OrderBy(record => record.Run.Shard!.Value.Index).ToList();
        var results = Verifier.Sort(ordered.SelectMany(record => record.Run.Results));
        if (results.CountBy(ResultKey.Of).FirstOrDefault(entry => entry.Value > 1).Key is { } repeated)
        {
            throw new InputException($"Two shards hold a result for {repeated}, so one of them has been altered.");
        }

        return ordered[0] with { Run = Diagnosis.Explain(ordered[0].Run with { Results = results, Shard = null }) };
    }

    private static void RequireEachOnce(IReadOnlyList<(string Path, RunRecord Record)> shards, int count)
    {
        var paths = shards.ToLookup(shard => shard.Record.Run.Shard!.Value.Index, shard => shard.Path);
        if (paths.FirstOrDefault(shard => shard.Count() > 1) is { } repeated)
        {
            throw new InputException($"Shard {repeated.Key}/{count} is repeated: in {string.Join(" and ", repeated)}.");
        }

        if (paths.Count < count)
        {
            var missing = Enumerable.Range(1, count).Where(index => !paths.Contains(index)).Take(MostNamed)
                .Select(index => $"{index}/{count}");
            var others = count - paths.Count > MostNamed ? $" and {count - paths.Count - MostNamed} more" : "";
            throw new InputException(
                count - paths.Count == 1
                    ? $"Shard {missing.Single()} is missing."
                    : $"Shards {string.Join(", ", missing)}{others} are missing.");
        }
    }

    private static string Name(RunRecord record) => $"{record.Run.Shard!.Value.Index}/{record.Run.Shard.Value.Count}";

    private static string? Difference(RunRecord expected, RunRecord found)
    {
        var (a, b) = (expected.Run, found.Run);
        static IEnumerable<(string, string)> Solvers(RunResults run) =>
            run.Solvers.Select(solver => (solver.Name, solver.Claims.Describe()));
        return a.Shard!.Value.Count != b.Shard!.Value.Count ? $"{b.Shard.Value.Count} parts, not {a.Shard.Value.Count}"
            : a.Seed != b.Seed ? $"seed {b.Seed}, not {a.Seed}"
            : a.Cases != b.Cases ? $"{Figures.Count(b.Cases, "case")} a model, not {a.Cases}"
            : expected.Version != found.Version ? $"version {found.Version} of PopVerify, not {expected.Version}"
            : a.Edition != b.Edition ? $"edition {b.Edition} of the verdict policy, not {a.Edition}"
            : !Solvers(a).SequenceEqual(Solvers(b)) ? "other solvers or claims"
            : a.Plan != b.Plan ? "other checks or models"
            : null;
    }
}

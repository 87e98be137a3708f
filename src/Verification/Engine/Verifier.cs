using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using System.Security.Cryptography;
using System.Text;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Runs checks on solvers.</summary>
internal static class Verifier
{
    /// <param name="solvers">The solvers, under distinct names.</param>
    /// <param name="options">What to cover.</param>
    /// <param name="progress">Told the number of jobs done and their total, one call at a time.</param>
    public static RunResults Run(IReadOnlyList<Entrant> solvers, VerifyOptions options, Action<int, int>? progress = null)
    {
        using var truths = TruthCache.Open();
        var checks = options.Checks.IsEmpty
            ? CheckCatalogue.All
            : [.. options.Checks.DistinctBy(check => check.Id).OrderBy(check => CheckCatalogue.All.IndexOf(check))];
        var plan = Job.Plan([.. solvers.Select(solver => solver.Host.Claims)], checks, options.Models);
        var jobs = options.Shard is { } shard ? Share(plan, shard) : plan;
        var subjects = solvers.Select(solver => new Subject(solver.Host)).ToList();
        List<CheckResult> results = [];

        // A solver that may keep state gets all its jobs in one lane, in order, so that its results repeat.
        var lanes = jobs.GroupBy(job => solvers[job.Solver].Host.IsConcurrent ? (object)job : job.Solver)
            .OrderBy(lane => lane.Key is Job);
        InParallel(lanes, lane =>
        {
            foreach (var job in lane)
            {
                var trial = new Trial(subjects[job.Solver], solvers[job.Solver].Host.Name, job.Check);
                var result = job.Exemption is { } reason
                    ? trial.Exempt(reason, job.Model, options.Seed)
                    : trial.Run(job.Model!, options.Seed, options.Cases, job.Illustrate);
                lock (results)
                {
                    results.Add(result);
                    progress?.Invoke(results.Count, jobs.Count);
                }
            }

            subjects[lane.First().Solver].ForgetAnswers();
        });

        return Diagnosis.Explain(new(
            options.Seed,
            options.Cases,
            [.. solvers.Select(solver => new SolverInfo(solver.Host.Name, solver.Host.Claims, solver.Selector))],
            [.. checks.Select(check => new CheckInfo(check.Id, check.Summary))],
            Sort(results))
        {
            Shard = options.Shard,
            Plan = Identify(plan, solvers, options),
        });
    }

    /// <summary>Judges one saved problem.</summary>
    public static CheckResult Replay(SolverHost host, Check check, Problem problem)
    {
        using var truths = TruthCache.Open();
        var trial = new Trial(new Subject(host), host.Name, check);
        var exemption = check.Exemption(host.Claims)
            ?? (Job.Covers(host.Claims, problem.Model) ? null : $"Its claims do not cover the model {problem.Model.Name}.");
        return exemption is null ? trial.Replay(problem) : trial.Exempt(exemption, null, 0);
    }

    /// <summary>The order of <see cref="RunResults.Results"/>.</summary>
    public static ImmutableArray<CheckResult> Sort(IEnumerable<CheckResult> results) => [.. results.OrderBy(ResultKey.Of)];

    // Jobs go to the shards in turn, sorted by solver and with the skipped ones last, so that every shard gets about the same
    // share of each solver's work.
    private static List<Job> Share(List<Job> plan, Shard shard)
    {
        var dealt = plan.OrderBy(job => job.Exemption is not null).ThenBy(job => job.Solver)
            .Where((_, position) => position % shard.Count == shard.Index - 1)
            .ToHashSet();
        return plan.FindAll(dealt.Contains);
    }

    private static void InParallel<T>(IEnumerable<T> items, Action<T> work)
    {
        try
        {
            Parallel.ForEach(
                Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
                work);
        }
        catch (AggregateException exception)
        {
            ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }
    }

    private static string Identify(List<Job> plan, IReadOnlyList<Entrant> solvers, VerifyOptions options)
    {
        var text = new StringBuilder().AppendJoin('/', options.Seed, options.Cases)
            .AppendJoin('\n', plan.Select(job =>
                $"{solvers[job.Solver].Host.Name}/{job.Check.Id}/{job.Model?.Name}/{job.Exemption}"))
            .AppendJoin('\n', options.Models.Select(model => Trial.Fingerprint(model.At([0]))));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, 8);
    }
}

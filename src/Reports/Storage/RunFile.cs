using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>Reads and writes <c>results.json</c> and baselines.</summary>
internal static class RunFile
{
    public const string Name = "results.json";

    public static void WriteResults(string path, RunRecord record)
    {
        var (run, selection) = record;
        StoredJson.Write(path, new StoredRun(StoredJson.Format, run.Seed, [.. run.Results.Select(StoredResult.Whole)])
        {
            Version = record.Version,
            Edition = run.Edition,
            Cases = run.Cases,
            Shard = run.Shard is { } shard ? new(shard.Index, shard.Count, run.Plan) : null,
            Selection = new(selection.NamedSolvers, [.. selection.Checks], [.. selection.Models]),
            Unstarted = record.Unstarted.IsEmpty ? null : [.. record.Unstarted],
            Solvers = [.. run.Solvers.Select(StoredSolver.From)],
            Checks = [.. run.Checks.Select(check => new StoredCheck(check.Id, check.Summary))],
        });
    }

    /// <summary>Writes nothing that differs between machines, versions or orders of the solvers, such as a path.</summary>
    public static void WriteBaseline(string path, RunResults run)
    {
        var results = run.Results.Where(result => result.Verdict != Verdict.Skipped).Select(StoredResult.Brief);
        var solvers = run.Solvers.OrderBy(solver => solver.Name, StringComparer.Ordinal)
            .Select(solver => solver with { Selector = Selection.AssemblyOf(solver) is { } file ? ["--assembly", file] : [] });
        StoredJson.Write(path, new StoredRun(StoredJson.Format, run.Seed, [.. results])
        {
            Edition = run.Edition,
            Cases = run.Cases,
            Solvers = [.. solvers.Select(StoredSolver.From)],
            Checks = [.. run.Checks.Select(check => new StoredCheck(check.Id))],
        });
    }

    /// <summary>Reads a results file or a baseline. A folder stands for the results file in it.</summary>
    /// <exception cref="InputException">It is missing, damaged or of a newer format.</exception>
    public static RunRecord Read(string path) =>
        StoredJson.Read<StoredRun, RunRecord>(Locate(path), "a results file or a baseline", "results", ToRecord);

    /// <summary>Reads results that are to be judged as the outcome of the last run into their folder.</summary>
    /// <exception cref="InputException">They cannot be read, or that run did not finish.</exception>
    public static RunRecord ReadLatest(string path)
    {
        UnfinishedRun.Refuse(Locate(path));
        return Read(path);
    }

    public static string Locate(string path) => Directory.Exists(path) ? Path.Combine(path, Name) : path;

    private static RunRecord ToRecord(StoredRun stored)
    {
        var results = Verifier.Sort(StoredJson.Items(stored.Results).Select(result => result.ToResult()));
        if (results.CountBy(ResultKey.Of).FirstOrDefault(entry => entry.Value > 1).Key is { } repeated)
        {
            throw new InputException($"It has two results for {repeated}.");
        }

        if (stored.Shard is { } part && (part.Index < 1 || part.Index > part.Count))
        {
            throw new InputException($"There is no shard {part.Index}/{part.Count}.");
        }

        // Only the format, the seed and the results are required, so the lists are completed from the results.
        var solvers = StoredJson.Items(stored.Solvers).Select(solver => solver.ToSolver())
            .UnionBy(results.Select(result => new SolverInfo(result.Solver, SolverClaims.Adaptive(), [])), solver => solver.Name);
        var checks = StoredJson.Items(stored.Checks)
            .UnionBy(results.Select(result => new StoredCheck(result.Check)), check => check.Id)
            .Select(check => new CheckInfo(check.Id, check.Summary ?? CheckCatalogue.Find(check.Id)?.Summary ?? ""));
        var run = new RunResults(stored.Seed, stored.Cases ?? VerifyOptions.DefaultCases, [.. solvers], [.. checks], results)
        {
            Shard = stored.Shard is { } shard ? new Shard(shard.Index, shard.Count) : null,
            Plan = stored.Shard?.Plan ?? "",
            Edition = stored.Edition ?? 1,
        };
        var selection = stored.Selection is { } named
            ? new Selection(named.NamedSolvers, [.. StoredJson.Items(named.Checks)], [.. StoredJson.Items(named.Models)])
            : Selection.Everything;
        return new(run, selection) { Version = stored.Version ?? "unknown", Unstarted = [.. StoredJson.Items(stored.Unstarted)] };
    }
}

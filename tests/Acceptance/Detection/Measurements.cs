using System.Globalization;
using PopVerify.Interop;
using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>
/// The figures of docs/detection.md. <c>make detection</c> runs these; they take too long for <c>make test</c>.
/// </summary>
[Explicit]
public sealed class Measurements
{
    private const int Seeds = 20, BuiltInSeeds = 20, FaultySeeds = 3, TextbookSeeds = 10;

    [Test]
    public void Faulty_solvers()
    {
        var runs = (from seed in Range(FaultySeeds) from defect in FaultySolvers.All() select (Seed: seed, Defect: defect))
            .AsParallel()
            .Select(run => (run.Seed, run.Defect,
                Failures: Runs.Of(run.Defect.Solver, run.Seed).Where(r => r.Verdict == Verdict.Fail).ToList()))
            .ToList();
        var missed = runs.Where(run => run.Failures.Count == 0)
            .Select(run => $"{run.Defect.Solver.Name}, seed {run.Seed}")
            .ToList();
        var explained = runs.Where(run => run.Defect.Cause is not null).ToList();
        var named = explained.Count(run =>
            run.Failures.Any(failure => failure.Cause?.Contains(run.Defect.Cause!, StringComparison.Ordinal) == true));

        Print($"faulty: {runs.Count / FaultySeeds} solvers, {FaultySeeds} seeds, "
            + $"{runs.Count - missed.Count} of {runs.Count} runs caught, "
            + $"expected cause named in {named} of {explained.Count}");
        Assert.That(missed, Is.Empty);
    }

    [Test]
    public void Built_in_sound_solvers()
    {
        var sound = SolverCatalogue.All.Where(solver => solver.Name is not ("mathnet-rk2" or "bhowmik-1-printed")).ToList();
        Tally("built-in", sound.Count, BuiltInSeeds, Range(BuiltInSeeds).SelectMany(seed =>
            Verifier.Run([.. sound.Select(solver => new Entrant(InProcessHost.Trusted(solver), []))], new() { Seed = seed })
                .Results));
    }

    [Test]
    public void Other_sound_solvers() =>
        Tally("textbook", SoundSolvers.All().Count(), TextbookSeeds, Range(TextbookSeeds).AsParallel()
        .SelectMany(seed => SoundSolvers.All().SelectMany(solver => Runs.Of(solver, seed))));

    [Test]
    public void Library_methods()
    {
        var commands = File.ReadAllLines(
            Environment.GetEnvironmentVariable("PEER_COMMANDS") ?? throw new InconclusiveException("Use make detection."));
        var entrants = commands
            .Select(command => new Entrant(ProcessHost.Start(command, TimeSpan.FromSeconds(20), TextWriter.Null), []))
            .ToList();
        try
        {
            Tally("libraries", entrants.Count, Seeds,
                Range(Seeds).SelectMany(seed => Verifier.Run(entrants, new() { Seed = seed }).Results));
        }
        finally
        {
            entrants.ForEach(entrant => entrant.Host.Dispose());
        }
    }

    private static IEnumerable<ulong> Range(int seeds) => Enumerable.Range(1, seeds).Select(seed => (ulong)seed);

    private static void Tally(string group, int solvers, int seeds, IEnumerable<CheckResult> results)
    {
        var judged = results.Where(result => result.Verdict != Verdict.Skipped)
            .Select(result => result with { Charts = [], Metrics = [] })
            .ToList();
        var doubts = judged.FindAll(result => result.Verdict == Verdict.Inconclusive);
        var failures = judged.FindAll(result => result.Verdict == Verdict.Fail);

        Print($"{group}: {solvers} solvers, {seeds} seeds, {judged.Count} verdicts, "
            + $"{failures.Count} failures, {doubts.Count} inconclusive "
            + $"({(100.0 * doubts.Count / judged.Count).ToString("F2", CultureInfo.InvariantCulture)}%)");
        Print(string.Join('\n', doubts.CountBy(doubt => $"{doubt.Solver} {doubt.Check}").OrderByDescending(count => count.Value)
            .Select(count => $"  inconclusive: {count.Key}, {count.Value}")));
        Assert.That(failures.Select(Runs.Describe), Is.Empty, string.Join('\n', failures.Select(Runs.Describe)));
    }

    private static void Print(string text) => TestContext.Progress.WriteLine(text);
}

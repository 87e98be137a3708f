using NUnit.Framework;
using PopVerify.Reports;
using PopVerify.Testing;

namespace PopVerify;

/// <summary>Inherit this fixture to get a test of your solver for each check.</summary>
/// <remarks>
/// All the checks run once, before the first test, because a failure's likely cause is read from their pattern.
/// </remarks>
/// <example><c>public sealed class MyRk4Tests : SolverConformance&lt;MyRk4&gt;;</c></example>
/// <typeparam name="TSolver">The solver under test.</typeparam>
[FixtureLifeCycle(LifeCycle.SingleInstance)]
public abstract class SolverConformance<TSolver>
    where TSolver : ISolver, new()
{
    private static readonly ConformanceOptions Defaults = new();

    private readonly TestContext? context;
    private Report? report;

    /// <summary>Creates the fixture.</summary>
    /// <param name="context">Gives the test and work folders. By default, the current test's.</param>
    /// <remarks>
    /// NUnit looks for tests only in an assembly that refers to it, and this parameter's type makes
    /// even a one-line subclass do so.
    /// </remarks>
    protected SolverConformance(TestContext? context = null) => this.context = context;

    /// <summary>The seed of the generated cases.</summary>
    protected virtual ulong Seed => Defaults.Seed;

    /// <summary>The number of cases for each check and model.</summary>
    protected virtual int Cases => Defaults.Cases;

    /// <summary>Your own models, to be used in place of the checks' own, as with <c>--model</c>.</summary>
    protected virtual IEnumerable<Model> Models => [];

    /// <summary>The time allowed for each solve.</summary>
    protected virtual TimeSpan Timeout => Defaults.Timeout;

    /// <summary>
    /// A baseline or results file. With one, a test fails only on a regression, and a known failure is a warning.
    /// A relative path is looked for in the test assembly's folder and then in each folder above it.
    /// </summary>
    protected virtual string? Baseline => null;

    /// <summary>An error above this many times the baseline's is a regression.</summary>
    protected virtual double MaxErrorRatio => Defaults.MaxErrorRatio;

    /// <summary>More than this many times the baseline's evaluations is a regression.</summary>
    protected virtual double MaxWorkRatio => Defaults.MaxWorkRatio;

    /// <summary>An order lower than the baseline's by more than this is a regression.</summary>
    protected virtual double MaxOrderDrop => Defaults.MaxOrderDrop;

    /// <summary>
    /// Receives the report, the case files, and a <c>baseline.json</c> that can be copied to serve as <see cref="Baseline"/>.
    /// </summary>
    protected virtual string ReportFolder =>
        Path.Combine(Context.WorkDirectory, "popverify-report", CaseFile.SafeName(GetType().FullName!));

    private TestContext Context => context ?? TestContext.CurrentContext;

    /// <summary>Runs every check, and writes the report.</summary>
    [OneTimeSetUp]
    public void RunChecks()
    {
        var options = new ConformanceOptions
        {
            Seed = Seed,
            Cases = Cases,
            Timeout = Timeout,
            Models = [.. Models],
            Baseline = Baseline is { } path ? Locate(path) : null,
            MaxErrorRatio = MaxErrorRatio,
            MaxWorkRatio = MaxWorkRatio,
            MaxOrderDrop = MaxOrderDrop,
            ReportFolder = ReportFolder,
        };
        ISolver solver = new TSolver();
        using var disposable = solver as IDisposable;
        report = Conformance.Verify(solver, options).Report;
        RunFile.WriteBaseline(Path.Combine(ReportFolder, "baseline.json"), report.Run);
    }

    /// <summary>Gives one check's verdict, with the evidence in its message and the plots attached.</summary>
    /// <param name="check">The check's identifier, as <c>popverify list checks</c> shows it.</param>
    [TestCaseSource(typeof(CheckIds))]
    public void Passes(string check) => new CheckOutcome(report!, check).Announce();

    private string Locate(string path)
    {
        for (var folder = Context.TestDirectory; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(Path.Combine(folder, path)))
            {
                return Path.Combine(folder, path);
            }
        }

        return path;
    }
}

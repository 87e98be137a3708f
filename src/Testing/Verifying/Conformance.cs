using PopVerify.Reports;
using PopVerify.Verification;

namespace PopVerify.Testing;

/// <summary>A whole <c>popverify verify</c> of one solver, as a plain call for any test framework or a script.</summary>
/// <example><c>var run = Conformance.Verify(new MyRk4()); Assert.True(run.Passed, run.ToString());</c></example>
public sealed class Conformance
{
    private readonly bool isSaved;

    private Conformance(Report report, bool isSaved)
    {
        (Report, this.isSaved) = (report, isSaved);
        Results = [.. report.Run.Results.Select(result => new ConformanceResult(result))];
    }

    /// <summary>
    /// Whether the command would exit with 0: something was decided, and nothing failed or, with a baseline, got worse.
    /// </summary>
    public bool Passed => !Report.HasFailed && !Report.Errors.Any();

    /// <summary>A result for each check and model, sorted by their names.</summary>
    public ImmutableArray<ConformanceResult> Results { get; }

    internal Report Report { get; }

    /// <summary>Holds a solver to its claims. It is asked one problem at a time, and is not disposed.</summary>
    /// <param name="solver">The solver under test.</param>
    /// <param name="options">What to cover. By default, everything.</param>
    /// <exception cref="IOException">
    /// The baseline cannot be read or was made with other cases, or the report cannot be written.
    /// </exception>
    public static Conformance Verify(ISolver solver, ConformanceOptions? options = null)
    {
        Arguments.RequireNameAndClaims(solver);
        options ??= new();
        return OnFiles(() =>
        {
            var report = Run(solver, options);
            if (options.ReportFolder is not null)
            {
                report.Save();
            }

            return new Conformance(report, options.ReportFolder is not null);
        });
    }

    /// <summary>Saves the results for <see cref="ConformanceOptions.Baseline"/> or for <c>--baseline</c>.</summary>
    /// <param name="path">The file, which is replaced in one step.</param>
    /// <exception cref="InvalidOperationException">The run decided nothing.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void SaveBaseline(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (!Report.HasDecided)
        {
            throw new InvalidOperationException("A run that decided nothing cannot serve as a baseline.");
        }

        OnFiles(() =>
        {
            RunFile.WriteBaseline(path, Report.Run);
            return path;
        });
    }

    /// <summary>What the command would print: the failures with their causes, and the totals.</summary>
    public override string ToString() =>
        TerminalText.Render(Digest.ForTerminal(Report, isSaved)) + string.Concat(Report.Errors.Select(error => $"{error}\n"));

    private static Report Run(ISolver solver, ConformanceOptions options)
    {
        var old = options.Baseline is { } path ? RunFile.Read(path).Run : null;
        if (old is not null)
        {
            Comparison.RequireSameCases(old, options.Seed, options.Cases);
        }

        // A thread cannot wait for longer than about 25 days, except for ever.
        var timeout = options.Timeout.TotalMilliseconds > int.MaxValue ? Timeout.InfiniteTimeSpan : options.Timeout;
        var host = InProcessHost.Guarded(solver, timeout);
        ImmutableArray<string> selector = Solver.BuiltInNames.Contains(host.Name) && Solver.BuiltIn(host.Name) == solver
            ? ["--solver", host.Name]
            : ["--assembly", solver.GetType().Assembly.Location];
        var run = Verifier.Run([new Entrant(host, selector)], new()
        {
            Seed = options.Seed,
            Cases = options.Cases,
            Models = [.. options.Models.Select(model => model.Inner)],
            Checks = [.. CheckCatalogue.All.Where(check => options.Checks.Contains(check.Id))],
        });

        // One baseline may hold all the solvers of an assembly, and the others have runs of their own.
        var selection = new Selection(true, [.. options.Checks], [.. options.Models.Select(model => model.Name)]);
        var own = old is null ? null : old with { Solvers = [.. old.Solvers.Where(known => known.Name == host.Name)] };
        var limits = new RegressionLimits
        {
            ErrorRatio = options.MaxErrorRatio,
            WorkRatio = options.MaxWorkRatio,
            OrderDrop = options.MaxOrderDrop,
        };
        return new(new(run, selection), own is null ? null : new(own, run, selection, limits), options.ReportFolder ?? "")
        {
            HasCaseFiles = options.ReportFolder is not null,
        };
    }

    private static T OnFiles<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException fault)
        {
            throw new IOException(fault.Message);
        }
    }
}

using System.Text;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using PopVerify.Benchmarks;
using PopVerify.Reports;
using PopVerify.Verification;
using Job = BenchmarkDotNet.Jobs.Job;

// The folder holds what the Makefile has just had the peers write, and receives the table and the plots.
const double Goal = 1e-10;
var folder = args.Single();
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(20)).WithWarmupCount(4).WithIterationCount(40).WithEvaluateOverhead(false);
var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance)
    .WithArtifactsPath(Path.Combine(folder, "logs"));

var steps = BenchmarkRunner.Run<StepBenchmark>(config).Reports
    .ToDictionary(report => (string)report.BenchmarkCase.Parameters["Method"]);
var reference = Seconds(BenchmarkRunner.Run<ReferenceBenchmark>(config).Reports.Single());
List<Timing> timings =
    [.. BenchmarkRunner.Run<AdaptiveBenchmark>(config).Reports.Select(Ours), .. Peer("odeint"), .. Peer("SciPy")];

var table = new StringBuilder("| Measure | PopVerify | Peer | Ratio |\n|---|---|---|---|\n");
foreach (var model in timings.GroupBy(timing => timing.Model))
{
    var methods = model.Where(timing => timing.Method != "rk4-step").GroupBy(timing => (timing.Library, timing.Method)).ToList();
    (string Method, double Seconds) Best(string library, string? only = null) => methods
        .Where(method => method.Key.Library == library && (only ?? method.Key.Method) == method.Key.Method)
        .Select(method => (method.Key.Method, Seconds: Timing.At(Goal, method)))
        .MinBy(best => best.Seconds);
    foreach (var (library, only) in new[] { ("odeint", null), ("SciPy", null), ("SciPy", (string?)"DOP853") })
    {
        Row($"Error 1e-10 on {model.Key}", Best("PopVerify"), library, Best(library, only));
    }

    var series = methods.Select(method => Series.Of(
        $"{method.Key.Library} {method.Key.Method}",
        SeriesStyle.Measurements,
        method.Select(t => t.Error),
        method.Select(t => t.Seconds)));
    var chart = new Chart(model.Key, new("error at t = 10", true), new("seconds", true), [.. series]);
    File.WriteAllBytes(Path.Combine(folder, $"{model.Key}.png"), ChartImage.Png(chart));
}

var bytes = steps["rk4"].GcStats.GetBytesAllocatedPerOperation(steps["rk4"].BenchmarkCase);
var step = ($"rk4, {bytes} bytes allocated", Seconds(steps["rk4"]));
Row("One RK4 step", step, "MathNet", ("FourthOrder", Seconds(steps["mathnet-rk4"])));
Row("One RK4 step", step, "odeint", ("runge_kutta4", timings.Single(timing => timing.Method == "rk4-step").Seconds));
Row("28 digits to t = 10, in process", ("reference", reference), "mpmath", ("odefun", Peer("mpmath").Single().Seconds));
File.WriteAllText(Path.Combine(folder, "solvers.md"), table.ToString());
Console.Write(table);

// The least of the rounds, as for the peers: whatever else the machine does can only add time.
static double Seconds(BenchmarkReport report) => report.ResultStatistics!.Min * 1e-9;

static Timing Ours(BenchmarkReport report)
{
    var parameters = report.BenchmarkCase.Parameters;
    var run = new AdaptiveBenchmark
    {
        Model = (string)parameters["Model"],
        Method = (string)parameters["Method"],
        Digits = (int)parameters["Digits"],
    };
    run.Prepare();
    return new(run.Model, "PopVerify", run.Method, Seconds(report), Workloads.Error(run.Model, run.Solve()));
}

IEnumerable<Timing> Peer(string library) =>
    File.ReadLines(Path.Combine(folder, $"{library}.txt")).Select(line => Timing.Parse(library, line));

void Row(string measure, (string Method, double Seconds) ours, string library, (string Method, double Seconds) peer)
{
    var ratio = peer.Seconds >= ours.Seconds
        ? $"{Figures.Brief(peer.Seconds / ours.Seconds)}x faster"
        : $"{Figures.Brief(ours.Seconds / peer.Seconds)}x its time";
    table.AppendJoin(" | ", $"| {measure}", $"{Timing.Format(ours.Seconds)} ({ours.Method})",
        $"{Timing.Format(peer.Seconds)} ({library} {peer.Method})", $"{ratio} |\n");
}

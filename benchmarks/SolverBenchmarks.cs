using BenchmarkDotNet.Attributes;
using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Solvers;

namespace PopVerify.Benchmarks;

/// <summary>A whole adaptive solve, set-up included.</summary>
public class AdaptiveBenchmark
{
    private Problem? problem;
    private ISolver? solver;

    [Params("lotka-volterra", "hongler-filliger", "community")]
    public string Model { get; set; } = "";

    [Params("dp5", "dp8")]
    public string Method { get; set; } = "";

    [Params(6, 7, 8, 9, 10, 11, 12, 13)]
    public int Digits { get; set; }

    [GlobalSetup]
    public void Prepare() => (problem, solver) = (Workloads.Named(Model), SolverCatalogue.Find(Method));

    [Benchmark]
    public double[] Solve()
    {
        var tolerance = Math.Pow(10, -Digits);
        return solver!.Solve(new(problem!, StepControl.Tolerances(tolerance, tolerance)))[1];
    }
}

/// <summary>One step of the classical method on Lotka-Volterra.</summary>
[MemoryDiagnoser]
public class StepBenchmark
{
    private const int Steps = 10_000;

    private readonly Problem problem = Workloads.All[0];
    private ISolver? solver;

    [Params("rk4", "mathnet-rk4")]
    public string Method { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => solver = SolverCatalogue.Find(Method);

    [Benchmark(OperationsPerInvoke = Steps)]
    public double[] Take() => solver!.Solve(new(problem, StepControl.Fixed(problem.Span / Steps)))[1];
}

/// <summary>The reference integrator at its full precision, on Lotka-Volterra.</summary>
public class ReferenceBenchmark
{
    private readonly Problem problem = Workloads.All[0];

    [Benchmark]
    public double Solve() => Truth.Solve(problem, ReferencePrecision.Full).At(problem.End)[0].Hi;
}

using System.Collections.Concurrent;
using PopVerify.Models;
using static PopVerify.Models.Expression;

namespace PopVerify.Verification;

/// <summary>
/// Equations whose slopes at any two stages have nothing in common, so that each stage's state shows how much of each earlier
/// slope went into it: y[i]' = A sin(32 y[i-1] / (A s) + 64 s^(1/8) + phase[i]), with s = |t| + offset, from zero.
/// </summary>
/// <remarks>
/// Dividing by the time makes a first step of 1e-6 as telling as one of 1. The amplitude A is so far below the tolerance that an
/// adaptive solver accepts every step. The factors are powers of two and roots are rounded exactly, so the solver's language
/// arrives at the same argument of the sine as we do.
/// </remarks>
internal static class StageProbe
{
    /// <summary>The number of steps at a fixed step: enough for an Adams method of order 8 to finish starting.</summary>
    public const int Steps = 16;

    /// <summary>More variables than any readable method has stages; the surplus shows whether the calls fit at all.</summary>
    public const int Variables = 40;

    private const double InverseAmplitude = 1 << 30, StateFrequency = 32, TimeFrequency = 64;

    // Shorter than any solver's first step.
    private const double AdaptiveOffset = 1.0 / (1 << 30);

    // Equal tolerances suit a solver that has only one of them, or swaps them.
    private const double Tolerance = 1e-2;

    // Sixteen steps of the longest readable method.
    private const int MostCalls = 600;

    private static readonly ConcurrentDictionary<int, Model> Systems = [];

    /// <summary>The solver's calls on these equations. One that takes few variables gets them a few at a time.</summary>
    public static CallLog? Record(Subject solver)
    {
        CallLog? whole = null;
        while (!(whole?.Size >= Variables))
        {
            var problem = solver.Claims.Models is null ? Part(solver.Claims, whole?.Size ?? 0) : Substitute(whole?.Size ?? 0);
            var (request, control) = solver.Claims.IsAdaptive
                ? (problem.WithIntervals(1), StepControl.Tolerances(Tolerance, Tolerance))
                : (problem.WithIntervals(Steps), StepControl.Fixed(problem.Span / Steps));
            if (CallLog.Record(solver, request, control with { Record = MostCalls }) is not { } part
                || whole?.KeepsTimeWith(part) == false)
            {
                return null;
            }

            whole = whole?.Beside(part) ?? part;
        }

        return whole;
    }

    private static Problem Part(SolverClaims claims, int first)
    {
        var size = Math.Min(claims.MaxVariables ?? Variables, Variables);
        var phases = Enumerable.Range(first + 1, size).Select(i => i * i % Math.Tau);
        var offset = claims.IsAdaptive ? AdaptiveOffset : 1.0 / Steps;
        return new(Systems.GetOrAdd(size, Create), phases.Prepend(offset), new double[size], [0, 1]);
    }

    // A solver that lists its models gets seasonal growth, with steps as long as the seasons and other rates each time.
    private static Problem Substitute(int index)
    {
        double Scattered(double low, double high, int prime) => low + (high - low) * ((index + 1) * Math.Sqrt(prime) % 1);
        return SeasonalGrowth.Model.At([0, Steps])
            .With("a", Scattered(-0.1, 0.1, 2)).With("s", Scattered(0.3, 0.9, 3)).With("omega", Scattered(0.5, 6, 5));
    }

    private static Model Create(int size)
    {
        var model = new ModelBuilder("stage-probe", "Equations that give every stage of a step an unrelated slope");
        var y = Enumerable.Range(1, size).Select(i => model.Variable($"y{i}", 0, 0, 0)).ToList();
        var s = new Application(Function.Abs, Expression.Time) + model.Parameter("offset", 1, 1, 1);
        var clock = TimeFrequency * Sqrt(Sqrt(Sqrt(s)));
        var phases = Enumerable.Range(1, size).Select(i => model.Parameter($"phase{i}", 0, 0, 0)).ToList();
        return model.Build(phases.Select((phase, i) =>
            Sin(StateFrequency * InverseAmplitude * y[(i + size - 1) % size] / s + clock + phase) / InverseAmplitude));
    }
}

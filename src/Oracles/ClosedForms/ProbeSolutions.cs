using MathNet.Numerics;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The solutions of <see cref="Releases"/> and of two <see cref="Extremes"/>.</summary>
internal static class ProbeSolutions
{
    public static ImmutableArray<(Model Model, Func<Problem, Func<double, double[]>?> Solve)> All { get; } =
    [
        (Releases.Bell, p => p["w"] > 0 ? Integral(p, t => p["c"] * SpecialFunctions.Erf((t - p["T"]) / p["w"]) / 2) : null),
        (Releases.Sudden, p => p["w"] > 0 ? Integral(p, t => p["c"] * (Share(p, "T1", t) + Share(p, "T2", t))) : null),
        (Extremes.Extinction, p => t => [p["x"] * Math.Exp(-p["a"] * (t - p.Start)), p["y"] * Math.Exp(-p["b"] * (t - p.Start))]),
        (Extremes.Colonisation, Colonised),
    ];

    private static Func<double, double[]> Integral(Problem problem, Func<double, double> antiderivative) =>
        t => [problem.Initial[0] + (antiderivative(t) - antiderivative(problem.Start))];

    private static double Share(Problem problem, string start, double t) => Math.Clamp((t - problem[start]) / problem["w"], 0, 1);

    private static Func<double, double[]> Colonised(Problem problem)
    {
        double Settled(double t) => problem["c"] + problem["s"] * (Math.Sin(t) - Math.Cos(t)) / 2;
        return t => [Settled(t) + (problem["y"] - Settled(problem.Start)) * Math.Exp(problem.Start - t)];
    }
}

using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Papers;

/// <summary>The solutions that the chapters show.</summary>
internal static class Computed
{
    /// <summary>By the reference integrator even where there is a closed form, since a chapter compares the two.</summary>
    public static Trajectory Integrated(Problem problem) => Truth.Solve(problem).Sample(problem.Times);
}

using PopVerify.Oracles;
using PopVerify.Verification;

namespace PopVerify.Testing;

/// <summary>The order of a fixed-step method, as its errors show it.</summary>
public static class Order
{
    /// <summary>Halves the step until the slope of the error against the truth has settled, and returns that slope.</summary>
    /// <param name="problem">A smooth problem. Its span is cut into eight equal intervals, whatever its own times.</param>
    /// <param name="solve">Given a problem and a step that divides its intervals, it returns a row for each time.</param>
    /// <returns>The slope, such as 3.98. It is near 0 if the error does not fall.</returns>
    /// <remarks>The method may throw or overflow at long steps. What it throws at the shortest reaches the caller.</remarks>
    /// <exception cref="RefusalException">There is no truth, or the error reached round-off before a slope settled.</exception>
    public static double Of(Problem problem, Func<Problem, double, IEnumerable<IEnumerable<double>>> solve)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(solve);
        using var host = new FunctionHost(problem.Model, solve);
        try
        {
            var even = problem.Inner.WithIntervals(Verification.Problems.Intervals);
            var study = RefusalException.Wrap(() => new OrderStudy(new(host), even, "error", Truth.Error));
            return study.OrderWithoutClaim() ?? throw new RefusalException(
                "The slope of the error did not settle above round-off. Try a longer span, or a less simple problem.");
        }
        catch (SolverFailure failure)
        {
            host.LastFault?.Throw();
            throw new InvalidOperationException(failure.Message);
        }
    }
}

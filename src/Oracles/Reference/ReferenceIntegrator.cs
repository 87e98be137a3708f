using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The truth for models without a closed form: Taylor series, and Radau IIA where the problem is stiff, in double-double
/// arithmetic and straight from the expression tree. It shares no code with any solver. It is reached through
/// <see cref="Truth"/>.
/// </summary>
/// <remarks>Each double of a problem is read as the shortest decimal that gives it, so 0.3 is 3/10.</remarks>
internal static class ReferenceIntegrator
{
    /// <summary>Solves from the problem's start to its end, in either direction.</summary>
    /// <param name="problem">Only its first and last times matter.</param>
    /// <param name="precision"><see cref="ReferencePrecision.Full"/> unless given.</param>
    /// <exception cref="OracleRefusal">
    /// The solution blows up, the equations stop being smooth, or the work limit is reached.
    /// </exception>
    public static ReferenceSolution Solve(Problem problem, ReferencePrecision? precision = null)
    {
        var solution = SolveUntilRefusal(problem, precision);
        return solution.Refusal is { } reason ? throw new OracleRefusal(reason) : solution;
    }

    /// <summary>
    /// As <see cref="Solve"/>, but what stops it on the way is left in <see cref="ReferenceSolution.Refusal"/>.
    /// </summary>
    /// <exception cref="OracleRefusal">The problem makes no sense: a negative lag, say.</exception>
    public static ReferenceSolution SolveUntilRefusal(Problem problem, ReferencePrecision? precision = null) =>
        new(problem, precision ?? ReferencePrecision.Full);
}

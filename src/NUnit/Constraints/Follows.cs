namespace PopVerify.Testing;

/// <summary>Constraints on how accurate a solver's rows are.</summary>
/// <example><c>Assert.That(rows, Follows.Truth(problem).Within(rtol: 1e-6));</c></example>
public static class Follows
{
    /// <summary>Six digits: what a sound solver gives at ordinary settings, and far above round-off.</summary>
    internal const double DefaultRtol = 1e-6;

    /// <summary>Each value equals the true one, within a relative 1e-6 unless told otherwise.</summary>
    /// <param name="problem">The problem that was solved.</param>
    /// <exception cref="RefusalException">Its truth is not known.</exception>
    public static TrajectoryConstraint Truth(Problem problem)
    {
        var truth = Reference.Solve(problem).Trajectory;
        var bands = problem.Model.Variables.Select(truth.Column).Select((column, i) => Band.Of(problem, i, column, column));
        return new(problem, "follow the truth", bands, DefaultRtol);
    }
}

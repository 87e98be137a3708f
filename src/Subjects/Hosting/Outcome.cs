using PopVerify.Models;

namespace PopVerify.Subjects;

/// <summary>What came of asking a solver once.</summary>
internal abstract record Outcome
{
    /// <summary>
    /// Its first calls to the right-hand side, each as the time and then the state, whether it solved the problem or gave up.
    /// Null unless they were asked for and it records them.
    /// </summary>
    public IReadOnlyList<double[]>? Calls { get; init; }

    /// <summary>A reply of the right shape. Its numbers may still be wrong or not finite.</summary>
    /// <param name="Trajectory">A row for each time.</param>
    /// <param name="Evaluations">How often it evaluated the right-hand side, where that is known.</param>
    /// <param name="InputsChanged">Whether it wrote to the start or the times that it was given.</param>
    public sealed record Solved(Trajectory Trajectory, long? Evaluations, bool InputsChanged = false) : Outcome
    {
        /// <summary>For each event of the request, the times that it reported.</summary>
        public IReadOnlyList<double[]> Events { get; init; } = [];
    }

    /// <summary>It said that it could not solve the problem.</summary>
    public sealed record GaveUp(string Reason) : Outcome;

    /// <summary>It died, flooded its output or replied in the wrong shape. The description is a whole sentence.</summary>
    public sealed record Broke(string Description) : Outcome;

    /// <summary>It did not answer in time. The description is a whole sentence.</summary>
    public sealed record TimedOut(string Description) : Outcome;
}

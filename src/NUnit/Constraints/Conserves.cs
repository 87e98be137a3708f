namespace PopVerify.Testing;

/// <summary>Constraints on what a solver's rows keep constant.</summary>
/// <example><c>Assert.That(rows, Conserves.Invariants(problem).Within(rtol: 1e-9));</c></example>
public static class Conserves
{
    /// <summary>Every known invariant keeps its value, within a relative 1e-6 unless told otherwise.</summary>
    /// <param name="problem">The problem that was solved.</param>
    /// <exception cref="RefusalException">No invariant is known.</exception>
    public static TrajectoryConstraint Invariants(Problem problem) => All(problem, Testing.Invariant.Of(problem));

    /// <summary>One invariant keeps its value, within a relative 1e-6 unless told otherwise.</summary>
    /// <param name="invariant">An invariant of the problem that was solved.</param>
    public static TrajectoryConstraint Invariant(Invariant invariant)
    {
        ArgumentNullException.ThrowIfNull(invariant);
        return All(invariant.Problem, [invariant]);
    }

    private static TrajectoryConstraint All(Problem problem, ImmutableArray<Invariant> invariants)
    {
        var bands = from invariant in invariants
                    let constant = ImmutableArray.CreateRange(problem.Times, _ => invariant.Value)
                    select new Band(invariant.Name, invariant.At, constant, constant, invariant.Scale);
        var names = string.Join(" and ", invariants.Select(invariant => invariant.Name));
        return new(problem, $"conserve {names}", bands, Follows.DefaultRtol);
    }
}

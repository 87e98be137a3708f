namespace PopVerify.Testing;

/// <summary>Constraints on the bounds that a solver's rows keep.</summary>
/// <example><c>Assert.That(rows, Stays.Positive(problem) &amp; Stays.WithinBrackets(problem));</c></example>
public static class Stays
{
    /// <summary>Every value is finite and not negative. A population may start at zero, or underflow to it.</summary>
    /// <param name="problem">The problem that was solved.</param>
    public static TrajectoryConstraint Positive(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var (zero, unbounded) = (problem.Times.Select(_ => 0.0), problem.Times.Select(_ => double.PositiveInfinity));
        return new(problem, "stay positive", problem.Initial.Select((_, i) => Band.Of(problem, i, zero, unbounded)), rtol: 0);
    }

    /// <summary>Each value lies between its <see cref="Brackets"/>, within a relative 1e-6 unless told otherwise.</summary>
    /// <param name="problem">The problem that was solved.</param>
    /// <param name="pairs">How many pairs of levels to compute. More give closer brackets.</param>
    /// <remarks>The brackets meet at the start, so even a sound solver needs room for its own error.</remarks>
    /// <exception cref="RefusalException">The problem has no brackets.</exception>
    public static TrajectoryConstraint WithinBrackets(Problem problem, int pairs = 4)
    {
        var brackets = Brackets.Of(problem, pairs);
        var bands = problem.Model.Variables
            .Select((name, i) => Band.Of(problem, i, brackets.Lower.Column(name), brackets.Upper.Column(name)));
        return new(problem, "stay within the brackets", bands, Follows.DefaultRtol);
    }

    /// <summary>
    /// The rows stay under the <see cref="DelayModel.Envelopes"/>, within 1e-6 of each one's start unless told otherwise.
    /// </summary>
    /// <param name="problem">The problem that was solved.</param>
    /// <exception cref="RefusalException">The problem has no envelopes.</exception>
    public static TrajectoryConstraint UnderEnvelopes(Problem problem)
    {
        var bands = from envelope in DelayModel.Of(problem).Envelopes()
                    let bounds = ImmutableArray.CreateRange(problem.Times, envelope.BoundAt)
                    select new Band(
                        envelope.Quantity,
                        (_, state) => envelope.Measure(state),
                        [.. bounds.Select(_ => double.NegativeInfinity)],
                        bounds,
                        bounds[0] > 0 ? bounds[0] : 1);
        return new(problem, "stay under the envelopes", bands, Follows.DefaultRtol);
    }
}

using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>What Skvortsova proves of the Gourley-Kuang model, whose predators mature after a delay.</summary>
public sealed class DelayModel
{
    private readonly MaturationProblem inner;

    private DelayModel(MaturationProblem inner) => this.inner = inner;

    /// <summary>R = bp exp(-c tau) K/d. Predators die out when it is below 1, and coexistence is stable from 1 to 3.</summary>
    public double ReproductionNumber => inner.System.Reproduction;

    /// <summary>The delay beyond which predators die out. It is negative if they do so at every delay.</summary>
    public double ExtinctionDelay => inner.System.ExtinctionDelay;

    /// <summary>Recognises the model under any names, in any order and in any algebraic form.</summary>
    /// <param name="problem">The equations, their values and the past.</param>
    /// <exception cref="RefusalException">The equations are not this model's. The message says how they differ.</exception>
    public static DelayModel Of(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new(RefusalException.Wrap(() => MaturationProblem.Of(problem.Inner)));
    }

    /// <summary>
    /// The ranges of the delay in which coexistence is unstable, all other constants staying as they are. Their ends are the
    /// critical delays.
    /// </summary>
    public ImmutableArray<(double From, double To)> UnstableDelays() => inner.System.UnstableWindows();

    /// <summary>How fast the solution converges: by Theorem 1 when R is below 1, and by Theorems 2a and 2b from 1 to 3.</summary>
    /// <exception cref="RefusalException">R is 3 or more, or the past is outside the theorem's conditions.</exception>
    public ImmutableArray<Envelope> Envelopes()
    {
        var envelopes = RefusalException.Wrap(() => ReproductionNumber < 1
            ? new ExtinctionEstimate(inner).Envelopes
            : CoexistenceEstimate.Widest(inner.System).Envelopes(inner));
        return [.. envelopes.Select(envelope => new Envelope(inner, envelope))];
    }
}

using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>A theorem's statement that some measure of the state never exceeds a function of time.</summary>
public sealed class Envelope
{
    private readonly MaturationProblem problem;
    private readonly Oracles.Envelope inner;

    internal Envelope(MaturationProblem problem, Oracles.Envelope inner) => (this.problem, this.inner) = (problem, inner);

    /// <summary>The theorem, such as "Theorem 1".</summary>
    public string Source => inner.Source;

    /// <summary>What is bounded, in the paper's symbols, such as "|x - K|".</summary>
    public string Quantity => inner.Quantity;

    /// <summary>The value of <see cref="Quantity"/> at a state.</summary>
    /// <param name="state">A value for each variable, in the model's own order.</param>
    public double Measure(IEnumerable<double> state) =>
        inner.Measure(problem.StagesOf(Arguments.State(state, problem.Problem.Size)));

    /// <summary>The bound: on the true solution, <see cref="Measure"/> is at most this.</summary>
    /// <param name="t">A time from the problem's start onward.</param>
    public double BoundAt(double t)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Arguments.Finite(t), problem.Problem.Start, nameof(t));
        return inner.Bound(t - problem.Problem.Start);
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Source}: {Quantity}";
}

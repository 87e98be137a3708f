using PopVerify.Models;

namespace PopVerify;

/// <summary>A formula whose zeros a solver that claims <see cref="SolverClaims.Events"/> must find and report.</summary>
public sealed class SolverEvent
{
    private readonly EventFormula crossing;
    private readonly double[] parameters;
    private readonly List<double> reported = [];

    internal SolverEvent(EventFormula crossing, double[] parameters) => (this.crossing, this.parameters) = (crossing, parameters);

    /// <summary>1 if only upward crossings count, -1 if only downward ones, and 0 for both.</summary>
    public int Direction => crossing.Direction;

    /// <summary>
    /// Whether the solver must go on from <see cref="Reset"/>. It is true only for one that claims
    /// <see cref="SolverClaims.Resets"/>.
    /// </summary>
    public bool Resets => crossing.Set is not null;

    internal IReadOnlyList<double> Reported => reported;

    /// <summary>The formula that crosses zero.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">The state.</param>
    public double Value(double t, ReadOnlySpan<double> y) => crossing.Formula.Evaluate(t, y, parameters);

    /// <summary>The state just after the event, as a new array.</summary>
    /// <param name="t">The time of the crossing.</param>
    /// <param name="y">The state just before it.</param>
    public double[] Reset(double t, ReadOnlySpan<double> y)
    {
        var after = y.ToArray();
        for (var i = 0; i < crossing.Set?.Count; i++)
        {
            after[i] = crossing.Set[i].Evaluate(t, y, parameters);
        }

        return after;
    }

    /// <summary>Tells PopVerify of one crossing.</summary>
    /// <param name="t">Its time.</param>
    public void Report(double t) => reported.Add(t);
}

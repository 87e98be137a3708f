using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>An invariant's change from its start, as the least relative error of the state that could cause it.</summary>
/// <remarks>
/// In that unit a drift has the allowances of an error, whatever constant or factor the invariant was written with.
/// </remarks>
internal sealed class Drift
{
    // Evaluating an invariant rounds it by a unit or two of its own size. With a unit of at least an eighth of that size,
    // this stays within the round-off that every error is allowed.
    private const double LeastUnit = 1 / 8.0;

    private readonly Problem problem;
    private readonly Expression formula;
    private readonly double start;
    private readonly double unit;

    public Drift(Problem problem, Invariant invariant)
    {
        (this.problem, formula) = (problem, invariant.Formula);
        var (truth, scales) = (Truth.Of(problem), Truth.Scales(problem));
        var gradient = scales.Select((_, i) => formula.Derivative(new Variable(i))).ToList();
        start = Value(formula, problem.Start, [.. problem.Initial]);
        var response = truth.Rows
            .Select((row, k) => gradient.Select((slope, i) => Math.Abs(Value(slope, truth.Times[k], row)) * scales[i]).Sum())
            .Max();

        unit = Math.Max(response, LeastUnit * Math.Abs(start));
        if (!(unit > 0 && double.IsFinite(unit)))
        {
            throw new OracleRefusal($"The invariant {invariant.Name} is not finite, or says nothing, along this solution.");
        }
    }

    /// <summary>The drift at each output; NaN where the run has left the invariant's domain.</summary>
    public IEnumerable<double> Along(Trajectory run) =>
        run.Rows.Select((row, k) => Math.Abs(Value(formula, run.Times[k], row) - start) / unit);

    private double Value(Expression expression, double t, double[] state) =>
        expression.Evaluate(t, state, problem.Parameters.AsSpan());
}

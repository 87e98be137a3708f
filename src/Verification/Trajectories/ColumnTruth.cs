using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>What the columns of a file should hold at any time. It keeps buffers, so one thread uses it.</summary>
internal sealed class ColumnTruth
{
    // Null if every column is a variable, and nothing has to be computed.
    private readonly VectorField? formulas;
    private readonly double[] state;

    /// <param name="curve">The solution.</param>
    /// <param name="columns">For each column, its place in <see cref="Model.Outputs"/>.</param>
    public ColumnTruth(SolutionCurve curve, IEnumerable<int> columns)
    {
        var all = curve.Problem.Model.Outputs.ToList();
        (Curve, Columns, state) = (curve, [.. columns.Select(index => all[index])], new double[curve.Problem.Size]);
        formulas = Columns.All(column => column.Formula is Variable) ? null : new(Columns.Select(column => column.Formula));
    }

    private ColumnTruth(SolutionCurve curve, ColumnTruth like) =>
        (Curve, Columns, formulas, state) = (curve, like.Columns, like.formulas, new double[curve.Problem.Size]);

    public SolutionCurve Curve { get; }

    public ImmutableArray<Definition> Columns { get; }

    /// <summary>The same columns along the solution of a changed problem.</summary>
    public ColumnTruth Along(SolutionCurve curve) => new(curve, this);

    /// <summary>
    /// Writes each column's value, or returns false where the solution is not known. A definition may have no finite value.
    /// </summary>
    public bool TryAt(double t, Span<double> values)
    {
        if (!Curve.TryAt(t, state))
        {
            return false;
        }

        Evaluate(t, state, values);
        return true;
    }

    /// <summary>Each column's value, or NaN where it is not known.</summary>
    public double[] At(double t)
    {
        var values = new double[Columns.Length];
        return TryAt(t, values) ? values : [.. values.Select(_ => double.NaN)];
    }

    /// <summary>Writes each column's value for a given state.</summary>
    public void Evaluate(double t, ReadOnlySpan<double> at, Span<double> values)
    {
        if (formulas is not null)
        {
            formulas.Compiled.Evaluate(t, at, Curve.Problem.Parameters.AsSpan(), formulas.Delays.IsEmpty ? [] : Past(t), values);
            return;
        }

        for (var column = 0; column < values.Length; column++)
        {
            values[column] = at[((Variable)Columns[column].Formula).Index];
        }
    }

    private double[] Past(double t) =>
        [.. formulas!.Delays.Select(
            past => Curve.At(t - past.Lag.Evaluate(0, [], Curve.Problem.Parameters.AsSpan()))[past.Index])];
}

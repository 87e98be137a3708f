using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>How far an invariant moves along a file's rows.</summary>
internal sealed class InvariantDrift
{
    private readonly FileComparison comparison;
    private readonly Invariant invariant;
    private readonly CompiledFormulas formula;
    private readonly double[] state;

    private InvariantDrift(FileComparison comparison, Invariant invariant)
    {
        (this.comparison, this.invariant) = (comparison, invariant);
        (formula, state) = (new([invariant.Formula]), new double[comparison.Problem.Size]);
        First = comparison.Sample.Select(error => At(error.Row)).FirstOrDefault(double.IsFinite, double.NaN);
    }

    public string Name => invariant.Name;

    /// <summary>Its value in the first row. A start that is wrong is another matter than drift.</summary>
    public double First { get; }

    public bool DependsOnTime => invariant.Formula.Nodes().Any(node => node is Time);

    /// <summary>The invariants for which the file has all the variables.</summary>
    public static ImmutableArray<InvariantDrift> Of(FileComparison comparison) =>
    [
        .. comparison.Problem.Model.Invariants
            .Where(invariant => invariant.Formula.Nodes().OfType<Variable>()
                .All(variable => comparison.Has(variable.Index)))
            .Select(invariant => new InvariantDrift(comparison, invariant))
            .Where(drift => double.IsFinite(drift.First)),
    ];

    public double At(int row) => At(comparison.Recording.Times[row], comparison.State(row, state));

    public double At(double t, ReadOnlySpan<double> values)
    {
        Span<double> result = stackalloc double[1];
        formula.Evaluate(t, values, comparison.Problem.Parameters.AsSpan(), [], result);
        return result[0];
    }

    public string Describe()
    {
        var (largest, where) = (0.0, 0);
        for (var row = 0; row < comparison.Recording.Count; row++)
        {
            var drift = At(row) - First;
            (largest, where) = double.IsFinite(drift) && Math.Abs(drift) > Math.Abs(largest) ? (drift, row) : (largest, where);
        }

        var share = First == 0 ? "" : $" ({Figures.Brief(Math.Abs(largest / First), 2)} of its size)";
        return largest == 0
            ? $"stays at {Figures.Brief(First, 6)}"
            : $"starts at {Figures.Brief(First, 6)} and drifts by as much as {Figures.Brief(largest, 2)}{share}, "
                + $"at {comparison.Place(where)}";
    }
}

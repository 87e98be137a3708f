namespace PopVerify.Verification;

/// <summary>The coefficients of an explicit Runge-Kutta method.</summary>
/// <param name="C">The time of each stage, as a share of the step.</param>
/// <param name="A">For each stage, the weights of the earlier slopes. The first row is empty.</param>
/// <param name="B">The weights of the slopes in the step's result.</param>
internal sealed record ButcherTableau(double[] C, double[][] A, double[] B)
{
    public int Stages => B.Length;

    /// <summary>Every place, in the order in which a tableau is read.</summary>
    public IEnumerable<Coefficient> Coefficients =>
        Enumerable.Range(0, Stages + 1).SelectMany(row => Enumerable.Range(0, row)
            .Select(column => new Coefficient(row < Stages ? 'a' : 'b', row, column))
            .Concat(row < Stages ? [new('c', row, 0)] : []));

    public double this[Coefficient place] => place.IsTime ? C[place.Row] : Row(place.Row)[place.Column];

    /// <summary>A row of A, or the weights b as the row after the last.</summary>
    public double[] Row(int row) => row < Stages ? A[row] : B;

    /// <summary>What a row should sum to: its stage's time, or 1 for the weights b.</summary>
    public double RowTarget(int row) => row < Stages ? C[row] : 1;

    public ButcherTableau Map(Func<Coefficient, double, double> change) => new(
        [.. C.Select((value, i) => change(new('c', i, 0), value))],
        [.. A.Select((row, i) => row.Select((value, j) => change(new('a', i, j), value)).ToArray())],
        [.. B.Select((value, j) => change(new('b', Stages, j), value))]);

    /// <summary>The same method without the stages that its result does not depend on, which serve only an estimate.</summary>
    public ButcherTableau WithoutUnusedStages()
    {
        List<int> used = [];
        for (var stage = Stages - 1; stage >= 0; stage--)
        {
            if (B[stage] != 0 || used.Exists(later => A[later][stage] != 0))
            {
                used.Insert(0, stage);
            }
        }

        return Keeping(used);
    }

    public ButcherTableau Keeping(IReadOnlyList<int> stages) => new(
        [.. stages.Select(i => C[i])],
        [.. stages.Select((i, position) => stages.Take(position).Select(j => A[i][j]).ToArray())],
        [.. stages.Select(i => B[i])]);
}

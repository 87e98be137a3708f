using MathNet.Numerics.LinearAlgebra;

namespace PopVerify.Verification;

/// <summary>The weights with which slopes lead from one state to another, by least squares.</summary>
/// <param name="Values">A weight for each slope.</param>
/// <param name="Uncertainties">How far each may be from the weight that the solver used.</param>
internal sealed record SlopeFit(double[] Values, double[] Uncertainties)
{
    // A catalogue holds thousands of coefficients, and none of them may seem wrong by chance.
    private const double StandardErrors = 6;

    // The solver rounds each coefficient, its product with the step, and the step itself.
    private const double Roundings = 4;

    // A weight that is uncertain by this share of the largest belongs to a slope that the others can imitate.
    private const double Undetermined = 1e-2;

    /// <summary>Null if no combination of the slopes leads there, or if more than one does.</summary>
    public static SlopeFit? Of(double[] from, double[] to, IReadOnlyList<double[]> slopes, double epsilon)
    {
        var matrix = Matrix<double>.Build.DenseOfColumnArrays(slopes);
        var change = Vector<double>.Build.Dense(from.Length, i => to[i] - from[i]);
        var factors = matrix.QR();
        var weights = factors.Solve(change);

        // One step of refinement removes the round-off of the factorisation itself.
        weights += factors.Solve(change - matrix * weights);
        var scatter = (change - matrix * weights).L2Norm() / Math.Sqrt(from.Length - slopes.Count);
        var size = States.Size(from) + slopes.Select((slope, j) => Math.Abs(weights[j]) * States.Size(slope)).Sum();
        if (!(scatter <= CallLog.RoundOffUnits * epsilon * size))
        {
            return null;
        }

        double[] uncertainties =
        [
            .. factors.R.Inverse().RowNorms(2).Select((norm, j) =>
                StandardErrors * scatter * norm + Roundings * epsilon * Math.Abs(weights[j])),
        ];
        return uncertainties.All(uncertainty => uncertainty <= Undetermined * weights.AbsoluteMaximum())
            ? new(weights.ToArray(), uncertainties)
            : null;
    }

    /// <summary>The same weights as shares of a step.</summary>
    public SlopeFit Per(double step) =>
        new(Array.ConvertAll(Values, value => value / step), Array.ConvertAll(Uncertainties, value => value / step));
}

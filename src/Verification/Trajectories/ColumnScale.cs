using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>How large a column's true values are from the start to the end of a file, and so how closely it is judged.</summary>
/// <param name="Peak">The largest true size.</param>
/// <param name="Range">What an error is a share of: the greatest true value less the least, or else the size.</param>
/// <param name="IsConstant">Whether the truth hardly moves, so that <paramref name="Range"/> is its size.</param>
/// <param name="Tolerance">The file's tolerance, with a lower atol for a column that never rises well above it.</param>
/// <param name="Precision">How finely the column was printed.</param>
internal sealed record ColumnScale(double Peak, double Range, bool IsConstant, PointTolerance Tolerance, Precision Precision)
{
    private const int Intervals = 1000;

    // An assumed atol is at most this share of a column's peak. It equals the default rtol, so the peak keeps four digits.
    private const double AtolShare = 1e-4;

    // A column this small beside the largest variable may be nothing but the round-off of terms that cancel.
    private const double MayBeRoundOff = 1e-10;

    // A true value that has all but vanished may come out negative by this share of its peak.
    private const double ReferenceError = 1e-18;

    /// <summary>Whether the truth was at or above zero at every time sampled.</summary>
    public bool IsNeverNegative { get; private init; }

    public static ImmutableArray<ColumnScale> Of(Recording recording, ColumnTruth truth, PointTolerance tolerance)
    {
        var stride = 1 + (recording.Count - 1) / Intervals;
        double[] times =
        [
            .. truth.Curve.Forward.RevealingTimes(truth.Curve.Earliest, truth.Curve.Latest, Intervals),
            .. Enumerable.Range(0, recording.Count).Where(row => row % stride == 0).Select(row => recording.Times[row])
                .Where(double.IsFinite),
        ];
        var values = Array.ConvertAll(times, truth.At);
        var largest = times.Max(t => Peak(truth.Curve.At(t)));
        var twin = new Lazy<double[][]>(() => Array.ConvertAll(times, ErrorAmplification.Twin(truth).At));
        return [.. recording.Precisions().Select((precision, column) =>
        {
            var known = values.Select(row => row[column]).Where(double.IsFinite).DefaultIfEmpty().ToList();
            var (peak, range) = (Peak(known), known.Max() - known.Min());

            // A column that is zero has no scale of its own, and borrows that of the largest variable.
            var isZero = peak == 0 || (peak < MayBeRoundOff * largest
                && Peak(values.Zip(twin.Value, (exact, nudged) => exact[column] - nudged[column])) > AtolShare * peak);
            var size = isZero ? largest : peak;
            var atol = tolerance.IsAtolAssumed && size > 0 ? Math.Min(tolerance.Atol, AtolShare * size) : tolerance.Atol;
            var isConstant = isZero || range <= AtolShare * peak;
            range = !isConstant ? range : size > 0 ? size : 1;
            return new ColumnScale(isZero ? 0 : peak, range, isConstant, tolerance with { Atol = atol }, precision)
            {
                IsNeverNegative = known.Min() >= -ReferenceError * peak,
            };
        })];

        static double Peak(IEnumerable<double> all) => all.Where(double.IsFinite).DefaultIfEmpty().Max(Math.Abs);
    }

    /// <summary>Half a unit of the value's last printed digit.</summary>
    public double Rounding(double value, double truth) => Precision.Unit(Math.Min(Math.Abs(value), Math.Abs(truth))) / 2;

    /// <summary>The error allowed in a value: the tolerance, and its rounding.</summary>
    public double Allowance(double value, double truth) => Tolerance.Around(truth) + Rounding(value, truth);

    /// <summary>Whether a true value is so near zero that atol, and not rtol, decides what may be printed for it.</summary>
    public bool IsSmall(double truth) => Math.Abs(truth) * Math.Max(Tolerance.Rtol, AtolShare) < Tolerance.Atol || truth == 0;
}

namespace PopVerify.Oracles;

/// <summary>Counts what a run has used, so that an endless problem is refused in seconds. It reads no clock.</summary>
/// <remarks>Work is counted in multiplications, or in what takes as long. The weights were fitted to timings.</remarks>
/// <param name="patience">A multiple of the usual limits.</param>
/// <param name="tape">A larger model is given more, since its every step costs more.</param>
/// <param name="slack">A factor on every limit, for a run that must get as far as another one did.</param>
internal sealed class WorkLimit(double patience, Tape tape, double slack)
{
    /// <summary>A few seconds' worth, and the coefficients kept for dense output, at 16 bytes each.</summary>
    private const double Operations = 2e9, Coefficients = 6e6;

    /// <summary>The limits grow in proportion beyond this many instructions, up to these factors.</summary>
    private const double UsualInstructions = 50, MostOperationsFactor = 10, MostCoefficientsFactor = 4;

    /// <summary>The limits never exceed these, whatever the patience: about half a minute and 500 MB.</summary>
    private const double MostOperations = 3e10, MostCoefficients = 3e7;

    /// <summary>What storing a step costs beside its coefficients.</summary>
    private const int StepOverhead = 8;

    /// <summary>
    /// The pace is judged after each such share of the limit, but over no fewer steps than a decay to underflow takes.
    /// </summary>
    private const double Stage = 0.05, StageSteps = 2000;

    /// <summary>
    /// A run stops early if the rest would take this many times the limit, unless its pace has just risen by the second factor.
    /// </summary>
    private const double OutOfReach = 50, LeastSpeedUp = 1.2;

    private readonly double scale = Math.Max(1, tape.Body.Length / UsualInstructions);
    private double operations, coefficients, steps, shareAtStage, placeAtStage, lastPace;

    /// <summary>The share of the usual limit that has been used.</summary>
    public double Share => Math.Max(
        operations / (Operations * Math.Min(scale, MostOperationsFactor)),
        coefficients / (Coefficients * Math.Min(scale, MostCoefficientsFactor)));

    public bool IsExhausted => Used >= 1;

    private double Used =>
        Math.Max(Share / patience, Math.Max(operations / MostOperations, coefficients / MostCoefficients)) / slack;

    public void SpendOnSeries(SmoothPiece piece, int order) => operations +=
        order * (piece.Convolutions * order / 2.0 + 4 * (piece.SeriesBody.Length + piece.Layout.Variables)
            + piece.Layout.Delays * order) + 300 * piece.Limits.Length + 1000;

    public void SpendOnValues(SmoothPiece piece) => operations +=
        20 * piece.Body.Length + 300 * piece.Limits.Length + 300 * piece.Layout.Variables + 2000 * piece.Watched.Length;

    public void SpendOnStages(SmoothPiece piece, int entries) =>
        operations += 10 * piece.Body.Length + 300 * piece.Limits.Length + 250 * piece.Layout.Variables + 12 * entries;

    public void SpendOnFactors(SmoothPiece piece, double multiplications, int entries) => operations +=
        4 * multiplications + 40 * (entries + piece.Body.Length) + 1000 * (piece.Layout.Variables + piece.Watched.Length + 1)
        + 3000 * piece.Layout.Delays;

    public void SpendOnPiece(int slots) => operations += 200 * slots + 2000;

    public void SpendOnInstant(int slots) => operations += 100 * slots + 1000;

    /// <summary>Counts coefficients that are kept, or with a negative number, given up.</summary>
    public void Store(int count) => coefficients += count + Math.Sign(count) * StepOverhead;

    /// <summary>Says after each step whether there may be more.</summary>
    public bool Allows(double place, double remaining)
    {
        var share = Used;
        if (++steps < StageSteps || share < shareAtStage + Stage)
        {
            return share < 1;
        }

        var pace = (place - placeAtStage) / (share - shareAtStage);
        var isOutOfReach = remaining > OutOfReach * pace && pace < LeastSpeedUp * lastPace;
        (steps, shareAtStage, placeAtStage, lastPace) = (0, share, place, pace);
        return share < 1 && !isOutOfReach;
    }
}

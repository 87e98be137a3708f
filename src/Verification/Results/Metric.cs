namespace PopVerify.Verification;

internal enum MetricKind
{
    /// <summary>The error at the step <see cref="Metric.At"/>.</summary>
    ErrorAtStep,

    /// <summary>The error at the relative tolerance <see cref="Metric.At"/>.</summary>
    ErrorAtTolerance,

    /// <summary>The number of evaluations at the relative tolerance <see cref="Metric.At"/>.</summary>
    EvaluationsAtTolerance,

    /// <summary>The number of evaluations at the step <see cref="Metric.At"/>.</summary>
    EvaluationsAtStep,
}

/// <summary>A figure that a baseline keeps, to see a solver get worse while it still passes.</summary>
/// <param name="Kind">What was measured.</param>
/// <param name="At">The step or tolerance, rounded to <see cref="Digits"/> so that equal settings compare equal.</param>
/// <param name="Value">The measurement.</param>
/// <param name="Noise">How much of an error may be round-off. Zero for a count.</param>
internal readonly record struct Metric(MetricKind Kind, double At, double Value, double Noise = 0)
{
    public const int Digits = 6;
}

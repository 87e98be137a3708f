namespace PopVerify.Verification;

/// <summary>How far a value in a file may lie from the truth, before its printed digits are allowed for.</summary>
internal readonly record struct PointTolerance(double Rtol, double Atol)
{
    public static PointTolerance Default { get; } = new(1e-4, 1e-8) { IsAtolAssumed = true };

    /// <summary>
    /// Whether nobody chose <see cref="Atol"/>. It is then lowered for a variable that never rises well above it.
    /// </summary>
    public bool IsAtolAssumed { get; init; }

    public double Around(double truth) => Atol + Rtol * Math.Abs(truth);

    public override string ToString() => $"rtol {Figures.Brief(Rtol)} and atol {Figures.Brief(Atol)}";
}

using PopVerify.Verification;

namespace PopVerify.Testing;

/// <summary>The verdict of one check on one model, over all its cases.</summary>
public sealed class ConformanceResult
{
    private readonly CheckResult inner;

    internal ConformanceResult(CheckResult inner) => this.inner = inner;

    /// <summary>The check's identifier, such as <c>order</c>.</summary>
    public string Check => inner.Check;

    /// <summary>The model's name.</summary>
    public string Model => inner.Model;

    /// <summary>What was decided.</summary>
    public Verdict Verdict => inner.Verdict switch
    {
        Verification.Verdict.Pass => Verdict.Pass,
        Verification.Verdict.Fail => Verdict.Fail,
        Verification.Verdict.Skipped => Verdict.Skipped,
        _ => Verdict.Inconclusive,
    };

    /// <summary>What was claimed and what was measured, in a sentence or two.</summary>
    public string Message => inner.Message;

    /// <summary>The figure on which the verdict rests, if there is one. For <c>order</c> it is the observed order.</summary>
    public double? Measured => inner.Measured;

    /// <summary>The likely cause of a failure, if the results show one.</summary>
    public string? Cause => inner.Cause;

    /// <inheritdoc/>
    public override string ToString() => $"{Verdict}  {Check}  {Model}: {Message}";
}

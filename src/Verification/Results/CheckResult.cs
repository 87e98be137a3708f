using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The verdict of one check on one solver and one model, over all its cases, with the evidence.</summary>
/// <param name="Solver">The solver's name.</param>
/// <param name="Check">The check's identifier.</param>
/// <param name="Model">The model's name.</param>
/// <param name="Verdict">What was decided.</param>
/// <param name="Message">What was claimed and what was measured, in a sentence or two.</param>
internal sealed record CheckResult(string Solver, string Check, string Model, Verdict Verdict, string Message)
{
    /// <summary>The figure on which the verdict rests, in the check's own unit. For <c>order</c>, the observed order.</summary>
    public double? Measured { get; init; }

    /// <summary>The limit that <see cref="Measured"/> was held to.</summary>
    public double? Allowed { get; init; }

    /// <summary>How a failure showed itself. The likely cause is read from these.</summary>
    public Symptom Symptom { get; init; }

    /// <summary>The likely cause of a failure in plain words; null when the pattern of results is unclear.</summary>
    public string? Cause { get; init; }

    /// <summary>The smallest case that failed, which replays. An inconclusive result may have one too.</summary>
    public Problem? Case { get; init; }

    /// <summary>The request, among those that the check derived from <see cref="Case"/>, whose answer failed.</summary>
    public Request? Request { get; init; }

    /// <summary>Identifies the problem behind <see cref="Metrics"/>. Metrics compare only where this is equal.</summary>
    public string Fingerprint { get; init; } = "";

    public ImmutableArray<Metric> Metrics { get; init; } = [];

    /// <summary>Evidence in rows and columns, such as a method's tableau.</summary>
    public EvidenceTable? Table { get; init; }

    /// <summary>For a failure, what shows it. For the first model of a check, what the solver's own section shows.</summary>
    public ImmutableArray<Chart> Charts { get; init; } = [];
}

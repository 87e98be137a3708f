namespace PopVerify.Verification;

/// <summary>How a failure showed itself. A symptom that only one check can see is declared in that check.</summary>
/// <param name="Word">What result files and baselines call it, so it never changes. Null for <see cref="None"/>.</param>
internal readonly record struct Symptom(string? Word)
{
    /// <summary>The check's ordinary way of failing.</summary>
    public static Symptom None => default;

    /// <summary>The solver died, hung or replied in the wrong shape.</summary>
    public static Symptom Broke { get; } = new("broke");

    /// <summary>It gave up on an easy problem, or answered with numbers that are not finite.</summary>
    public static Symptom GaveUp { get; } = new("gave-up");

    /// <summary>The error falls steadily, at less than the claimed order.</summary>
    public static Symptom LowOrder { get; } = new("low-order");

    /// <summary>The error stops falling far above round-off.</summary>
    public static Symptom Stall { get; } = new("stall");

    /// <summary>The solver returns zero, or a floor, where the solution is smaller or negative.</summary>
    public static Symptom Clamped { get; } = new("clamped");

    /// <summary>Whether there was no answer to measure.</summary>
    public bool IsNoAnswer => this == Broke || this == GaveUp;
}

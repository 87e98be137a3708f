namespace PopVerify.Verification;

/// <summary>A defect that would explain a check's failures. <see cref="Check.Diagnose"/> offers it.</summary>
/// <param name="Part">Where in the solver it lies, which decides between causes that both fit.</param>
/// <param name="Text">What was seen, and then what it suggests. Unless it <see cref="IsProven"/>, it says "probably".</param>
internal sealed record Cause(SolverPart Part, string Text)
{
    /// <summary>Whether the defect itself was observed, and not inferred. Such a cause comes before every guess.</summary>
    public bool IsProven { get; init; }

    /// <summary>The other checks whose failures it explains too. By default there are none.</summary>
    public Func<Check, bool> AlsoExplains { get; init; } = _ => false;

    /// <summary>The same cause, for a defect that spoils the answers, and so shows wherever accuracy is measured.</summary>
    public Cause Widespread() => this with { AlsoExplains = check => check.DependsOnAccuracy };
}

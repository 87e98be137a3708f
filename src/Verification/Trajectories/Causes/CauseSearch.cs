namespace PopVerify.Verification;

/// <summary>The order in which causes are tried on a wrong file.</summary>
/// <remarks>
/// Causes with nothing to adjust come before those with a fitted number, which can imitate them: a huge growth rate undoes a cull
/// as well as skipping it does. Guesses from the shape of the errors come last.
/// </remarks>
internal static class CauseSearch
{
    public static IEnumerable<string> Run(
        FileComparison comparison, RowError first, ErrorAmplification amplification, IEnumerable<InvariantDrift> drifts)
    {
        var (patterns, trials) = (new ErrorPatterns(comparison, first), new Trials(comparison));
        var (timing, values) = (new ChangeTiming(comparison, trials, first), new OtherValues(comparison, trials));
        string? Find() => new Misreadings(comparison, trials).Find()
            ?? values.Start()
            ?? new MissedEvents(comparison, trials, timing).Find()
            ?? new MissedPulses(comparison, trials, timing).Find()
            ?? patterns.StrayRows()
            ?? values.Parameters()
            ?? DeepTrough.Find(comparison, trials)
            ?? timing.Guess()
            ?? patterns.TinyAmounts();
        string? Spiral() => amplification.Horizon is null ? OrbitSpiral.Find(comparison, drifts) : null;
        string?[] causes = patterns.Damage() is { } damage ? [damage]
            : patterns.EulerSteps() is { } euler ? [Spiral(), euler]
            : Find() is { } cause ? [cause]
            : [Spiral(), patterns.Growth(amplification)];
        return causes.OfType<string>();
    }
}

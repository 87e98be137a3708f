namespace PopVerify.Testing;

/// <summary>What a check decided.</summary>
public enum Verdict
{
    /// <summary>The check does not apply to this solver's claims, or to this model.</summary>
    Skipped,

    /// <summary>No case failed, and more passed than were undecided. The message counts any undecided ones.</summary>
    Pass,

    /// <summary>The check ran and could not decide. This is never a pass.</summary>
    Inconclusive,

    /// <summary>The solver broke a claim, or a law that binds every solver.</summary>
    Fail,
}

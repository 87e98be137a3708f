namespace PopVerify.Testing;

/// <summary>What a check decided.</summary>
public enum Verdict
{
    /// <summary>The solver made no claim that the check could hold it to.</summary>
    Skipped,

    /// <summary>Every case met the claim.</summary>
    Pass,

    /// <summary>The check ran and could not decide. This is never a pass.</summary>
    Inconclusive,

    /// <summary>The solver broke a claim, or a law that binds every solver.</summary>
    Fail,
}

namespace PopVerify.Oracles;

/// <summary>What an oracle gave, or else the hypothesis that fails.</summary>
internal sealed record OracleResult<T>(T? Value, string Refusal)
    where T : class
{
    /// <summary>A result that builds on this one, and inherits its refusal.</summary>
    public OracleResult<TNext> Then<TNext>(Func<T, TNext> next)
        where TNext : class => Value is null ? new(null, Refusal) : OracleResult.Of(() => next(Value));
}

internal static class OracleResult
{
    public static OracleResult<T> Of<T>(Func<T> oracle)
        where T : class
    {
        try
        {
            return new(oracle(), "");
        }
        catch (OracleRefusal refusal)
        {
            return new(null, refusal.Message);
        }
    }
}

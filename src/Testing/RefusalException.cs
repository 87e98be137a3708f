namespace PopVerify.Testing;

/// <summary>An oracle has no answer for this problem. The message says which of its hypotheses fails.</summary>
/// <remarks>An oracle never guesses, so this is no fault of the solver under test.</remarks>
public sealed class RefusalException : Exception
{
    internal RefusalException(string reason)
        : base(reason)
    {
    }

    /// <summary>Asks an internal oracle, and turns its refusal into the exception that users can catch.</summary>
    internal static T Wrap<T>(Func<T> oracle)
    {
        try
        {
            return oracle();
        }
        catch (InputException refusal)
        {
            throw new RefusalException(refusal.Message);
        }
    }
}

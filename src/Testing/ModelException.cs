namespace PopVerify.Testing;

/// <summary>A model's file or text cannot be used. The message names the cause, with its line and column.</summary>
public sealed class ModelException : Exception
{
    private ModelException(InputException cause)
        : base(cause.Message)
    {
    }

    /// <summary>Reads a user's text, and turns a fault in it into the exception that users can catch.</summary>
    internal static T Wrap<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw new ModelException(fault);
        }
    }
}

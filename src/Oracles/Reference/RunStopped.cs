namespace PopVerify.Oracles;

/// <summary>Ends a run from deep within it. The solution up to there is kept, with this message as its refusal.</summary>
internal sealed class RunStopped(StopReason reason) : Exception(reason.Message)
{
    public RunStopped(string message)
        : this(new StopReason(message))
    {
    }

    public StopReason Reason => reason;
}

namespace PopVerify.Cli;

/// <summary>What a command is doing, and how far it has come. <see cref="ProgressLine"/> shows it.</summary>
internal sealed class Progress
{
    private readonly Lock gate = new();
    private (string Activity, int Done, int Total) state = ("Working", 0, 0);

    /// <summary>The total is 0 where the command does not know it.</summary>
    public (string Activity, int Done, int Total) State
    {
        get
        {
            lock (gate)
            {
                return state;
            }
        }
    }

    /// <param name="activity">A word or two, such as "Checking".</param>
    public void Begin(string activity)
    {
        lock (gate)
        {
            state = (activity, 0, 0);
        }
    }

    /// <summary>Any thread may call it, in any order.</summary>
    public void Update(int done, int total)
    {
        lock (gate)
        {
            state = (state.Activity, Math.Max(done, state.Done), total);
        }
    }
}

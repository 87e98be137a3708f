namespace PopVerify.Verification;

/// <summary>The solver gave no usable answer to a request, which ends the judging of that case with a failure.</summary>
internal sealed class SolverFailure(string message, Symptom symptom, Request request) : Exception(message)
{
    public Symptom Symptom => symptom;

    public Request Request => request;
}

/// <summary>The solver is no longer asked, because it keeps hanging or breaking.</summary>
internal sealed class SolverDismissed(string message) : Exception(message);

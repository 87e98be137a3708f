namespace PopVerify.Verification;

/// <summary>The solver gave no usable answer to a request, which ends the judging of that case with a failure.</summary>
internal sealed class SolverFailure(string message, Symptom symptom, Request request) : Exception(message)
{
    /// <summary>Whether the failure is proof by itself. Only an overflow at a fixed step may be an accident.</summary>
    public bool IsCertain { get; init; } = true;

    public Finding Finding => new(Verdict.Fail, Message) { Symptom = symptom, Request = request, IsCertain = IsCertain };
}

/// <summary>An implicit solver's iteration fails at a step that a check chose, which leaves the case undecided.</summary>
internal sealed class StepTooLong(string message) : Exception(message);

/// <summary>The solver is no longer asked, because it keeps hanging or breaking.</summary>
internal sealed class SolverDismissed(string message) : Exception(message);

/// <summary>A request needs something that the solver does not claim, so it is not sent.</summary>
internal sealed class BeyondClaims(string message) : Exception(message);

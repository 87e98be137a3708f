using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Exactly what a solver was asked in one solve. A check often derives many of these from one case.</summary>
internal sealed record Request(Problem Problem, StepControl Control);

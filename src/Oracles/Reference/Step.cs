namespace PopVerify.Oracles;

/// <summary>What either integrator offers the run, which may still cut it short at a switch.</summary>
/// <param name="Segment">The solution over the step.</param>
/// <param name="End">The state from which the next step begins.</param>
/// <param name="Courses">The course that each watched switch takes over the step.</param>
internal sealed record Step(Segment Segment, DoubleDouble[] End, SwitchPolynomial[] Courses)
{
    /// <summary>Whether it leads into a singular point, and is of use only if a switch ends the piece there.</summary>
    public bool IsTentative { get; init; }
}

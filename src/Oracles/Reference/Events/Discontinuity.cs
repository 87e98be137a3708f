namespace PopVerify.Oracles;

/// <summary>An event that was executed, or a time at which the equations passed from one smooth piece to another.</summary>
/// <remarks>
/// Several events at one time have an entry each, in the order of their execution. A switch there comes after them.
/// </remarks>
/// <param name="Time">When.</param>
/// <param name="Event">Its number among the model's events. Null for a switch, across which the state is continuous.</param>
/// <param name="Before">The state just before.</param>
/// <param name="After">The state just after.</param>
internal sealed record Discontinuity(double Time, int? Event, ImmutableArray<double> Before, ImmutableArray<double> After);

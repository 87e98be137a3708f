namespace PopVerify.Oracles;

/// <summary>A switch that reaches a boundary.</summary>
/// <param name="Switch">The instruction that locates it.</param>
/// <param name="Level">The boundary's level. NaN if the operands have jumped, as a delayed value does after an event.</param>
/// <param name="Side">1 if it is rising, and -1 if it is falling.</param>
internal sealed record Crossing(Instruction Switch, double Level, int Side);

using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>An operand that may change only so much in a step, whatever the solution's own polynomial suggests.</summary>
/// <remarks>
/// The solution shows neither the root of sqrt((1 - t)^2), nor a pulse that is still too small to register. The operand shows
/// both.
/// </remarks>
/// <param name="Slot">The operand.</param>
/// <param name="Instruction">What uses it.</param>
internal sealed record OperandStepLimit(int Slot, Instruction Instruction)
{
    /// <summary>The share of its distance from a singular point that an operand may cover.</summary>
    private const double ShareOfDistance = 0.8;

    /// <summary>A third of a turn, or a factor e^2: more than the series allows wherever the function matters.</summary>
    private const double FreeChange = 2;

    /// <summary>Whether the equations stop being smooth where the operand is zero.</summary>
    public bool IsSingular { get; } =
        Instruction.Opcode == Opcode.Divide || Instruction.IsRoot || Instruction.IsFunction(Function.Log);

    public string Name => Instruction.Opcode switch
    {
        Opcode.Divide => "a denominator",
        Opcode.Power => "the base of a fractional power",
        _ => $"the argument of {Instruction.Function.ToString().ToLowerInvariant()}",
    };

    public static OperandStepLimit? Of(Instruction instruction) =>
        instruction.Opcode == Opcode.Divide ? new(instruction.Right, instruction)
        : instruction.IsChained ? new(instruction.Left, instruction)
        : null;

    /// <summary>How far the operand may move in a step that it begins with this value.</summary>
    public double AllowedChange(double operand)
    {
        var distance = Math.Abs(operand);
        return StepSize.Underflow + (IsSingular ? ShareOfDistance * distance
            : Instruction.IsFunction(Function.Atan) ? ShareOfDistance * Math.Max(1, distance)
            : Instruction.IsSigmoid || Instruction.Function is Function.Exp or Function.Tanh ? Math.Max(FreeChange, distance / 2)
            : FreeChange);
    }
}

using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>An operand that may change only so much in a step, whatever the solution's own series suggests.</summary>
/// <remarks>
/// The solution's series shows neither the corner of abs, nor the root of sqrt((1 - t)^2), nor a pulse that is still
/// too small to register. The operand's series shows all three.
/// </remarks>
/// <param name="Slot">The operand.</param>
/// <param name="Instruction">What uses it.</param>
internal sealed record OperandStepLimit(int Slot, Instruction Instruction)
{
    /// <summary>The share of its distance from zero that an operand may cover, where zero is singular.</summary>
    private const double ShareOfDistance = 0.8;

    /// <summary>A third of a turn, or a factor e^2: more than the series allows wherever the function matters.</summary>
    private const double FreeChange = 2;

    /// <summary>Whether the equations stop being smooth where the operand is zero.</summary>
    public bool IsSingular =>
        Instruction.Opcode is Opcode.Divide or Opcode.Power
        || (Instruction.Opcode == Opcode.Apply && Instruction.Function is Function.Sqrt or Function.Log or Function.Abs);

    /// <summary>Whether the equations are at least continuous there, and smooth on either side.</summary>
    public bool IsCorner => Instruction.IsFunction(Function.Abs);

    public string Name => Instruction.Opcode switch
    {
        Opcode.Divide => "a denominator",
        Opcode.Power => "the basis of a fractional power",
        _ => $"the argument of {Instruction.Function.ToString().ToLowerInvariant()}",
    };

    public static OperandStepLimit? Of(Instruction instruction) => instruction switch
    {
        { Opcode: Opcode.Divide } => new(instruction.Right, instruction),
        { Opcode: Opcode.Apply, Function: Function.Atan } => null,
        { Opcode: Opcode.Power or Opcode.Apply } or { IsSigmoid: true } => new(instruction.Left, instruction),
        _ => null,
    };

    /// <summary>Whether a step of length <paramref name="s"/> keeps the operand, given by its series, in bounds.</summary>
    public bool Allows(ReadOnlySpan<DoubleDouble> operand, double s)
    {
        // An operand of abs that starts at zero leaves it on the side of its first term.
        while (IsCorner && operand.Length > 1 && operand[0].Hi == 0)
        {
            operand = operand[1..];
        }

        var distance = Math.Abs(operand[0].Hi);
        var allowed = IsSingular ? ShareOfDistance * distance
            : Instruction.IsSigmoid || Instruction.Function is Function.Exp or Function.Tanh ? Math.Max(FreeChange, distance / 2)
            : FreeChange;
        return s * Polynomial.Magnitude(operand[1..], s) <= allowed + StepSize.Underflow;
    }
}

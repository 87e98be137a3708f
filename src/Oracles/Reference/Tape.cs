using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Formulas as straight-line code over numbered slots, each of which holds a power series.</summary>
/// <param name="Layout">Which slots hold the inputs.</param>
/// <param name="SlotCount">How many slots there are.</param>
/// <param name="Literals">The slots that hold the formulas' own numbers.</param>
/// <param name="Prologue">What depends on neither time nor state, and is computed once for a problem.</param>
/// <param name="Body">The rest.</param>
/// <param name="Results">Each formula's slot.</param>
internal sealed record Tape(
    TapeLayout Layout,
    int SlotCount,
    ImmutableArray<(int Slot, DoubleDouble Value)> Literals,
    ImmutableArray<Instruction> Prologue,
    ImmutableArray<Instruction> Body,
    ImmutableArray<int> Results)
{
    /// <summary>The instructions that are not smooth, or not well approximated, for every change in their operand.</summary>
    public ImmutableArray<OperandStepLimit> OperandLimits { get; } = [.. Body.Select(OperandStepLimit.Of).OfType<OperandStepLimit>()];

    /// <summary>How many instructions take a convolution for each coefficient.</summary>
    public int Convolutions { get; } =
        Body.Count(instruction => instruction.IsChained || instruction.Opcode is Opcode.Multiply or Opcode.Divide);

    /// <summary>A value for each constant slot, and zero for the others.</summary>
    /// <param name="inputs">The start time, the parameters and the initial values.</param>
    /// <param name="perturbation">Applied to each value.</param>
    public DoubleDouble[] Constants(DoubleDouble[] inputs, Perturbation perturbation)
    {
        var values = new DoubleDouble[SlotCount];
        for (var i = 0; i < inputs.Length; i++)
        {
            values[Layout.Start + i] = perturbation.Apply(inputs[i]);
        }

        foreach (var (slot, value) in Literals)
        {
            values[slot] = perturbation.Apply(value);
        }

        foreach (var instruction in Prologue)
        {
            values[instruction.Result] = perturbation.Apply(instruction.Evaluate(values[instruction.Left], values[instruction.Right]));
        }

        return values;
    }
}

/// <summary>
/// The first slots of a tape: the variables, the delayed values, the time since the start, then the constant inputs.
/// </summary>
internal readonly record struct TapeLayout(int Variables, int Delays, int Parameters)
{
    public TapeLayout(Model model)
        : this(model.Size, model.Field.Delays.Length, model.Parameters.Length)
    {
    }

    public int Elapsed => Variables + Delays;

    public int Start => Elapsed + 1;

    public int Count => Initial(Variables);

    public int Delayed(int index) => Variables + index;

    public int Parameter(int index) => Start + 1 + index;

    public int Initial(int index) => Parameter(Parameters + index);
}

using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Formulas as straight-line code over numbered slots, each of which holds a number or a power series.</summary>
/// <param name="Layout">Which slots hold the inputs.</param>
/// <param name="IsConstant">For each slot, whether it depends on neither time nor state.</param>
/// <param name="Literals">The slots that hold the formulas' own numbers.</param>
/// <param name="Prologue">What computes the other constant slots, once for a problem.</param>
/// <param name="Body">The rest.</param>
/// <param name="Results">Each formula's slot.</param>
/// <param name="Switches">The formula behind each switch's slot, for messages.</param>
internal sealed record Tape(
    TapeLayout Layout,
    bool[] IsConstant,
    (int Slot, DoubleDouble Value)[] Literals,
    Instruction[] Prologue,
    Instruction[] Body,
    int[] Results,
    IReadOnlyDictionary<int, Expression> Switches)
{
    /// <summary>A value for each constant slot, and zero for the others.</summary>
    /// <param name="inputs">The start time, the parameters and the initial values.</param>
    /// <param name="perturbation">Applied to each value, but not so that it changes a comparison of constants.</param>
    public DoubleDouble[] Constants(DoubleDouble[] inputs, Perturbation perturbation)
    {
        var values = new DoubleDouble[IsConstant.Length];
        for (var i = 0; i < inputs.Length; i++)
        {
            values[Layout.Start + i] = perturbation.Apply(inputs[i]);
        }

        foreach (var (slot, value) in Literals)
        {
            values[slot] = perturbation.Apply(value);
        }

        var exact = perturbation.Size == 0 || Switches.Count == 0 ? values : Constants(inputs, Perturbation.None);
        foreach (var written in Prologue)
        {
            var instruction = written.Resolved(values);
            var operands = instruction.Opcode == Opcode.Locate ? exact : values;
            var value = instruction.Evaluate(operands[instruction.Left], operands[instruction.Right]);
            values[instruction.Result] = perturbation.Apply(value);
        }

        return values;
    }

    /// <summary>The values of formulas that are all constant.</summary>
    public DoubleDouble[] ConstantResults(DoubleDouble[] inputs, Perturbation perturbation = default)
    {
        var values = Constants(inputs, perturbation);
        return Array.ConvertAll(Results, slot => values[slot]);
    }
}

/// <summary>
/// The first slots of a tape: the variables, the delayed values, the time since the start, the constant inputs, and for each
/// delayed value whether it has left the history.
/// </summary>
internal readonly record struct TapeLayout(int Variables, int Delays, int Parameters)
{
    public int Elapsed => Variables + Delays;

    public int Start => Elapsed + 1;

    public int Count => HasLeftHistory(Delays);

    public int Delayed(int index) => Variables + index;

    public int Parameter(int index) => Start + 1 + index;

    public int Initial(int index) => Parameter(Parameters + index);

    public int HasLeftHistory(int index) => Initial(Variables + index);
}

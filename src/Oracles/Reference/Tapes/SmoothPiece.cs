namespace PopVerify.Oracles;

/// <summary>What remains of a tape while no switch changes and no event happens. Both integrators run only this.</summary>
/// <remarks>A branch that is not taken is left out, so it may lie outside its domain.</remarks>
internal sealed class SmoothPiece
{
    private readonly Instruction[] writers;
    private readonly bool[] isLive;

    /// <param name="tape">Its first results are the variables' rates.</param>
    /// <param name="values">Every slot's value where the piece begins.</param>
    /// <param name="isSteady">The slots that keep that value.</param>
    /// <param name="triggers">The slots of the events' conditions.</param>
    public SmoothPiece(Tape tape, DoubleDouble[] values, bool[] isSteady, int[] triggers)
    {
        (Layout, Values, IsSteady, Rates) = (tape.Layout, [.. values], isSteady, tape.Results[..tape.Layout.Variables]);
        (writers, isLive) = (new Instruction[values.Length], new bool[values.Length]);
        foreach (var instruction in tape.Body)
        {
            writers[instruction.Result] = instruction;
        }

        MarkLive(Rates, forSeries: false);
        Deciding = Array.FindAll(tape.Body, step => step.Opcode == Opcode.Locate && isLive[step.Result]);
        MarkLive(triggers, forSeries: false);
        Watched = Array.FindAll(tape.Body, step => step.Opcode == Opcode.Locate && isLive[step.Result] && CanMove(step));
        Body = Moving(tape);
        Array.Clear(isLive);
        MarkLive([.. Rates, .. triggers], forSeries: true);
        SeriesBody = Moving(tape);
        List<OperandStepLimit> limits = [];
        foreach (var instruction in Body)
        {
            if (OperandStepLimit.Of(instruction) is { } limit)
            {
                limits.Add(limit);
            }
        }

        Limits = [.. limits];
        Convolutions = Array.FindAll(
            SeriesBody, step => step.IsChained || step.Opcode is Opcode.Multiply or Opcode.Divide).Length;
    }

    public TapeLayout Layout { get; }

    /// <summary>Every slot's value where the piece begins. A switch's is its level.</summary>
    public DoubleDouble[] Values { get; }

    public bool[] IsSteady { get; }

    /// <summary>The slot of each variable's derivative.</summary>
    public int[] Rates { get; }

    /// <summary>What computes the rates and the operands of the watched switches.</summary>
    public Instruction[] Body { get; }

    /// <summary>The same, and what the chain rule needs for their series.</summary>
    public Instruction[] SeriesBody { get; }

    /// <summary>The switches on which the rates depend.</summary>
    public Instruction[] Deciding { get; }

    /// <summary>The switches that can end the piece, by changing the rates or a trigger.</summary>
    public Instruction[] Watched { get; }

    /// <summary>The operands that are not smooth, or not well approximated, for every change.</summary>
    public OperandStepLimit[] Limits { get; }

    /// <summary>How many instructions take a convolution for each coefficient.</summary>
    public int Convolutions { get; }

    /// <summary>Computes the body's slots from the inputs that <paramref name="values"/> holds.</summary>
    public void Evaluate(DoubleDouble[] values)
    {
        foreach (ref readonly var instruction in Body.AsSpan())
        {
            values[instruction.Result] = instruction.Evaluate(values[instruction.Left], values[instruction.Right]);
        }
    }

    /// <summary>A comparison with a steady infinity is decided for good.</summary>
    private bool CanMove(Instruction locate) => !(IsSteady[locate.Left] && IsSteady[locate.Right])
        && (!IsSteady[locate.Left] || Values[locate.Left].IsFinite)
        && (!IsSteady[locate.Right] || Values[locate.Right].IsFinite);

    private Instruction[] Moving(Tape tape) =>
        Array.ConvertAll(Array.FindAll(tape.Body, step => isLive[step.Result] && !IsSteady[step.Result]), Cheapest);

    private Instruction Cheapest(Instruction instruction) => instruction.Opcode switch
    {
        Opcode.Multiply when IsSteady[instruction.Right] => instruction with { Opcode = Opcode.Scale },
        Opcode.Multiply when IsSteady[instruction.Left] =>
            instruction with { Opcode = Opcode.Scale, Left = instruction.Right, Right = instruction.Left },
        Opcode.Divide when IsSteady[instruction.Right] => instruction with { Opcode = Opcode.Shrink },
        _ => instruction.Resolved(Values),
    };

    private void MarkLive(int[] results, bool forSeries)
    {
        var pending = new Stack<int>(results);
        while (pending.TryPop(out var slot))
        {
            // An input or a constant has no instruction that writes it.
            if (isLive[slot] || slot == 0 || writers[slot].Result != slot)
            {
                continue;
            }

            isLive[slot] = true;
            if (writers[slot].Opcode == Opcode.Select)
            {
                pending.Push(writers[slot].Condition);
            }

            // A product with a steady zero does not need its other factor.
            var instruction = writers[slot].Resolved(Values);
            var needsAll = !IsSteady[slot] || instruction.Opcode == Opcode.Locate;
            foreach (var operand in (ReadOnlySpan<int>)[instruction.Left, instruction.Right])
            {
                if (needsAll || IsSteady[operand])
                {
                    pending.Push(operand);
                }
            }

            if (forSeries && !IsSteady[slot] && instruction.IsChained)
            {
                pending.Push(instruction.Inner);
                pending.Push(instruction.Outer);
            }
        }
    }
}

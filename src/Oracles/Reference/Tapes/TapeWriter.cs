using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The instructions of a <see cref="Tape"/> as it is written. Each is there once, and constant ones are set apart.
/// </summary>
internal sealed class TapeWriter
{
    private readonly TapeLayout layout;
    private readonly List<bool> isConstant = [];
    private readonly Dictionary<DoubleDouble, int> literals = [];
    private readonly Dictionary<Instruction, int> known = [];
    private readonly List<Instruction> prologue = [];
    private readonly List<Instruction> body = [];
    private readonly HashSet<int> stepwise = [];
    private int classified;

    public TapeWriter(TapeLayout layout)
    {
        this.layout = layout;
        for (var slot = 0; slot < layout.Count; slot++)
        {
            isConstant.Add(slot >= layout.Start && slot < layout.HasLeftHistory(0));
        }
    }

    public Tape ToTape(int[] results, IReadOnlyDictionary<int, Expression> switches)
    {
        var numbers = new (int, DoubleDouble)[literals.Count];
        var count = 0;
        foreach (var (value, slot) in literals)
        {
            numbers[count++] = (slot, value);
        }

        return new(layout, [.. isConstant], numbers, [.. prologue], [.. body], results, switches);
    }

    public bool IsConstant(int slot) => isConstant[slot];

    /// <summary>Whether a slot changes only at switches and events, given which variables do.</summary>
    public bool IsStepwise(int slot, Func<int, bool> isStepwiseVariable)
    {
        for (; classified < body.Count; classified++)
        {
            var step = body[classified];
            if (step.Opcode is Opcode.Locate or Opcode.Entry || (Known(step.Left) && Known(step.Right)))
            {
                stepwise.Add(step.Result);
            }
        }

        return Known(slot);

        bool Known(int other) =>
            isConstant[other] || stepwise.Contains(other) || (other < layout.Variables && isStepwiseVariable(other));
    }

    public int Literal(DoubleDouble value) => literals.TryGetValue(value, out var slot) ? slot : literals[value] = NewSlot(true);

    public int Select(int condition, int then, int otherwise) =>
        Emit(new(Opcode.Select, then, otherwise) { Condition = condition });

    public int Entry(int level, DoubleDouble[]? table) => Emit(new(Opcode.Entry, level, level) { Table = table });

    public int WholePower(int basis, int exponent)
    {
        if (exponent <= 1)
        {
            return exponent < 0 ? WholePower(Reciprocal(basis), -exponent) : exponent == 0 ? Literal(1) : basis;
        }

        var root = WholePower(basis, exponent / 2);
        var square = Emit(Opcode.Multiply, root, root);
        return exponent % 2 == 0 ? square : Emit(Opcode.Multiply, square, basis);
    }

    public int Apply(Function function, int argument) => Emit(new(Opcode.Apply, argument, argument, function));

    private int Reciprocal(int slot) => Emit(Opcode.Divide, Literal(1), slot);

    public int Emit(Opcode opcode, int left, int right)
    {
        // A constant goes to the right of a sum or product; otherwise the order is fixed, so that xy and yx are one.
        if (opcode is Opcode.Add or Opcode.Multiply && (isConstant[left] == isConstant[right] ? left > right : isConstant[left]))
        {
            (left, right) = (right, left);
        }

        var cheapest = opcode switch
        {
            Opcode.Multiply when isConstant[right] => Opcode.Scale,
            Opcode.Divide when isConstant[right] => Opcode.Shrink,
            _ => opcode,
        };
        return Emit(new(cheapest, left, right));
    }

    public int Emit(Instruction instruction)
    {
        if (known.TryGetValue(instruction, out var slot))
        {
            return slot;
        }

        var constant = isConstant[instruction.Left] && isConstant[instruction.Right]
            && (instruction.Opcode != Opcode.Select || isConstant[instruction.Condition]);
        var isChained = !constant && instruction.IsChained;
        var inner = isChained ? Emit(Opcode.Differentiate, instruction.Left, instruction.Left) : 0;
        known[instruction] = slot = NewSlot(constant);
        var position = body.Count;
        instruction = instruction with { Result = slot, Inner = inner };
        (constant ? prologue : body).Add(instruction);
        if (isChained)
        {
            var outer = OuterDerivative(instruction);
            body[position] = instruction with { Outer = outer };
        }

        return slot;
    }

    private int OuterDerivative(Instruction instruction)
    {
        var (u, f) = (instruction.Left, instruction.Result);
        if (instruction.Opcode == Opcode.Power)
        {
            return Emit(Opcode.Multiply, instruction.Right, Emit(Opcode.Divide, f, u));
        }

        if (instruction.IsSigmoid)
        {
            var slope = Emit(Opcode.Multiply, Emit(Opcode.Rise, u, u), Emit(Opcode.Fall, u, u));
            return instruction.Opcode == Opcode.Rise ? slope : Emit(Opcode.Subtract, Literal(0), slope);
        }

        return instruction.Function switch
        {
            Function.Sqrt => Emit(Opcode.Divide, Literal(0.5), f),
            Function.Exp => f,
            Function.Log => Reciprocal(u),
            Function.Sin => Apply(Function.Cos, u),
            Function.Cos => Emit(Opcode.Subtract, Literal(0), Apply(Function.Sin, u)),
            Function.Tan => Emit(Opcode.Add, Literal(1), WholePower(f, 2)),
            Function.Sinh => Apply(Function.Cosh, u),
            Function.Cosh => Apply(Function.Sinh, u),
            Function.Tanh => Emit(Opcode.Subtract, Literal(1), WholePower(f, 2)),
            _ => Reciprocal(Emit(Opcode.Add, Literal(1), WholePower(u, 2))),
        };
    }

    private int NewSlot(bool constant)
    {
        isConstant.Add(constant);
        return isConstant.Count - 1;
    }
}

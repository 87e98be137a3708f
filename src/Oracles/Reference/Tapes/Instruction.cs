using PopVerify.Models;

namespace PopVerify.Oracles;

internal enum Opcode
{
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>A product whose right operand is constant.</summary>
    Scale,

    /// <summary>A quotient whose right operand is constant.</summary>
    Shrink,

    /// <summary>The left operand to a constant power.</summary>
    Power,

    /// <summary>A function of the left operand.</summary>
    Apply,

    /// <summary>1/(1 + exp(-u)) of the left operand u, without overflow.</summary>
    Rise,

    /// <summary>1/(1 + exp(u)), likewise.</summary>
    Fall,

    /// <summary>Coefficient k of the left operand, times k: its derivative, which the chain rule needs.</summary>
    Differentiate,

    /// <summary>A switch: the level of the left operand minus the right, as <see cref="SwitchLevels"/> counts them.</summary>
    Locate,

    /// <summary>What a table holds for the level in the left operand. Without a table, the whole number at that level.</summary>
    Entry,

    /// <summary>The left operand if the condition is not zero, and otherwise the right.</summary>
    Select,

    /// <summary>The left operand: what remains of a selection once its condition is known.</summary>
    Copy,
}

/// <summary>One operation on power series. Operands and result are slots of a <see cref="Tape"/>.</summary>
internal readonly record struct Instruction(Opcode Opcode, int Left, int Right, Function Function = default)
{
    /// <summary>
    /// Constants that differ by this share of their sizes are equal but for rounding, as 0.1 + 0.2 and 0.3 are.
    /// </summary>
    private const double SameConstant = 8 * DoubleDouble.Epsilon;

    public int Result { get; init; }

    /// <summary>For a power or a smooth function f(u), the slot of f'(u). It may come later on the tape.</summary>
    public int Outer { get; init; }

    /// <summary>For a power or a smooth function f(u), the slot that differentiates u.</summary>
    public int Inner { get; init; }

    /// <summary>For a selection, the slot that decides.</summary>
    public int Condition { get; init; }

    /// <summary>A switch's boundaries, or an entry for each level from -1 up and a last one for NaN.</summary>
    public DoubleDouble[]? Table { get; init; }

    public bool IsSigmoid => Opcode is Opcode.Rise or Opcode.Fall;

    /// <summary>Whether its series comes from the chain rule, through <see cref="Outer"/> and <see cref="Inner"/>.</summary>
    public bool IsChained => IsSigmoid || Opcode is Opcode.Power or Opcode.Apply;

    /// <summary>
    /// Whether it is a square root or a fractional power, which may have a value at zero but has no series there.
    /// </summary>
    public bool IsRoot => Opcode == Opcode.Power || IsFunction(Function.Sqrt);

    public bool IsFunction(Function function) => Opcode == Opcode.Apply && Function == function;

    /// <summary>The exponent of a root, given its right operand.</summary>
    public double Exponent(double right) => Opcode == Opcode.Power ? right : 0.5;

    /// <summary>A selection as a copy of the branch that these values choose. Any other instruction as it is.</summary>
    public Instruction Resolved(DoubleDouble[] values)
    {
        if (Opcode != Opcode.Select)
        {
            return this;
        }

        var branch = values[Condition].Hi != 0 ? Left : Right;
        return new(Opcode.Copy, branch, branch) { Result = Result };
    }

    public DoubleDouble Evaluate(DoubleDouble left, DoubleDouble right)
    {
        var result = Opcode switch
        {
            Opcode.Add => left + right,
            Opcode.Subtract => left - right,
            Opcode.Multiply or Opcode.Scale => left * right,
            Opcode.Divide or Opcode.Shrink => left / right,
            Opcode.Power => DoubleDouble.Pow(left, right),
            Opcode.Apply => DoubleDouble.Apply(Function, left),
            Opcode.Rise => DoubleDouble.Logistic(left),
            Opcode.Fall => DoubleDouble.Logistic(-left),
            Opcode.Copy => left,
            Opcode.Locate => SwitchLevels.Of(this, left, right, SameConstant * (Math.Abs(left.Hi) + Math.Abs(right.Hi))),
            Opcode.Entry when Table is null => Math.Floor(left.Hi / 2),
            Opcode.Entry => Table[double.IsNaN(left.Hi) ? Table.Length - 1 : (int)left.Hi + 1],
            _ => 0,
        };
        return result.IsFinite ? result : AtLimitOfRange(left.Hi, right.Hi, result);
    }

    /// <summary>The derivatives of the result by the two operands. A root counts as flat where its base underflows.</summary>
    public (double Left, double Right) Partials(double left, double right, double result) => Opcode switch
    {
        Opcode.Add => (1, 1),
        Opcode.Subtract => (1, -1),
        Opcode.Multiply or Opcode.Scale => (right, left),
        Opcode.Divide or Opcode.Shrink => (1 / right, -result / right),
        Opcode.Copy => (1, 0),
        _ when IsRoot => (Math.Abs(left) < StepSize.SmallestFullPrecision ? 0 : Exponent(right) * result / left, 0),
        Opcode.Rise => (result / (1 + Math.Exp(left)), 0),
        Opcode.Fall => (-result / (1 + Math.Exp(-left)), 0),
        Opcode.Apply => (Slope(left, result), 0),
        _ => (0, 0),
    };

    /// <summary>The error that the operation adds by itself, when its relative error is as given.</summary>
    public double OwnError(double left, double right, double result, double relativeError) =>
        relativeError * Math.Abs(result) + StepSize.Underflow
        + (IsRoot && Math.Abs(left) < 4 * StepSize.SmallestFullPrecision && Exponent(right) > 0
            ? Math.Pow(4 * StepSize.SmallestFullPrecision, Exponent(right))
            : 0);

    private double Slope(double x, double result) => Function switch
    {
        Function.Exp => result,
        Function.Log => 1 / x,
        Function.Sin => Math.Cos(x),
        Function.Cos => -Math.Sin(x),
        Function.Tan => 1 + result * result,
        Function.Sinh => Math.Cosh(x),
        Function.Cosh => Math.Sinh(x),
        Function.Tanh => 1 / (Math.Cosh(x) * Math.Cosh(x)),
        Function.Atan => 1 / (1 + x * x),
        _ => 1,
    };

    /// <summary>
    /// Double-double arithmetic loses an infinity, which doubles carry through: 1/(1 + K/x) is 0 at x = 0. And a base that has
    /// underflowed is zero, whatever its sign.
    /// </summary>
    private DoubleDouble AtLimitOfRange(double left, double right, DoubleDouble result) => Opcode switch
    {
        Opcode.Add => left + right,
        Opcode.Subtract => left - right,
        Opcode.Multiply or Opcode.Scale => left * right,
        Opcode.Divide or Opcode.Shrink => left / right,
        _ when IsRoot => Math.Pow(Math.Abs(left) < StepSize.SmallestFullPrecision ? 0 : left, Exponent(right)),
        Opcode.Apply when !double.IsFinite(left) || !double.IsFinite(Function.Apply(left)) => Function.Apply(left),
        _ => result,
    };
}

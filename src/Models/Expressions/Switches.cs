namespace PopVerify.Models;

/// <summary>
/// The switching functions, built from four kinds of node. A <see cref="Relation"/>, a <see cref="Floor"/> and a
/// <see cref="Lookup"/> each pass from one smooth piece to the next as their argument moves, and a <see cref="Choice"/> follows
/// its condition.
/// </summary>
internal static class Switches
{
    /// <summary>Whether the node can pass from one piece to another during a run.</summary>
    public static bool IsSwitch(Expression node) =>
        node is Relation or Models.Floor or Lookup && node.Kind > FormulaKind.Constant;

    public static Expression If(Expression condition, Expression then, Expression otherwise) =>
        new Choice(condition, then, otherwise);

    public static Expression And(Expression a, Expression b) => If(a, b, 0);

    public static Expression Or(Expression a, Expression b) => If(a, 1, b);

    public static Expression Not(Expression a) => If(a, 0, 1);

    public static Expression Min(Expression a, Expression b) => If(a < b, a, b);

    public static Expression Max(Expression a, Expression b) => If(a > b, a, b);

    public static Expression Sign(Expression x) => If(x > 0, 1, If(x < 0, -1, 0));

    public static Expression Ceil(Expression x) => -new Floor(-x);

    /// <summary>The remainder with the sign of <paramref name="b"/>, as in R and Python.</summary>
    public static Expression Mod(Expression a, Expression b) => a - b * new Floor(a / b);
}

/// <summary>1 where the comparison holds, and otherwise 0. NaN is unequal to everything, and no other comparison holds.</summary>
internal sealed record Relation(Comparator Comparator, Expression Left, Expression Right) : Compound(Comparator, [Left, Right])
{
    public Comparator Comparator => (Comparator)Label!;

    public Expression Left => Operands[0];

    public Expression Right => Operands[1];

    public override bool IsCondition => true;

    public override double Apply(double first, double second, double third) => Comparator.Holds(first, second) ? 1 : 0;

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) =>
        new Relation(Comparator, operands[0], operands[1]);
}

/// <summary>
/// One of two formulas, as a condition is 1 or 0. The other has no effect, and may lie outside its domain, as the logarithm does
/// in if(x > 0, log(x), 0).
/// </summary>
internal sealed record Choice(Expression Condition, Expression Then, Expression Otherwise)
    : Compound(Then.IsCondition && Otherwise.IsCondition, [Condition, Then, Otherwise])
{
    public Expression Condition => Operands[0];

    public Expression Then => Operands[1];

    public Expression Otherwise => Operands[2];

    public override bool IsCondition => (bool)Label!;

    public override double Apply(double first, double second, double third) => first != 0 ? second : third;

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) =>
        new Choice(operands[0], operands[1], operands[2]);
}

/// <summary>The greatest whole number that is not above the argument.</summary>
internal sealed record Floor(Expression Argument) : Compound(null, [Argument])
{
    public Expression Argument => Operands[0];

    public override double Apply(double first, double second, double third) => Math.Floor(first);

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) => new Floor(operands[0]);
}

/// <summary>A series at the time that the argument gives, which is usually t itself.</summary>
internal sealed record Lookup(TimeSeries Series, Expression Argument) : Compound(Series, [Argument])
{
    public TimeSeries Series => (TimeSeries)Label!;

    public Expression Argument => Operands[0];

    public override double Apply(double first, double second, double third) => Series.At(first);

    public override Expression WithOperands(ReadOnlySpan<Expression> operands) => new Lookup(Series, operands[0]);
}

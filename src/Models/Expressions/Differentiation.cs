using static PopVerify.Models.Expression;

namespace PopVerify.Models;

/// <summary>Symbolic partial derivatives. Terms that vanish are dropped, so an absent dependence gives the number 0.</summary>
internal static class Differentiation
{
    /// <summary>Gives abs the slope 0 at its corner, in place of 0/0, and is lost in rounding everywhere else.</summary>
    private const double CornerWidth = 1e-300;

    /// <summary>The derivative with respect to one leaf: time, a variable, a parameter or a delayed value.</summary>
    /// <remarks>It holds between switches: a jump adds nothing to it.</remarks>
    public static Expression Derivative(this Expression formula, Expression leaf) =>
        formula.Derivative(other => other == leaf ? 1 : 0);

    /// <summary>The rate at which a formula changes, given the rate of each of its leaves.</summary>
    public static Expression Derivative(this Expression formula, Func<Expression, Expression> rateOfLeaf) =>
        formula.Fold<Expression>((node, below) => node is Compound ? Chain(node, below) : rateOfLeaf(node));

    /// <summary>Each formula's derivatives by the variables that it holds. Shared parts are differentiated once.</summary>
    public static Dictionary<int, Expression>[] Gradients(IReadOnlyList<Expression> formulas) =>
        Formulas.Fold<Dictionary<int, Expression>>(formulas, (node, below) => node is Variable variable
            ? new() { [variable.Index] = 1 }
            : node.Operands.SelectMany(operand => below(operand).Keys).Distinct().ToDictionary(
                index => index, index => Chain(node, part => below(part).GetValueOrDefault(index) ?? 0)));

    public static bool IsZero(this Expression formula) => formula is Number { Value: 0 };

    private static Expression Chain(Expression node, Func<Expression, Expression> d) => node switch
    {
        Negation negation => Minus(0, d(negation.Operand)),
        Application application => Times(Outer(application), d(application.Argument)),
        Binary(Operator.Divide, var left, var right) when right.SigmoidExponent() is { } u =>
            Over(Minus(d(left), Times(left / (1 + Exp(-u)), d(u))), right),
        Binary binary => OfBinary(binary, d(binary.Left), d(binary.Right)),
        Choice(var condition, var then, var otherwise) when !(d(then).IsZero() && d(otherwise).IsZero()) =>
            new Choice(condition, d(then), d(otherwise)),
        Lookup { Series.IsStaircase: false } lookup =>
            Times(new Lookup(lookup.Series.Slopes, lookup.Argument), d(lookup.Argument)),
        _ => 0,
    };

    private static Expression OfBinary(Binary binary, Expression dLeft, Expression dRight)
    {
        var (op, left, right) = binary;
        return op switch
        {
            Operator.Add => Plus(dLeft, dRight),
            Operator.Subtract => Minus(dLeft, dRight),
            Operator.Multiply => Plus(Times(dLeft, right), Times(left, dRight)),
            Operator.Divide => Over(Minus(dLeft, Times(binary, dRight)), right),
            _ => Plus(
                Times(Times(right, Pow(left, right is Number power ? power.Value - 1 : right - 1)), dLeft),
                Times(binary * Log(left), dRight)),
        };
    }

    private static Expression Outer(Application application)
    {
        var x = application.Argument;
        return application.Function switch
        {
            Function.Sqrt => 0.5 / application,
            Function.Exp => application,
            Function.Log => 1 / x,
            Function.Sin => Cos(x),
            Function.Cos => -Sin(x),
            Function.Tan => 1 + application * application,
            Function.Sinh => Cosh(x),
            Function.Cosh => Sinh(x),
            Function.Tanh => 1 - application * application,
            Function.Atan => 1 / (1 + x * x),
            _ => x / (application + CornerWidth),
        };
    }

    private static Expression Plus(Expression a, Expression b) => a.IsZero() ? b : b.IsZero() ? a : a + b;

    private static Expression Minus(Expression a, Expression b) => b.IsZero() ? a : a.IsZero() ? -b : a - b;

    private static Expression Over(Expression a, Expression b) => a.IsZero() ? a : a / b;

    private static Expression Times(Expression a, Expression b) =>
        a.IsZero() || b is Number { Value: 1 } ? a : b.IsZero() || a is Number { Value: 1 } ? b : a * b;
}

namespace PopVerify.Models;

internal enum Operator { Add, Subtract, Multiply, Divide, Power }

internal enum Comparator { Less, AtMost, Greater, AtLeast, Equal, Unequal }

/// <summary>The functions of the solver protocol. Each is named as in <see cref="Math"/>, and written in lower case.</summary>
internal enum Function { Sqrt, Exp, Log, Sin, Cos, Tan, Sinh, Cosh, Tanh, Atan, Abs }

/// <summary>What operators and functions mean in double precision.</summary>
internal static class Operations
{
    public static double Apply(this Operator op, double left, double right) => op switch
    {
        Operator.Add => left + right,
        Operator.Subtract => left - right,
        Operator.Multiply => left * right,
        Operator.Divide => left / right,
        _ => Math.Pow(left, right),
    };

    /// <summary>Whether the comparison is true. To judge by the sign of a difference, pass that sign and 0.</summary>
    public static bool Holds(this Comparator comparator, double left, double right) => comparator switch
    {
        Comparator.Less => left < right,
        Comparator.AtMost => left <= right,
        Comparator.Greater => left > right,
        Comparator.AtLeast => left >= right,
        Comparator.Equal => left == right,
        _ => left != right,
    };

    public static string Symbol(this Comparator comparator) => comparator switch
    {
        Comparator.Less => "<",
        Comparator.AtMost => "<=",
        Comparator.Greater => ">",
        Comparator.AtLeast => ">=",
        Comparator.Equal => "==",
        _ => "!=",
    };

    public static double Apply(this Function function, double x) => function switch
    {
        Function.Sqrt => Math.Sqrt(x),
        Function.Exp => Math.Exp(x),
        Function.Log => Math.Log(x),
        Function.Sin => Math.Sin(x),
        Function.Cos => Math.Cos(x),
        Function.Tan => Math.Tan(x),
        Function.Sinh => Math.Sinh(x),
        Function.Cosh => Math.Cosh(x),
        Function.Tanh => Math.Tanh(x),
        Function.Atan => Math.Atan(x),
        _ => Math.Abs(x),
    };
}

using PopVerify.Models;
using static PopVerify.Models.Expression;
using static PopVerify.Models.Switches;

namespace PopVerify.Interop;

/// <summary>The operators of SBML's subset of MathML, written in terms of the few that our formulas have.</summary>
internal static class MathOperators
{
    private const int Any = int.MaxValue;

    private static readonly Dictionary<string, Entry> All = Create();

    public static Entry? Find(string name) => All.GetValueOrDefault(name);

    /// <summary>A number as a condition: anything but 0 is true.</summary>
    public static Expression Condition(Expression x) => x.IsCondition ? x : new Relation(Comparator.Unequal, x, 0);

    public static Expression Sum(IReadOnlyList<Expression> terms) => Joined(terms, (a, b) => a + b, 0);

    public static Expression Root(Expression x, Expression degree) => degree is Number(2) ? Sqrt(x) : Pow(x, 1 / degree);

    // A long list is joined in halves, so that its tree stays shallow.
    private static Expression Joined(IReadOnlyList<Expression> all, Func<Expression, Expression, Expression> join, double none)
    {
        const int LongestChain = 16;
        return all.Count == 0 ? none
            : all.Count <= LongestChain ? all.Aggregate(join)
            : join(Joined([.. all.Take(all.Count / 2)], join, none), Joined([.. all.Skip(all.Count / 2)], join, none));
    }

    private static Dictionary<string, Entry> Create()
    {
        static Entry Logic(Func<Expression, Expression, Expression> join, double none) =>
            new(0, Any, x => Joined([.. x.Select(Condition)], join, none));
        static Entry Chain(Comparator comparator) =>
            new(0, Any, x => Joined([.. x.Zip(x.Skip(1), (a, b) => new Relation(comparator, a, b))], And, 1));
        var all = new Dictionary<string, Entry>
        {
            ["plus"] = new(0, Any, Sum),
            ["times"] = new(0, Any, x => Joined(x, (a, b) => a * b, 1)),
            ["minus"] = new(1, 2, x => x.Count == 1 ? -x[0] : x[0] - x[1]),
            ["divide"] = new(2, 2, x => x[0] / x[1]),
            ["power"] = new(2, 2, x => Pow(x[0], x[1])),
            ["quotient"] = new(2, 2, x => Truncated(x[0] / x[1])),
            ["rem"] = new(2, 2, x => x[0] - x[1] * Truncated(x[0] / x[1])),
            ["min"] = new(1, Any, x => Joined(x, Min, 0)),
            ["max"] = new(1, Any, x => Joined(x, Max, 0)),
            ["and"] = Logic(And, 1),
            ["or"] = Logic(Or, 0),
            ["xor"] = Logic((a, b) => If(a, Not(b), b), 0),
            ["implies"] = new(2, 2, x => Or(Not(Condition(x[0])), Condition(x[1]))),
            ["eq"] = Chain(Comparator.Equal),
            ["neq"] = Chain(Comparator.Unequal) with { Least = 2, Most = 2 },
            ["lt"] = Chain(Comparator.Less),
            ["leq"] = Chain(Comparator.AtMost),
            ["gt"] = Chain(Comparator.Greater),
            ["geq"] = Chain(Comparator.AtLeast),
        };
        foreach (var (name, build) in Unary())
        {
            all[name] = new(1, 1, x => build(x[0]));
        }

        return all;
    }

    private static Dictionary<string, Func<Expression, Expression>> Unary() => new()
    {
        ["not"] = x => Not(Condition(x)),
        ["abs"] = x => new Application(Function.Abs, x),
        ["exp"] = Exp,
        ["ln"] = Log,
        ["floor"] = x => new Floor(x),
        ["ceiling"] = Ceil,
        ["factorial"] = Factorial,
        ["sin"] = Sin,
        ["cos"] = Cos,
        ["tan"] = x => new Application(Function.Tan, x),
        ["sec"] = x => 1 / Cos(x),
        ["csc"] = x => 1 / Sin(x),
        ["cot"] = x => Cos(x) / Sin(x),
        ["sinh"] = Sinh,
        ["cosh"] = Cosh,
        ["tanh"] = Tanh,
        ["sech"] = x => 1 / Cosh(x),
        ["csch"] = x => 1 / Sinh(x),
        ["coth"] = x => 1 / Tanh(x),
        ["arcsin"] = Asin,
        ["arccos"] = Acos,
        ["arctan"] = Atan,
        ["arcsec"] = x => Acos(1 / x),
        ["arccsc"] = x => Asin(1 / x),
        ["arccot"] = x => If(x < 0, -Expression.Pi / 2, Expression.Pi / 2) - Atan(x),
        ["arcsinh"] = Asinh,
        ["arccosh"] = Acosh,
        ["arctanh"] = Atanh,
        ["arcsech"] = x => Acosh(1 / x),
        ["arccsch"] = x => Asinh(1 / x),
        ["arccoth"] = x => Atanh(1 / x),
    };

    private static Application Atan(Expression x) => new(Function.Atan, x);

    private static Expression Asin(Expression x) => 2 * Atan(x / (1 + Sqrt((1 - x) * (1 + x))));

    private static Expression Acos(Expression x) => Expression.Pi / 2 - Asin(x);

    private static Expression Asinh(Expression x) => Log(x + Sqrt(x * x + 1));

    private static Expression Acosh(Expression x) => Log(x + Sqrt((x - 1) * (x + 1)));

    private static Expression Atanh(Expression x) => Log((1 + x) / (1 - x)) / 2;

    private static Expression Truncated(Expression x) => If(x < 0, Ceil(x), new Floor(x));

    // A product of all the factors that a double can hold keeps every digit. MathML defines it for whole numbers only.
    private static Expression Factorial(Expression x)
    {
        const int Largest = 170;
        var product = Joined([.. Enumerable.Range(2, Largest - 1).Select(k => If(x >= k, k, 1))], (a, b) => a * b, 1);
        var inRange = And(x >= 0, x <= Largest);
        return If(x is Floor or Negation(Floor) ? inRange : And(inRange, x <= new Floor(x)), product, double.NaN);
    }

    /// <summary>How many operands an operator takes, and what it makes of them.</summary>
    public sealed record Entry(int Least, int Most, Func<IReadOnlyList<Expression>, Expression> Build);
}

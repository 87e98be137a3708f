using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A formula's value with a first-order bound on its round-off, which tells a true zero from a small number.</summary>
internal readonly record struct RoundedValue(double Value, double Error)
{
    private const double Epsilon = 1.1102230246251565e-16;

    // Covers underflow, where errors stop being relative.
    private const double Floor = 1e-300;

    // Room for the bound's neglected terms and for constants typed to 13 digits. A mistake in a formula is far larger.
    private const double Slack = 4096;

    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Error);

    public bool MayBeZero => Math.Abs(Value) <= Slack * Error;

    /// <summary>The value, or exactly zero if it may be nothing but round-off, as that of 0.1*3 - 0.3 is.</summary>
    public double ValueOrZero => IsFinite && MayBeZero ? 0 : Value;

    public static implicit operator RoundedValue(double value) => Result(value, 0);

    public static RoundedValue operator +(RoundedValue a, RoundedValue b) => Result(a.Value + b.Value, a.Error + b.Error);

    public static RoundedValue operator -(RoundedValue a, RoundedValue b) => Result(a.Value - b.Value, a.Error + b.Error);

    public static RoundedValue operator *(RoundedValue a, RoundedValue b) =>
        Result(a.Value * b.Value, a.Error * Math.Abs(b.Value) + b.Error * Math.Abs(a.Value));

    public static RoundedValue operator /(RoundedValue a, RoundedValue b) =>
        Result(a.Value / b.Value, (a.Error + b.Error * Math.Abs(a.Value / b.Value)) / Math.Abs(b.Value));

    /// <param name="formula">What to evaluate.</param>
    /// <param name="leaf">The value of time, and of each variable, parameter and delayed value.</param>
    public static RoundedValue Of(Expression formula, Func<Expression, RoundedValue> leaf) =>
        formula.Fold<RoundedValue>((node, of) => node switch
        {
            Number or Pi => node.Evaluate(0, [], []),
            Negation negation => 0 - of(negation.Operand),
            Application call => Apply(call.Function, of(call.Argument)),
            Binary binary => Apply(binary.Operator, of(binary.Left), of(binary.Right)),
            Relation relation => relation.Apply(of(relation.Left).Value, of(relation.Right).Value, 0),
            Choice choice => of(of(choice.Condition).Value != 0 ? choice.Then : choice.Otherwise),
            Floor floor => Math.Floor(of(floor.Argument).Value),
            Lookup(var series, var argument) => Result(
                series.At(of(argument).Value), Math.Abs(series.Slopes.At(of(argument).Value)) * of(argument).Error),
            _ => leaf(node),
        });

    private static RoundedValue Result(double value, double inherited) =>
        new(value, inherited + Epsilon * Math.Abs(value) + Floor);

    private static RoundedValue Apply(Function function, RoundedValue x)
    {
        var value = function.Apply(x.Value);
        return Result(value, Change(near => function.Apply(near), x, value));
    }

    private static RoundedValue Apply(Operator op, RoundedValue a, RoundedValue b) => op switch
    {
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Multiply => a * b,
        Operator.Divide => a / b,
        _ => Power(a, b),
    };

    private static RoundedValue Power(RoundedValue a, RoundedValue b)
    {
        var value = Math.Pow(a.Value, b.Value);
        var fromExponent = Change(near => Math.Pow(Math.Abs(a.Value), near), b, Math.Abs(value));
        return Result(value, Change(near => Math.Pow(near, b.Value), a, value) + fromExponent);
    }

    // Probed on both sides, of which one may lie outside the function's domain.
    private static double Change(Func<double, double> function, RoundedValue x, double value) => double.MaxNumber(
        Math.Abs(function(x.Value + 2 * x.Error) - value), Math.Abs(function(x.Value - 2 * x.Error) - value));
}

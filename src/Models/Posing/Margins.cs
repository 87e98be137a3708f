namespace PopVerify.Models;

/// <summary>Turns a condition into a continuous formula whose zeros a solver can find.</summary>
internal static class Margins
{
    // Where both sides are equal this decides the sign, as the comparison does. Anywhere else it is lost in rounding.
    private const double Tie = 1e-300;

    /// <summary>A formula that is positive where the condition holds, and negative where it does not.</summary>
    /// <exception cref="InputException">It tests for equality, which has no two sides.</exception>
    public static Expression Of(Expression condition) => condition.Fold<Expression?>((node, of) => node switch
    {
        Relation(Comparator.Greater, var a, var b) => a - b - Tie,
        Relation(Comparator.AtLeast, var a, var b) => a - b + Tie,
        Relation(Comparator.Less, var a, var b) => b - a - Tie,
        Relation(Comparator.AtMost, var a, var b) => b - a + Tie,
        Number(var truth) => truth - 0.5,
        Choice { IsCondition: true } choice when choice.Operands.All(operand => of(operand) is not null) => choice switch
        {
            (var test, Number(0), Number(1)) => -of(test)!,
            (var test, var then, Number(0)) => Switches.Min(of(test)!, of(then)!),
            (var test, Number(1), var otherwise) => Switches.Max(of(test)!, of(otherwise)!),
            var (test, then, otherwise) =>
                Switches.Max(Switches.Min(of(test)!, of(then)!), Switches.Min(-of(test)!, of(otherwise)!)),
        },
        _ => null,
    }) ?? throw new InputException("A solver cannot be asked to find when two quantities are exactly equal.");
}

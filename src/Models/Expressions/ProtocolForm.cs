namespace PopVerify.Models;

/// <summary>Rewrites a formula in what the solver protocol has: arithmetic, and (a&lt;b) and (a&gt;b) worth 1 or 0.</summary>
internal static class ProtocolForm
{
    // The protocol cannot name a part, so each use of a definition is written out.
    private const int MostNodes = 100_000, MostLevels = 2 * ExpressionParser.TallestTree;

    /// <summary>Why the protocol cannot carry these formulas, as a clause without a full stop. Null if it can.</summary>
    public static string? WhyNotSendable(IEnumerable<Expression> formulas)
    {
        const string TooLong = "with its definitions and series written out, a formula is too long for the solver protocol";
        static bool IsTooLong(Expression formula) => formula.TreeSize > MostNodes || formula.Height > MostLevels;
        List<Expression> all = [.. formulas];
        var nodes = Formulas.BottomUp(all);
        return nodes.Exists(node => node is Floor) ? "the solver protocol has no floor, ceil or mod"
            : nodes.Exists(node => node is Number number && !double.IsFinite(number.Value)) ? "a number in it is not finite"
            : all.Exists(IsTooLong) || nodes.Exists(node => node is Lookup { Series.Times.Length: > MostNodes }) ? TooLong
            : all.Select(Of).Any(IsTooLong) ? TooLong
            : null;
    }

    public static Expression Of(Expression formula) => Formulas.Rewrite([formula], node => node switch
    {
        Relation(var comparator, var a, var b) => comparator switch
        {
            // The factor makes a number of a NumPy boolean, which cannot be subtracted, and of a C integer, which divides badly.
            Comparator.Less or Comparator.Greater => 1 * node,
            Comparator.AtMost => 1 - (a > b),
            Comparator.AtLeast => 1 - (a < b),
            Comparator.Equal => 1 - (a < b) - (a > b),
            _ => 1 * (a < b) + (a > b),
        },
        Choice(var condition, var then, var otherwise) => Blend(condition, then, otherwise),
        Lookup(var series, var time) => Formulas.Rewrite(
            [series.Expand(time)], part =>
                part is Choice(var before, var early, var late) ? before * early + (1 - before) * late : part)[0],
        _ => node,
    })[0];

    private static Expression Blend(Expression condition, Expression then, Expression otherwise) =>
        otherwise.IsZero() ? Weighted(condition, then)
        : then.IsZero() ? Weighted(1 - condition, otherwise)
        : Weighted(condition, then) + Weighted(1 - condition, otherwise);

    // Both branches are computed, and 0 times NaN is NaN. So where the weight is 0, whatever could leave its domain is given 1.
    private static Expression Weighted(Expression weight, Expression branch)
    {
        Expression Safe(Expression operand) => operand is Number ? operand : weight * operand + (1 - weight);
        return branch is Number(1) ? weight : weight * Formulas.Rewrite([branch], node => node switch
        {
            Application(Function.Sqrt or Function.Log or Function.Exp or Function.Sinh or Function.Cosh, var argument) =>
                node.WithOperands([Safe(argument)]),
            Binary(Operator.Divide, var left, var right) => left / Safe(right),
            Binary(Operator.Power, var basis, var exponent) when !(exponent is Number(>= 0 and var n) && double.IsInteger(n)) =>
                Expression.Pow(Safe(basis), exponent),
            _ => node,
        })[0];
    }
}

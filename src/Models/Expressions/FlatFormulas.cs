using System.Buffers;
using System.Runtime.CompilerServices;

namespace PopVerify.Models;

/// <summary>Interprets formulas that are too large to compile or to recurse over, as a list of their distinct nodes.</summary>
internal sealed class FlatFormulas
{
    private static readonly ConditionalWeakTable<Expression, FlatFormulas> Cache = [];

    private readonly (Expression Node, int First, int Second, int Third)[] steps;
    private readonly int[] outputs;

    public FlatFormulas(IReadOnlyList<Expression> formulas, ImmutableArray<Delayed> delays)
    {
        var list = new List<(Expression, int, int, int)>();
        outputs = Formulas.Fold<int>(formulas, (node, position) =>
        {
            int Operand(int i) => i < node.Operands.Length ? position(node.Operands[i]) : 0;
            list.Add((node, node is Delayed delayed ? delays.IndexOf(delayed) : Operand(0), Operand(1), Operand(2)));
            return list.Count - 1;
        });
        steps = [.. list];
    }

    public static double ValueOf(Expression formula, double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        var value = 0.0;
        Cache.GetValue(formula, key => new([key], [])).Evaluate(t, state, parameters, [], new(ref value));
        return value;
    }

    public void Evaluate(
        double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, ReadOnlySpan<double> delayed, Span<double> results)
    {
        var values = ArrayPool<double>.Shared.Rent(steps.Length);
        for (var i = 0; i < steps.Length; i++)
        {
            var (node, first, second, third) = steps[i];
            values[i] = node switch
            {
                Binary binary => binary.Operator.Apply(values[first], values[second]),
                Compound compound => compound.Apply(values[first], values[second], values[third]),
                Delayed when first >= 0 => delayed[first],
                _ => node.Evaluate(t, state, parameters),
            };
        }

        for (var i = 0; i < outputs.Length; i++)
        {
            results[i] = values[outputs[i]];
        }

        ArrayPool<double>.Shared.Return(values);
    }
}

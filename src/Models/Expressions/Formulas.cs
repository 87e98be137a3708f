namespace PopVerify.Models;

/// <summary>Walks over several formulas at once. Each part that they share is met once, and nothing recurses.</summary>
internal static class Formulas
{
    /// <summary>Each distinct node, after its operands. Leaves come in order of first use.</summary>
    public static List<Expression> BottomUp(IEnumerable<Expression> formulas)
    {
        var (nodes, seen, pending) = (new List<Expression>(), new HashSet<Expression>(), new Stack<(Expression, int)>());
        foreach (var formula in formulas.Where(seen.Add))
        {
            pending.Push((formula, 0));
            while (pending.TryPop(out var top))
            {
                var (node, next) = top;
                if (next == node.Operands.Length)
                {
                    nodes.Add(node);
                    continue;
                }

                pending.Push((node, next + 1));
                if (seen.Add(node.Operands[next]))
                {
                    pending.Push((node.Operands[next], 0));
                }
            }
        }

        return nodes;
    }

    /// <summary>As <see cref="Expression.Fold{T}"/>, with a result for each formula.</summary>
    public static T[] Fold<T>(IReadOnlyList<Expression> formulas, Func<Expression, Func<Expression, T>, T> combine)
    {
        var results = new Dictionary<Expression, T>();
        Func<Expression, T> below = node => results[node];
        foreach (var node in BottomUp(formulas))
        {
            results[node] = combine(node, below);
        }

        return [.. formulas.Select(below)];
    }

    /// <summary>
    /// Replaces nodes from the leaves up. <paramref name="replace"/> sees each with its operands already replaced.
    /// </summary>
    public static Expression[] Rewrite(IReadOnlyList<Expression> formulas, Func<Expression, Expression> replace) =>
        Fold<Expression>(formulas, (node, below) => replace(Rebuilt(node, below)));

    /// <summary>The node with other operands, or the node itself if none has changed.</summary>
    public static Expression Rebuilt(Expression node, Func<Expression, Expression> replaced) =>
        node.Operands.All(operand => ReferenceEquals(operand, replaced(operand)))
            ? node
            : node.WithOperands([.. node.Operands.Select(replaced)]);
}

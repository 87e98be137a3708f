using System.Collections.Concurrent;

namespace PopVerify.Models;

/// <summary>A rooted tree, which stands for one order condition of Runge-Kutta methods (Butcher).</summary>
/// <param name="Subtrees">The positions, in <see cref="RootedTrees.UpTo"/>, of the trees that hang from the root.</param>
/// <param name="Nodes">The number of nodes: the lowest order that needs the condition.</param>
/// <param name="Density">The product, over all nodes, of the size of the tree that grows from there.</param>
/// <param name="Weight">The condition's left side in the usual letters, after the weights b: <c>c*A(c^2)</c>.</param>
internal sealed record RootedTree(ImmutableArray<int> Subtrees, int Nodes, long Density, string Weight);

/// <summary>
/// One equation for each rooted tree: its derivative is the product of its subtrees' variables. From zero, the
/// solution is t^nodes / density, and a Runge-Kutta method gets it exactly just when it meets the tree's condition.
/// </summary>
internal static class RootedTrees
{
    private static readonly ConcurrentDictionary<(int Order, bool Timed), Model> Systems = [];

    public static Model Model => OfOrder(4, timed: false);

    /// <summary>All trees of at most <paramref name="order"/> nodes, smaller ones first.</summary>
    public static List<RootedTree> UpTo(int order)
    {
        List<RootedTree> trees = [];
        for (var nodes = 1; nodes <= order; nodes++)
        {
            trees.AddRange([.. Forests(trees, nodes - 1, 0).Select(forest => Graft(trees, forest, nodes))]);
        }

        return trees;
    }

    /// <param name="order">The most nodes in a tree.</param>
    /// <param name="timed">Whether t stands for the single node's variable, which brings in the stage times.</param>
    public static Model OfOrder(int order, bool timed) => Systems.GetOrAdd((order, timed), _ => Create(order, timed));

    private static Model Create(int order, bool timed)
    {
        var model = new ModelBuilder("rooted-trees", "One equation for each Runge-Kutta order condition");
        var trees = UpTo(order);
        var y = trees.Select((_, i) => model.Variable($"y{i + 1}", 0, 0, 0)).ToList();
        Expression Factor(int subtree) => timed && subtree == 0 ? Expression.Time : y[subtree];
        return model.Build(trees.Select(tree => tree.Subtrees.Select(Factor).DefaultIfEmpty(1).Aggregate((a, b) => a * b))) with
        {
            Span = 1,
        };
    }

    // Each multiset of trees with that many nodes in all, once, as positions that do not decrease.
    private static IEnumerable<ImmutableArray<int>> Forests(List<RootedTree> trees, int nodes, int first) => nodes == 0
        ? [[]]
        : Enumerable.Range(first, trees.Count - first)
            .TakeWhile(i => trees[i].Nodes <= nodes)
            .SelectMany(i => Forests(trees, nodes - trees[i].Nodes, i).Select(rest => rest.Insert(0, i)));

    private static RootedTree Graft(List<RootedTree> trees, ImmutableArray<int> forest, int nodes)
    {
        var factors = forest.GroupBy(i => i)
            .Select(same => (same.Key == 0 ? "c" : $"A({trees[same.Key].Weight})")
                + (same.Count() > 1 ? $"^{same.Count()}" : ""));
        var density = forest.Aggregate((long)nodes, (product, i) => product * trees[i].Density);
        return new(forest, nodes, density, string.Join('*', factors));
    }
}

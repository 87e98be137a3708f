namespace PopVerify.Models;

/// <summary>Orders things that are defined through one another.</summary>
internal static class Dependencies
{
    private const int MostLinksShown = 8;

    /// <summary>The items and all that they use, each after what it uses. It does not recurse, so a chain may be long.</summary>
    /// <param name="items">Where to begin.</param>
    /// <param name="uses">What an item uses directly.</param>
    /// <param name="refuse">Makes the error for a cycle, in which each item uses the next and the last uses the first.</param>
    public static List<T> Order<T>(IEnumerable<T> items, Func<T, IEnumerable<T>> uses, Func<List<T>, Exception> refuse)
        where T : notnull
    {
        var (order, isDone, path) = (new List<T>(), new Dictionary<T, bool>(), new Stack<(T Item, Queue<T> Unvisited)>());
        void Enter(T item)
        {
            if (isDone.TryAdd(item, false))
            {
                path.Push((item, new(uses(item))));
            }
            else if (!isDone[item])
            {
                throw refuse([.. path.Reverse().Select(step => step.Item).SkipWhile(other => !other.Equals(item))]);
            }
        }

        foreach (var item in items)
        {
            Enter(item);
            while (path.TryPeek(out var top))
            {
                if (top.Unvisited.TryDequeue(out var next))
                {
                    Enter(next);
                    continue;
                }

                isDone[top.Item] = true;
                order.Add(path.Pop().Item);
            }
        }

        return order;
    }

    /// <summary>A cycle as a message shows it: a -> b -> a.</summary>
    public static string Describe(IReadOnlyList<string> cycle) => string.Join(
        " -> ", [.. cycle.Take(MostLinksShown), .. cycle.Count > MostLinksShown ? ["..."] : Array.Empty<string>(), cycle[0]]);
}

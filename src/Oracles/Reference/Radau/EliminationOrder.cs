using System.Numerics;
using System.Runtime.CompilerServices;

namespace PopVerify.Oracles;

/// <summary>
/// An order of diagonal pivots that keeps a sparse matrix sparse, by Markowitz's rule, and where its factors are not zero.
/// </summary>
internal sealed class EliminationOrder
{
    private const int WordBits = 64;

    /// <param name="columns">For each row, where the matrix is not zero. The diagonal always counts.</param>
    public EliminationOrder(int[][] columns)
    {
        var (size, words) = (columns.Length, (columns.Length + WordBits - 1) / WordBits);
        var (inRow, inColumn, remaining) = (new ulong[size][], new ulong[size][], new ulong[words]);
        for (var i = 0; i < size; i++)
        {
            (inRow[i], inColumn[i]) = (new ulong[words], new ulong[words]);
        }

        for (var i = 0; i < size; i++)
        {
            Add(remaining, i);
            foreach (var j in (int[])[i, .. columns[i]])
            {
                Add(inRow[i], j);
                Add(inColumn[j], i);
            }
        }

        (Pivots, Ranks) = (new int[size], new int[size]);
        var (rowCounts, columnCounts) = (Array.ConvertAll(inRow, Count), Array.ConvertAll(inColumn, Count));
        for (var rank = 0; rank < size; rank++)
        {
            var pivot = Cheapest(Members(remaining, remaining), rowCounts, columnCounts);
            (Pivots[rank], Ranks[pivot]) = (pivot, rank);
            Operations += (double)rowCounts[pivot] * columnCounts[pivot];
            remaining[pivot / WordBits] &= ~(1UL << pivot);
            Merge(inRow, pivot, Members(inColumn[pivot], remaining), remaining, rowCounts);
            Merge(inColumn, pivot, Members(inRow[pivot], remaining), remaining, columnCounts);
        }

        Rows = Array.ConvertAll(Pivots, pivot =>
        {
            var row = Array.ConvertAll(Members(inRow[pivot], inRow[pivot]), column => Ranks[column]);
            Array.Sort(row);
            return row;
        });
    }

    /// <summary>The variables in the order in which they are eliminated.</summary>
    public int[] Pivots { get; }

    /// <summary>Each variable's position in that order.</summary>
    public int[] Ranks { get; }

    /// <summary>In that order, the columns of each row of both factors together, rising.</summary>
    public int[][] Rows { get; }

    /// <summary>The multiplications in one factorisation.</summary>
    public double Operations { get; }

    private static void Add(ulong[] set, int member) => set[member / WordBits] |= 1UL << member;

    private static int Count(ulong[] set) => Members(set, set).Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Members(ulong[] set, ulong[] among)
    {
        List<int> members = [];
        for (var word = 0; word < set.Length; word++)
        {
            for (var bits = set[word] & among[word]; bits != 0; bits &= bits - 1)
            {
                members.Add(word * WordBits + BitOperations.TrailingZeroCount(bits));
            }
        }

        return [.. members];
    }

    private static int Cheapest(int[] candidates, int[] rowCounts, int[] columnCounts)
    {
        var (best, least) = (0, long.MaxValue);
        foreach (var candidate in candidates)
        {
            var fill = (rowCounts[candidate] - 1L) * (columnCounts[candidate] - 1L);
            (best, least) = fill < least ? (candidate, fill) : (best, least);
        }

        return best;
    }

    /// <summary>Adds what remains of the pivot's line to each of the <paramref name="others"/>, and counts them anew.</summary>
    private static void Merge(ulong[][] lines, int pivot, int[] others, ulong[] remaining, int[] counts)
    {
        foreach (var other in others)
        {
            counts[other] = 0;
            for (var word = 0; word < remaining.Length; word++)
            {
                lines[other][word] |= lines[pivot][word] & remaining[word];
                counts[other] += BitOperations.PopCount(lines[other][word] & remaining[word]);
            }
        }
    }
}

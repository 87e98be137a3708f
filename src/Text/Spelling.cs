namespace PopVerify.Text;

/// <summary>Finds the valid names nearest to a mistyped one.</summary>
internal static class Spelling
{
    private const int MostSuggestions = 3;

    // Longer input is no typing slip, and the distance costs the product of the lengths.
    private const int LongestCompared = 64;

    /// <summary>"Did you mean 'rk4' or 'dp5'?", or nothing when there are no valid names.</summary>
    public static string Suggest(string typed, IEnumerable<string> valid)
    {
        var ranked = valid.Select(name => (Name: name, Distance: Distance(typed, name)))
            .OrderBy(entry => entry.Distance).ToList();
        var nearest = ranked.TakeWhile(entry => entry.Distance <= ranked[0].Distance + 1).Take(MostSuggestions);
        return ranked.Count == 0 ? "" : $"Did you mean {string.Join(" or ", nearest.Select(entry => $"'{entry.Name}'"))}?";
    }

    // Edit distance without regard to case. A swap of neighbours is one edit, and so is leaving off the end of a name.
    private static int Distance(string typed, string name)
    {
        var a = typed[..Math.Min(typed.Length, LongestCompared)].ToUpperInvariant();
        var b = name[..Math.Min(name.Length, LongestCompared)].ToUpperInvariant();
        if (a.Length > 2 && a != b && b.StartsWith(a, StringComparison.Ordinal))
        {
            return 1;
        }

        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                        edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}

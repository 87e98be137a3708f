namespace PopVerify.Subjects;

/// <summary>
/// A trajectory as a file holds it: some of a model's variables and definitions, in the file's order of rows, gaps included.
/// </summary>
/// <param name="Times">The time of each row.</param>
/// <param name="Outputs">What each column holds, by its place in <see cref="Models.Model.Outputs"/>.</param>
/// <param name="Columns">Their values.</param>
/// <param name="Lines">The line of the file on which each row stands.</param>
internal sealed record Recording(
    PrintedColumn Times, ImmutableArray<int> Outputs, ImmutableArray<PrintedColumn> Columns, IReadOnlyList<int> Lines)
{
    public int Count => Times.Count;

    /// <summary>Whether the last row has no line end, as when a file was cut off.</summary>
    public bool EndsInMidLine { get; init; }

    /// <summary>The columns that are headed by a bare species, and may hold its concentration as well as its amount.</summary>
    public ImmutableArray<int> BareSpecies { get; init; } = [];

    /// <summary>Each column's precision. One that does not show its own is taken to be as fine as any other.</summary>
    public ImmutableArray<Precision> Precisions()
    {
        var finest = Columns.Aggregate(Precision.None, (all, column) => all.Finest(column.Precision));
        return [.. Columns.Select(column => column.ShowsPrecision ? column.Precision : finest)];
    }

    /// <summary>Whether the row has a finite time and a finite value in each column.</summary>
    public bool IsComplete(int row)
    {
        foreach (var column in Columns)
        {
            if (!double.IsFinite(column[row]))
            {
                return false;
            }
        }

        return double.IsFinite(Times[row]);
    }
}

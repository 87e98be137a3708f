namespace PopVerify.Interop;

/// <summary>The first lines of a file, and the separator, decimal mark and shape that make a table of numbers of them.</summary>
internal sealed class TableSample
{
    private readonly List<(int Line, string[] Fields)> rows;

    /// <exception cref="InputException">The lines hold no table, or one that can be read in two ways.</exception>
    public TableSample(IReadOnlyList<string> lines, ReadingOptions options)
    {
        Lines = lines;
        var separators = options.Separator is { } given ? [given] : Separator.All;
        (Separator, rows) = separators.Select(separator => (separator, Rows: FullRows(lines, separator)))
            .MaxBy(split => split.Rows.Sum(row => row.Fields.Count(IsNumber) / (double)row.Fields.Count(field => field != "")));
        if (rows.Count == 0)
        {
            throw new InputException(lines.All(string.IsNullOrWhiteSpace)
                ? "The file is empty."
                : "There are no rows of numbers. "
                    + "A row needs a time and at least one value, separated by commas, semicolons, tabs or spaces.");
        }

        DecimalMark = options.DecimalMark ?? FindDecimalMark();
        FieldCount = rows[0].Fields.Length;
        Width = rows.Max(row => Array.FindLastIndex(row.Fields, field => field != "")) + 1;
        NumericColumns = [.. Enumerable.Range(0, Width).Where(column => rows.Exists(row => IsNumber(row.Fields[column])))];
        var usual = NumericColumns.Where(column => 2 * rows.Count(row => IsNumber(row.Fields[column])) > rows.Count).ToList();
        var full = rows.Where(row => usual.TrueForAll(column => IsNumber(row.Fields[column])));
        FullLines = [.. full.DefaultIfEmpty(rows[0]).Select(row => row.Line)];
    }

    public IReadOnlyList<string> Lines { get; }

    public Separator Separator { get; }

    public char DecimalMark { get; }

    /// <summary>The number of fields in a row, empty ones at its end included.</summary>
    public int FieldCount { get; }

    /// <summary>The number of columns up to the last that holds anything.</summary>
    public int Width { get; }

    public ImmutableArray<int> NumericColumns { get; }

    /// <summary>The indices of the lines that have a number in every column that usually has one.</summary>
    public ImmutableArray<int> FullLines { get; }

    public static bool IsNumber(string field) =>
        PrintedNumber.Read(field, '.').Kind == FieldKind.Number || PrintedNumber.Read(field, ',').Kind == FieldKind.Number;

    /// <summary>The numbers in a column, from a line on.</summary>
    public double[] Column(int column, int firstLine) =>
    [
        .. rows.Where(row => row.Line >= firstLine && column < row.Fields.Length)
            .Select(row => PrintedNumber.Read(row.Fields[column], DecimalMark).Value).Where(double.IsFinite),
    ];

    // The lines with two numbers, or a number and a gap, that have the most common number of fields.
    private static List<(int Line, string[] Fields)> FullRows(IReadOnlyList<string> lines, Separator separator) =>
        lines.Select((line, index) => (Line: index, Fields: Separator.IsComment(line) ? [] : separator.Split(line)))
            .Where(row => row.Fields.Any(IsNumber)
                && row.Fields.Count(field => IsNumber(field) || PrintedNumber.Read(field, '.').Kind == FieldKind.Missing) >= 2)
            .GroupBy(row => row.Fields.Length)
            .MaxBy(group => (group.Count(), group.Key))?.ToList() ?? [];

    private char FindDecimalMark()
    {
        var fields = rows.SelectMany(row => row.Fields).ToList();
        var proven = fields.Select(PrintedNumber.ProvenMark).OfType<char>().CountBy(mark => mark).ToList();
        if (proven.Count > 0)
        {
            return proven.MaxBy(mark => mark.Value).Key;
        }

        return fields.Find(field => field.Contains(',') && IsNumber(field)) is { } unclear
            ? throw new InputException(
                $"The comma in {Excerpt.Quoted(unclear)} may mark decimals or thousands. "
                + "Give --decimal comma or --decimal point.")
            : '.';
    }
}

using System.Text.RegularExpressions;

namespace PopVerify.Interop;

/// <summary>
/// Collects the rows of a table whose layout is known. A line that could be data is never dropped: it is read or refused.
/// </summary>
internal sealed partial class RowReader
{
    public const int MostRows = 20_000_000, MostValues = 100_000_000;

    private readonly TableSample table;
    private readonly Header header;
    private readonly int[] roles;
    private readonly int[] positions;
    private readonly PrintedColumn[] columns;
    private readonly PrintedNumber[] cells;
    private readonly List<Range> fields = [];
    private readonly List<int> lines = [];

    /// <param name="table">The separator and the decimal mark.</param>
    /// <param name="header">The headings.</param>
    /// <param name="layout">The column of each role.</param>
    public RowReader(TableSample table, Header header, Dictionary<int, int> layout)
    {
        (this.table, this.header) = (table, header);
        roles = [.. layout.Keys.Order()];
        positions = Array.ConvertAll(roles, role => layout[role]);
        columns = Array.ConvertAll(roles, _ => new PrintedColumn());
        cells = new PrintedNumber[roles.Length];
    }

    /// <summary>How many lines of text among or after the rows were passed over.</summary>
    public int SkippedLines { get; private set; }

    /// <summary>The first of them, with its number.</summary>
    public string? FirstSkipped { get; private set; }

    public void Read(ReadOnlySpan<char> line, int number)
    {
        if (line.Trim().IndexOfAnyExcept(table.Separator.Character, '"', ' ') < 0 || Separator.IsComment(line))
        {
            return;
        }

        table.Separator.Split(WithoutComment(line), fields);
        var (numbers, firstText) = (0, -1);
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = PrintedNumber.Read(Field(line, positions[i]), table.DecimalMark);
            numbers += cells[i].Kind == FieldKind.Number ? 1 : 0;
            firstText = firstText < 0 && cells[i].Kind == FieldKind.Text ? i : firstText;
        }

        if (IsText(line, numbers, firstText))
        {
            SkippedLines++;
            FirstSkipped ??= $"line {number}, {Excerpt.Quoted(line.Trim())}";
            return;
        }

        RefuseFaults(line, number, firstText);
        lines.Add(number);
        for (var i = 0; i < cells.Length; i++)
        {
            columns[i].Add(cells[i].Value, cells[i].Precision, cells[i].Padded);
        }
    }

    /// <param name="unendedLine">The number of the file's last line, if that has no line end.</param>
    public Recording Finish(int unendedLine) => lines.Count == 0
        ? throw new InputException("There are no rows of numbers below the header.")
        : new(columns[0], [.. roles[1..]], [.. columns[1..]], lines) { EndsInMidLine = lines[^1] == unendedLine };

    [GeneratedRegex(@"(?<=[0-9])\s+# ")]
    private static partial Regex TrailingComment();

    [GeneratedRegex(@"^(totals?|sum|mean|average|min|max)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Summary();

    [GeneratedRegex(@"[\p{L}-[eEdD]]")]
    private static partial Regex Word();

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> line) =>
        line.Contains('#') && TrailingComment().EnumerateMatches(line) is var comments && comments.MoveNext()
            ? line[..comments.Current.Index]
            : line;

    private ReadOnlySpan<char> Field(ReadOnlySpan<char> line, int column) =>
        column < fields.Count ? Separator.Content(line[fields[column]]) : [];

    // A row of units, a repeated header, a solver's chatter, or a spreadsheet's totals.
    private bool IsText(ReadOnlySpan<char> line, int numbers, int firstText)
    {
        var label = Field(line, 0);
        if (label is [>= 'A', ..] && Summary().IsMatch(label) && (firstText == 0 || table.NumericColumns.Contains(0)))
        {
            return true;
        }

        // Digits without a word among the rows are data, even if they cannot be read.
        if (numbers == cells.Length || (lines.Count > 0 && line.ContainsAnyInRange('0', '9') && !Word().IsMatch(line)))
        {
            return false;
        }

        var isWord = PrintedNumber.Read(label, table.DecimalMark).Kind == FieldKind.Text;
        return (numbers == 0 && (firstText >= 0 || (isWord && fields.Count < table.Width)))
            || (isWord && firstText == 0 && (2 * numbers < cells.Length || fields.Count != table.FieldCount))
            || (header.Line >= 0 && line.SequenceEqual(table.Lines[header.Line]))
            || line.IndexOfAnyExcept(lines.Count == 0 ? "-=+|: \t,;\"" : "-=+|: \t") < 0;
    }

    private void RefuseFaults(ReadOnlySpan<char> line, int number, int firstText)
    {
        if (firstText >= 0)
        {
            var field = Field(line, positions[firstText]).ToString();
            var advice = TableSample.IsNumber(field)
                ? " If its decimal mark is the right one, give --decimal point or --decimal comma."
                : "";
            throw new InputException(
                $"On line {number}, {Excerpt.Quoted(field)} in column {positions[firstText] + 1} is not a number.{advice}");
        }

        // More numbers than columns: two rows have run together, or a comma is doing two jobs.
        var width = Math.Max(table.FieldCount, header.Headings.Length);
        if (fields.Count > width && PrintedNumber.Read(Field(line, width), table.DecimalMark).Kind == FieldKind.Number)
        {
            throw new InputException($"Line {number} has {fields.Count} fields, where other rows have {width}.");
        }

        if (lines.Count == MostRows || (long)lines.Count * cells.Length >= MostValues)
        {
            throw new InputException($"Line {number} passes the limit of {MostRows} rows or {MostValues} values.");
        }
    }
}

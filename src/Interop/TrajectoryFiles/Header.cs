using System.Text.RegularExpressions;

namespace PopVerify.Interop;

/// <summary>The headings of a table's columns, and where its rows begin.</summary>
/// <param name="Headings">One for each column, empty where there is none. No headings at all for a file without a header.</param>
/// <param name="Line">The index of the header's line, or -1.</param>
/// <param name="FirstRow">The index of the first line that may hold data.</param>
internal sealed partial record Header(ImmutableArray<string> Headings, int Line, int FirstRow)
{
    // A header further above the data than this is part of a preamble.
    private const int MostLinesAbove = 50;

    private const int MostSettingLines = 2;

    /// <summary>Chooses, among the lines above the numbers, the one that best names the columns. The others are titles.</summary>
    public static Header Find(TableSample table, ColumnNames names)
    {
        var full = table.FullLines[0];
        if (IsCountingHeader(table, full))
        {
            return new([.. table.Separator.Split(table.Lines[full])], full, full + 1);
        }

        // A line of settings can look like a row, and shows itself by the header that follows it.
        var belowSettings = table.FullLines.Skip(1).Take(MostSettingLines).Select(line => Above(line, table, names))
            .Where(header => header?.Line > full && header.Headings.Count(heading => names.Match(heading) is not null) > 1);
        return Above(full, table, names) ?? belowSettings.FirstOrDefault()
            ?? new([], -1, Enumerable.Range(0, full).FirstOrDefault(line => IsPartialRow(table, table.Lines[line]), full));
    }

    private static Header? Above(int full, TableSample table, ColumnNames names)
    {
        var candidates =
            from line in Enumerable.Range(0, full).Reverse().Where(line => table.Lines[line].Trim() != "").Take(MostLinesAbove)
            from split in Splits(table, table.Lines[line])
            let headings = Aligned(table, split.Headings, split.IsStrict, full)
            where headings is not null
            let roles = headings.Select(heading => names.Match(heading)?.Role).ToList()
            where split.IsStrict ? IsStrictHeader(table, headings, roles) : IsLooseHeader(table, roles, full)
            select (Header: new Header([.. headings], line, line + 1), Known: roles.OfType<int>().Distinct().Count());
        return candidates.OrderByDescending(candidate => candidate.Known).FirstOrDefault().Header;
    }

    // pandas heads unnamed columns 0, 1, 2. That is no row of data if the next row starts at 0 as well.
    private static bool IsCountingHeader(TableSample table, int line) =>
        table.Separator.Split(table.Lines[line]).Index().All(field => field.Item == $"{field.Index}")
        && table.Column(0, line + 1) is [0, ..];

    private static bool IsPartialRow(TableSample table, string line)
    {
        var kinds = table.Separator.Split(line).Select(field => PrintedNumber.Read(field, table.DecimalMark).Kind).ToList();
        var numbers = kinds.Count(kind => kind == FieldKind.Number);
        return !Separator.IsComment(line) && kinds.Count > 1 && numbers > kinds.Count(kind => kind == FieldKind.Text);
    }

    // A strict split is by the table's own separator. A title also splits by spaces, so any other split counts only if its
    // words name time or the model's quantities.
    private static IEnumerable<(string[] Headings, bool IsStrict)> Splits(TableSample table, string line)
    {
        var text = CommentMark().Replace(line, "");
        yield return (table.Separator.Split(text), table.Separator != Separator.Spaces && text == line);
        foreach (var rest in new[] { text, text[(text.IndexOfAny([':', '=']) + 1)..] }.Distinct())
        {
            foreach (var separator in Separator.All)
            {
                yield return (separator.Split(rest), false);
            }

            yield return ([.. WordWithUnits().Matches(rest).Select(word => word.Value)], false);
            yield return (WideGap().Split(rest.Trim()), false);
        }
    }

    // R gives its row names no heading, so its header is one field short.
    private static string[]? Aligned(TableSample table, string[] headings, bool isStrict, int firstRow)
    {
        var count = Array.FindLastIndex(headings, heading => heading != "") + 1;
        var filled = table.NumericColumns.Length;
        return count < 2 ? null
            : isStrict && headings.Length == table.Width && !HasRowNames(table, firstRow) ? headings[..count]
            : headings.Length == table.Width - 1 || (!isStrict && count == table.Width - 1) ? ["", .. headings[..count]]
            : count == table.Width || (isStrict && count >= filled) ? headings[..count]
            : null;
    }

    // A spreadsheet pads R's short header at its end, so it looks as if the last column had no heading. The rows then show
    // whether the first column holds row names.
    private static bool HasRowNames(TableSample table, int firstRow) =>
        table.NumericColumns[0] > 0
        || (table.Column(0, firstRow) is var first && ColumnRoles.CountsRows(first)
            && (first[0] == 1 || ColumnRoles.IsMonotonic(table.Column(1, firstRow))));

    // A row with gaps is no header, nor is a setting such as "seed,42". deSolve's "time,1,2" and pandas's ",0,1" are.
    private static bool IsStrictHeader(TableSample table, string[] headings, List<int?> roles)
    {
        var words = headings.Count(heading => PrintedNumber.Read(heading, table.DecimalMark).Kind == FieldKind.Text);
        var numbers = headings.Where(TableSample.IsNumber).ToList();
        return numbers.Count == 0
            ? words > 0
            : (ColumnNames.AreNumbered(numbers) && !TableSample.IsNumber(headings[0])
                && (words == 0 || roles.Contains(ColumnNames.Time)))
                || roles.Count(role => role is not null) > 1;
    }

    private static bool IsLooseHeader(TableSample table, List<int?> roles, int firstRow)
    {
        var time = roles.IndexOf(ColumnNames.Time);
        var leads = time >= 0 && (time <= table.NumericColumns[0] + 1 || roles.Exists(role => role >= 0));
        return roles.Skip(1).All(role => role is not null) || (leads && ColumnRoles.IsMonotonic(table.Column(time, firstRow)));
    }

    [GeneratedRegex(@"^\s*([#%!]+|//)\s*")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"[^\s(\[]+(\s*[(\[][^)\]]{0,80}[)\]])?")]
    private static partial Regex WordWithUnits();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();
}

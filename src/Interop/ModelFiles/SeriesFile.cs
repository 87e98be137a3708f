namespace PopVerify.Interop;

/// <summary>
/// Reads a series from a table of times and values, in the separators and decimal marks that trajectories may have.
/// </summary>
/// <remarks>A line that holds data is never passed over, since the series would silently bridge the gap.</remarks>
internal static class SeriesFile
{
    /// <param name="path">The file.</param>
    /// <param name="name">The series' name, which picks its column among several.</param>
    /// <param name="column">The heading of its column, if the user gave one.</param>
    /// <param name="note">Takes each number as it was written and as it was read, and returns the latter.</param>
    public static (List<double> Times, List<double> Values) Read(
        string path, string name, string? column, Func<string, double, double> note)
    {
        var stream = TextFile.Open(path);
        try
        {
            using var file = new TextFile(stream, ModelFile.MostBytes, [column ?? name]);
            var (reader, lines) = (new FileLines(file), new List<string>());
            while (reader.Read(out var line))
            {
                lines.Add(lines.Count < SeriesTable.MostPoints
                    ? line.ToString()
                    : throw new InputException($"The file passes the limit of {SeriesTable.MostPoints} lines."));
            }

            return Read(lines, name, column, note);
        }
        catch (InputException fault)
        {
            // The table reader may advise --decimal, which only `check` has.
            var reason = fault.Message.Split(" Give --decimal") is [var cause, _]
                ? $"{cause} Write decimals with a point."
                : fault.Message;
            throw new InputException($"In {Excerpt.Line(path)}: {reason}", fault);
        }
    }

    public static string NotRising(double time, double previous) =>
        $"The times of a series must rise, and {Figures.Exact(time)} follows {Figures.Exact(previous)}.";

    private static (List<double>, List<double>) Read(
        List<string> lines, string name, string? column, Func<string, double, double> note)
    {
        const int SampleLines = 1000;
        var table = new TableSample([.. lines.Take(SampleLines)], new());
        var rows = lines.Select((line, index) => (Line: index + 1, Text: line, Fields: table.Separator.Split(line)))
            .Where(row => !Separator.IsComment(row.Text) && row.Fields.Any(field => field != "")).ToList();
        var first = rows.FindIndex(row =>
            row.Line > table.FullLines[0] || row.Fields.Take(table.NumericColumns[0] + 1).Any(TableSample.IsNumber));
        var headers = rows[..first].ConvertAll(row => row.Fields.Length == table.Width - 1 ? ["", .. row.Fields] : row.Fields);
        var (timeColumn, valueColumn) =
            Columns(table, headers.Find(fields => fields.Count(f => f != "") >= 2) ?? [], name, column);
        var (times, values) = (new List<double>(), new List<double>());
        foreach (var (line, _, fields) in rows[first..])
        {
            double Number(int index) => fields.ElementAtOrDefault(index) is { Length: > 0 } field
                ? PrintedNumber.Read(field, table.DecimalMark).Value is var value && double.IsFinite(value)
                    ? note(field, value)
                    : throw new InputException($"On line {line}, {Excerpt.Quoted(field)} in column {index + 1} is not a number.")
                : throw new InputException($"On line {line}, column {index + 1} is empty. Fill it in, or delete the line.");
            times.Add(Number(timeColumn));
            values.Add(Number(valueColumn));
            if (fields.Skip(table.FieldCount).Any(TableSample.IsNumber))
            {
                throw new InputException($"Line {line} has {fields.Length} fields, where other rows have {table.FieldCount}.");
            }

            if (times is [.., var previous, var time] && time <= previous)
            {
                throw new InputException($"On line {line}: {NotRising(time, previous)}");
            }
        }

        return (times, values);
    }

    private static (int Time, int Value) Columns(TableSample table, string[] headings, string name, string? column)
    {
        int? Headed(params string[] words) =>
            Array.FindIndex(headings, heading => words.Contains(heading, StringComparer.OrdinalIgnoreCase)) is >= 0 and var found
                ? found
                : null;

        // R and pandas write the rows' numbers first, under no heading.
        var time = Headed(ColumnNames.TimeNames) ?? Math.Max(0, Array.FindIndex(headings, heading => heading != ""));
        var others = table.NumericColumns.Where(index => index != time && headings.ElementAtOrDefault(index) != "").ToList();
        var value = Headed(column ?? name) is { } named && named != time ? named
            : column is not null ? throw new InputException(
                $"No column of values is headed {Excerpt.Quoted(column)}. "
                + Spelling.Suggest(column, headings.Select(heading => Excerpt.Of(heading))))
            : others is [var only] ? only
            : throw new InputException(
                $"There are {others.Count} columns of values. Keep one, or name its heading, as in column = \"{name}\".");
        return (time, value);
    }
}

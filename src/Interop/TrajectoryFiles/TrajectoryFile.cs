using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>A trajectory file's numbers, and how the file was understood.</summary>
/// <param name="Recording">The numbers.</param>
/// <param name="Account">What each column was taken to be, the format, and any lines passed over, each under a label.</param>
internal sealed record TrajectoryFile(Recording Recording, ImmutableArray<(string Label, string Text)> Account)
{
    public const long MostBytes = 2L << 30;

    // The layout is read from this many lines, comments apart, or from this many characters.
    private const int SampleLines = 1000, SampleCharacters = 1_000_000;

    public static TrajectoryFile Read(Stream stream, string name, Model model, ReadingOptions options)
    {
        try
        {
            using var file = new TextFile(stream, MostBytes, model.Variables.Select(variable => variable.Name), options.Encoding);
            return Read(file, model, options);
        }
        catch (InputException fault)
        {
            throw new InputException($"{name}: {fault.Message}", fault);
        }
    }

    private static TrajectoryFile Read(TextFile file, Model model, ReadingOptions options)
    {
        var lines = new FileLines(file);
        var table = new TableSample(Sample(lines), options);
        var names = new ColumnNames(model);
        var header = Header.Find(table, names);
        var (layout, basis) = new ColumnRoles(model, names, table, header).Assign(options.Columns);

        // A species that the file has both ways is an amount where its heading is bare.
        var headed = layout;
        bool IsBare(int role) => names.Species.Has(role) && !headed.ContainsKey(names.Species.As(role, amount: false));
        layout = options.SpeciesAreAmounts is not { } amounts ? layout
            : layout.ToDictionary(role => IsBare(role.Key) ? names.Species.As(role.Key, amounts) : role.Key, role => role.Value);

        var rows = new RowReader(table, header, layout);
        for (var index = header.FirstRow; index < table.Lines.Count; index++)
        {
            rows.Read(table.Lines[index], index + 1);
        }

        while (lines.Read(out var line))
        {
            rows.Read(line, lines.Number);
        }

        var recording = rows.Finish(lines.UnendedLine);
        var undecided = recording.Outputs.Index().Where(output => options.SpeciesAreAmounts is null && IsBare(output.Item));
        recording = recording with { BareSpecies = [.. undecided.Select(output => output.Index)] };
        var format = $"{Figures.Count(recording.Count, "row")} from line {recording.Lines[0]}, "
            + $"separated by {table.Separator.Name}s, with decimal {(table.DecimalMark == '.' ? "points" : "commas")}, "
            + $"in {file.Encoding.WebName}{(file.IsEncodingAssumed ? " (assumed; --encoding names another)" : "")}";
        var read = new TrajectoryFile(
            recording, [("Columns", $"{Describe(layout, names, header, table)} ({basis})"), ("Read", format)]);
        var skipped = $"{Figures.Count(rows.SkippedLines, "line")} of text, from {rows.FirstSkipped}";
        return rows.SkippedLines == 0 ? read : read with { Account = read.Account.Add(("Skipped", skipped)) };
    }

    private static List<string> Sample(FileLines lines)
    {
        var sample = new List<string>();
        var (counted, characters) = (0, 0);
        while (counted < SampleLines && characters < SampleCharacters && lines.Read(out var line))
        {
            sample.Add(line.ToString());
            counted += line.IsWhiteSpace() || Separator.IsComment(line) ? 0 : 1;
            characters += line.Length + 1;
        }

        return sample;
    }

    private static string Describe(Dictionary<int, int> layout, ColumnNames names, Header header, TableSample table)
    {
        const int MostIgnoredShown = 8, MostShown = 16;
        var roles = layout.ToDictionary(entry => entry.Value, entry => entry.Key);
        var ignored = Enumerable.Range(0, Math.Max(table.Width, header.Headings.Length)).Except(roles.Keys).ToList();
        var shown = roles.Keys.Order().Take(MostShown).Concat(ignored.Take(MostIgnoredShown)).Order().Select(column =>
        {
            var heading = header.Headings.ElementAtOrDefault(column) is { Length: > 0 } text ? $" {Excerpt.Quoted(text)}" : "";
            return $"{column + 1}{heading} is {(roles.TryGetValue(column, out var role) ? names.NameOf(role) : "ignored")}";
        });
        var unshown = ignored.Count - MostIgnoredShown;
        return string.Join(", ", shown) + (roles.Count > MostShown ? $", {roles.Count - MostShown} more are read" : "")
            + (unshown > 0 ? $", {unshown} more are ignored" : "");
    }
}

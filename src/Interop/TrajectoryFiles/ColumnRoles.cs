using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Decides which column is time and which holds each variable, or says why that cannot be known.</summary>
internal sealed class ColumnRoles(Model model, ColumnNames names, TableSample table, Header header)
{
    private const int Time = ColumnNames.Time;

    private readonly int width = Math.Max(table.Width, header.Headings.Length);

    public static bool IsMonotonic(double[] values) =>
        values.Length == 1 || values.Zip(values.Skip(1), (a, b) => b.CompareTo(a)).Distinct().Count(sign => sign != 0) == 1;

    public static bool CountsRows(double[] values) =>
        values is [0 or 1, ..] && values.Index().All(v => v.Item == values[0] + v.Index);

    /// <param name="stated">The value of <c>--columns</c>, if it was given.</param>
    /// <returns>The column of each role that the file has, and how that was decided.</returns>
    public (Dictionary<int, int> Columns, string Basis) Assign(string? stated)
    {
        if (stated is not null)
        {
            return (AsStated(stated), "as --columns says");
        }

        var headings = table.NumericColumns.Select(Heading).SkipWhile(heading => heading == "").ToList();
        var matches = Enumerable.Range(0, width)
            .Select(column => (Column: column, Match: names.Match(Heading(column))))
            .Where(entry => entry.Match is not null)
            .GroupBy(entry => entry.Match!.Value.Role, entry => (entry.Column, entry.Match!.Value.Likeness))
            .ToDictionary(
                role => role.Key, role => role.GroupBy(e => e.Likeness, e => e.Column).MaxBy(best => best.Key)!.ToList());

        // In a table for a TOML model, a heading such as "a" may equal a parameter's name by chance. So if the table names any
        // variable or definition, such a column is ignored.
        if (!names.AreExact && matches.Keys.Any(role => role != Time && !names.IsParameter(role)))
        {
            matches = matches.Where(
                role => !names.IsParameter(role.Key) || role.Value.Any(column => Heading(column) != names.NameOf(role.Key)))
                .ToDictionary();
        }

        var areNamed = Enumerable.Range(0, model.Size).All(matches.ContainsKey)
            || matches.Keys.Any(role => role >= (names.AreExact ? 0 : model.Size));
        if (!areNamed && (headings.Count == 0 || (headings.Count > model.Size && ColumnNames.AreNumbered(headings))))
        {
            var reason = headings.Count == 0 ? "no header" : "only numbered headings";
            return (ByPosition(), $"by position, as the file has {reason}");
        }

        var time = matches.TryGetValue(Time, out var timeColumns)
            ? Only(Time, timeColumns)
            : UnnamedTime([.. matches.Values.SelectMany(c => c)]);
        var others = table.NumericColumns.Where(column => column != time && Heading(column) != "").ToList();
        return !areNamed && others.Count == model.Size && (model.Size == 1 || ColumnNames.AreNumbered(others.Select(Heading)))
            ? (InOrder([time, .. others]), "by position, as no heading names a variable")
            : (ByName(matches.ToDictionary(role => role.Key, role => Only(role.Key, role.Value)), time), "by their headings");
    }

    private static Dictionary<int, int> InOrder(IEnumerable<int> columns) =>
        columns.Index().ToDictionary(column => column.Index + Time, column => column.Item);

    private string Heading(int column) => header.Headings.ElementAtOrDefault(column) ?? "";

    private string Label(int column) =>
        Heading(column) == "" ? $"column {column + 1}" : $"column {column + 1} ({Excerpt.Quoted(Heading(column))})";

    private double[] Values(int column) => table.Column(column, header.FirstRow);

    private bool CountsRows(int column) => CountsRows(Values(column));

    private bool StartsAs(int column, int variable) => Values(column) is [var first, ..] && StartsAs(first, variable);

    private bool StartsAs(double first, int variable) =>
        Figures.Round(first, 3) == Figures.Round(model.Variables[variable].Value, 3);

    private int Only(int role, List<int> columns) => columns is [var only]
        ? only
        : throw Unclear($"Both {Label(columns[0])} and {Label(columns[1])} could be {names.NameOf(role)}.");

    private int UnnamedTime(HashSet<int> taken)
    {
        var rising = table.NumericColumns.Where(column => !taken.Contains(column) && IsMonotonic(Values(column))).ToList();
        return (rising.FindAll(column => !CountsRows(column)), rising) switch
        {
            ([var only], _) => only,
            ([], [var counter, ..]) =>
                throw Unclear($"No heading says time, and {Label(counter)} may be the time or may only count the rows."),
            _ => throw Unclear("No heading says which column is the time."),
        };
    }

    private Dictionary<int, int> ByName(Dictionary<int, int> columns, int time)
    {
        columns[Time] = time;
        var unknown = table.NumericColumns.Except(columns.Values)
            .Where(column => !CountsRows(column) && !(names.AreExact && SimulatorHeadings.IsOtherQuantity(Heading(column))))
            .ToList();
        if (columns.Count == 1)
        {
            var variables = Excerpt.Of(string.Join(", ", model.Variables.Select(variable => variable.Name)));
            throw Unclear(
                $"No heading among {Excerpt.Quoted(string.Join(", ", header.Headings))} names a variable of the model "
                + $"({variables}).");
        }

        // An unknown column that starts at a missing variable's value is probably that variable, and must not go unjudged.
        var suspects = from column in unknown
                       from first in Values(column).Take(1)
                       from variable in Enumerable.Range(0, model.Size)
                       where !columns.ContainsKey(names.Species.As(variable, amount: true))
                           && !columns.ContainsKey(names.Species.As(variable, amount: false)) && StartsAs(first, variable)
                       select $"No heading says {names.NameOf(variable)}, but {Label(column)} starts as it does.";
        return suspects.FirstOrDefault() is { } suspicion ? throw Unclear(suspicion) : columns;
    }

    private Dictionary<int, int> ByPosition()
    {
        var columns = table.NumericColumns;
        var mayBeIndexed = columns.Length > 2 && CountsRows(columns[0]) && IsMonotonic(Values(columns[1]));
        var isIndexed = mayBeIndexed && columns.Length == model.Size + 2
            && !(StartsAs(columns[1], 0) && !StartsAs(columns[2], 0));
        columns = isIndexed ? columns[1..] : columns;
        if (columns.Length != model.Size + 1)
        {
            var rows = columns.Length > model.Size + 1 && table.Lines.Count <= model.Size + 2
                ? " Each time needs a row of its own."
                : "";
            throw Unclear(
                $"No header names the {Figures.Count(columns.Length, "column")} of numbers, "
                + $"and time and the variables make {model.Size + 1}.{rows}");
        }

        if (mayBeIndexed && !isIndexed && Values(columns[1]) is [0, ..] && !StartsAs(columns[1], 0))
        {
            throw Unclear($"There is no header, and {Label(columns[0])} may be the time or may only count the rows.");
        }

        // If another column rises from 0 and the first does not start at 0, that other column may be the time.
        var rival = columns.Skip(1).FirstOrDefault(column => Values(column) is [0, ..] values && IsMonotonic(values), -1);
        return rival >= 0 && Values(columns[0]) is [not 0, ..] first && (!IsMonotonic(first) || StartsAs(columns[0], 0))
            ? throw Unclear($"There is no header, and {Label(rival)} looks more like the time than {Label(columns[0])} does.")
            : InOrder(columns);
    }

    private Dictionary<int, int> AsStated(string stated)
    {
        var words = stated.Split(',', StringSplitOptions.TrimEntries);
        if (words.Length > width)
        {
            throw new InputException($"--columns names {words.Length} columns, but the file has {width}.");
        }

        var columns = new Dictionary<int, int>();
        foreach (var (column, word) in words.Index().Where(word => word.Item is not ("_" or "-" or "")))
        {
            var role = names.Match(word) is { Likeness: >= ColumnNames.Likeness.OtherCase } match
                ? match.Role
                : throw new InputException(
                    $"--columns: {Excerpt.Quoted(word)} is not t, a variable, a definition or _. "
                    + $"{Spelling.Suggest(word, model.Outputs.Select(output => output.Name))}");
            if (!columns.TryAdd(role, column))
            {
                throw new InputException($"--columns names {names.NameOf(role)} twice.");
            }
        }

        return columns.ContainsKey(Time) && columns.Count > 1
            ? columns
            : throw new InputException("--columns must name t and at least one variable.");
    }

    private InputException Unclear(string cause) =>
        new($"{cause} Say what each column holds, with _ for one to ignore, as in --columns {Example()}");

    // The likeliest reading, for the user to confirm: by heading, then by the first value, then in the model's order.
    private string Example()
    {
        const int MostShown = 12;
        var columns = table.NumericColumns.Take(MostShown).ToList();
        var roles = columns.Select(column => (Column: column, names.Match(Heading(column))?.Role))
            .Where(named => named.Role is not null)
            .DistinctBy(named => named.Role).ToDictionary(named => named.Column, named => named.Role!.Value);
        Func<int, int, bool>[] clues =
        [
            (role, column) => role == Time && !CountsRows(column) && Values(column) is [0, ..] values && IsMonotonic(values),
            (role, column) => role == Time ? column == columns[0] : StartsAs(column, role),
            (role, column) => !CountsRows(column),
        ];
        foreach (var clue in clues)
        {
            foreach (var role in Enumerable.Range(Time, model.Size + 1).Where(role => !roles.ContainsValue(role)))
            {
                if (columns.FirstOrDefault(column => !roles.ContainsKey(column) && clue(role, column), -1) is >= 0 and var found)
                {
                    roles[found] = role;
                }
            }
        }

        return string.Join(',', Enumerable.Range(0, Math.Min(width, MostShown))
            .Select(column => roles.TryGetValue(column, out var role) ? names.NameOf(role) : "_"));
    }
}

using PopVerify.Models;
using Tomlyn.Syntax;

namespace PopVerify.Interop;

/// <summary>Turns the tables of one model file into a model.</summary>
internal sealed class ModelFileReader(TomlSource source)
{
    public const int MostParameters = 10_000, MostDefinitions = 10_000, MostInvariants = 50, MostEvents = 10_000;

    private const int LongestName = 80;

    private static readonly string[] Tables =
        ["parameters", "definitions", "series", "equations", "initial", "history", "events", "invariants", "exact"];

    // A file may keep a note of its own under one of these names, above the tables.
    private static readonly string[] UsableAsNotes = ["definitions", "series", "events"];

    public ModelFile Read()
    {
        RefuseUnknownTables();
        var equations = Table("equations", ModelFile.MostVariables);
        if (equations.Count == 0)
        {
            throw source.Fault(
                source.Root["equations"]?.Offset ?? 0, "There are no equations. Write [equations] and, below it, x = \"r*x\".");
        }

        var declared = Table("parameters", MostParameters);
        var (defined, series, events) = (Table("definitions", MostDefinitions), Table("series", MostDefinitions), Events());
        RefuseBadNames([("parameter", declared), ("variable", equations), ("definition", defined), ("series", series)]);

        // A parameter that an event sets becomes a variable whose derivative is zero.
        var changed = events.SelectMany(table => table.Changes).Select(change => change.Name).ToHashSet();
        var stepped = declared.FindAll(entry => changed.Contains(entry.Name));
        declared.RemoveAll(entry => changed.Contains(entry.Name));
        var names = equations.Concat(stepped).Select(entry => entry.Name).ToList();
        var parser = new ExpressionParser(names, declared.Select(e => e.Name), defined.Concat(series).Select(e => e.Name));
        var formulas = new TomlFormulas(source, parser);
        var definitions = series.ConvertAll(
            entry => new Definition(entry.Name, new Lookup(new SeriesTable(source, entry, formulas).Read(), Expression.Time)));
        definitions.ForEach(definition => parser.Define(definition.Name, definition.Formula));
        definitions.AddRange(formulas.Define(defined));

        var quantities = new QuantityTables(source, formulas);
        ImmutableArray<Quantity> parameters = [.. declared.Select(entry => quantities.Read(entry, FormulaKind.Constant))];
        var field = new VectorField(
            [.. equations.Select(entry => formulas.Read(entry, FormulaKind.WithDelays)), .. stepped.Select(_ => new Number(0))]);
        var (initial, history) = (ByVariable("initial", equations), ByVariable("history", equations));
        var pasts = history.ToDictionary(entry => entry.Key, entry => formulas.Read(entry.Value, FormulaKind.OfTime));
        var starts = equations.Select((equation, i) => initial.GetValueOrDefault(i) ?? history.GetValueOrDefault(i)
            ?? throw source.Fault(equation.Offset, $"'{equation.Name}' has no start. Give it a value under [initial]."));
        var model = new Model(
            Name(), [.. starts.Concat(stepped).Select(entry => quantities.Read(entry, FormulaKind.OfState))], parameters, field)
        {
            Description = source.Root["description"]?.Text ?? "",
            Definitions = [.. definitions],
            Events = [.. events.Select((table, position) => table.Read(position, names, formulas))],
            Invariants = [.. Table("invariants", MostInvariants)
                .Select(entry => new Invariant(Label(entry, entry.Name), formulas.Read(entry, FormulaKind.OfState)))],
            Exact = ByVariable("exact", equations)
                .ToImmutableDictionary(entry => entry.Key, entry => formulas.Read(entry.Value, FormulaKind.OfTime)),
            Span = Span(formulas),
        };
        if (pasts.Count > 0 && model.Formulas.Any(formula => formula.Kind == FormulaKind.WithDelays))
        {
            model = model with { History = [.. names.Select((_, i) => pasts.GetValueOrDefault(i) ?? new Variable(i))] };
        }

        var notes = new List<string>();
        model = quantities.Settle(model, notes);
        double[] values = [.. model.Parameters.Select(parameter => parameter.Value)];
        foreach (var (table, happening) in events.Zip(model.Events).Where(pair => pair.Second.Schedule is not null))
        {
            table.RefuseBadSchedule(happening.Schedule!, values);
        }

        return new(model)
        {
            Typed = formulas.Typed,
            Notes = [.. notes],
            Fault = (table, key, reason) => source.Fault(source.Root[table]?[key] ?? source.Root[table] ?? source.Root, reason),
        };
    }

    // Any other text above the tables, such as an author or a source, is the user's own note.
    private void RefuseUnknownTables()
    {
        foreach (var entry in source.Root.Children.Values)
        {
            var (isKnown, isNote) = (Tables.Contains(entry.Name), entry.Value is StringValueSyntax or DateTimeValueSyntax);
            var fault = entry switch
            {
                _ when isNote && (!isKnown || UsableAsNotes.Contains(entry.Name)) => null,
                { Name: "events" } => entry.Tables is null ? "Begin each event with [[events]], in double brackets." : null,
                { Value: null } when !isKnown =>
                    $"Unknown table {Excerpt.Quoted(entry.Name)}. {Spelling.Suggest(entry.Name, Tables)}",
                { Value: null } => entry.Tables is null ? null : $"Write [{entry.Name}] in single brackets.",
                _ when isKnown => $"Write [{entry.Name}] on a line of its own, and its entries below it.",
                { Name: "span" } => null,
                _ => $"{Excerpt.Quoted(entry.Name)} is in no table. Is [parameters] missing above it?",
            };
            if (fault is not null)
            {
                throw source.Fault(entry.Offset, fault);
            }
        }
    }

    private void RefuseBadNames(IEnumerable<(string Kind, List<TomlEntry> Entries)> tables)
    {
        var kinds = new Dictionary<string, string>();
        foreach (var (kind, entry) in tables.SelectMany(table => table.Entries.Select(entry => (table.Kind, entry))))
        {
            var fault = entry.Name switch
            {
                "t" => "is the time, and cannot be the name of anything else.",
                { Length: > LongestName } => $"is longer than the limit of {LongestName} characters.",
                _ when !FormulaLexer.IsName(entry.Name) =>
                    "is not a name: start with a letter, and go on with letters, digits or '_'. "
                    + "An equation's key is its variable alone.",
                _ when kinds.TryAdd(entry.Name, kind) => null,
                _ => $"is both a {kinds[entry.Name]} and a {kind}."
                    + (kind == "variable" ? " A variable's start belongs in [initial]." : ""),
            };
            if (fault is not null)
            {
                throw source.Fault(entry.Offset, $"{Excerpt.Quoted(entry.Name)} {fault}");
            }
        }
    }

    private List<TomlEntry> Table(string name, int most) =>
        AtMost(most, name, [.. source.Root[name]?.Children.Values.ToList() ?? []]);

    private List<EventTable> Events() =>
        AtMost(MostEvents, "events", source.Root["events"]?.Tables ?? []).ConvertAll(table => new EventTable(source, table));

    private List<TomlEntry> AtMost(int most, string name, List<TomlEntry> entries) => entries.Count <= most
        ? entries
        : throw source.Fault(entries[most].Offset, $"[{name}] has {entries.Count} entries; the limit is {most}.");

    private Dictionary<int, TomlEntry> ByVariable(string table, List<TomlEntry> equations)
    {
        var positions = equations.Index().ToDictionary(equation => equation.Item.Name, equation => equation.Index);
        return Table(table, ModelFile.MostVariables).ToDictionary(entry => positions.TryGetValue(entry.Name, out var position)
            ? position
            : throw source.Fault(
                entry.Offset, $"{Excerpt.Quoted(entry.Name)} has no equation. {Spelling.Suggest(entry.Name, positions.Keys)}"));
    }

    private string Name() => ModelCatalogue.NameForFile(
        source.Root["name"] is { Text: { } stated } entry && !string.IsNullOrWhiteSpace(stated)
            ? Label(entry, stated.Trim())
            : Excerpt.Of(Path.GetFileNameWithoutExtension(source.Name)));

    private string Label(TomlEntry entry, string label) => label.Length is > 0 and <= LongestName && !label.Any(char.IsControl)
        ? label
        : throw source.Fault(entry.Offset, $"A name is one line of 1 to {LongestName} characters.");

    private double? Span(TomlFormulas formulas) => source.Root["span"] is not { } entry ? null
        : formulas.Constant(entry) is > 0 and var span ? span
        : throw source.Fault(entry, "The span must be positive.");
}

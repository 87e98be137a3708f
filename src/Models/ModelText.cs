namespace PopVerify.Models;

/// <summary>A model as plain data, with formulas as text.</summary>
internal sealed record ModelText(
    string Name,
    IReadOnlyList<ModelText.Symbol> Variables,
    IReadOnlyList<ModelText.Symbol> Parameters,
    IReadOnlyList<string> Equations)
{
    public string Description { get; init; } = "";

    public IReadOnlyList<string> History { get; init; } = [];

    public IReadOnlyList<Formula> Invariants { get; init; } = [];

    /// <summary>Stated solutions, each under its variable's name.</summary>
    public IReadOnlyList<Formula> Exact { get; init; } = [];

    public double? Span { get; init; }

    public bool IsPopulation { get; init; }

    public IReadOnlyList<Formula>? Definitions { get; init; }

    /// <summary>Pieces of large formulas, under made-up names, so that a shared piece is written once.</summary>
    public IReadOnlyList<Formula>? Parts { get; init; }

    public IReadOnlyList<Table>? Series { get; init; }

    public IReadOnlyList<EventText>? Events { get; init; }

    public static ModelText From(Model model)
    {
        var printer = ExpressionPrinter.ForStorage(model);
        string Print(Expression formula) => printer.Print(formula);
        Symbol[] Symbols(IEnumerable<Quantity> all) =>
            [.. all.Select(q => new Symbol(q.Name, q.Value, q.Low, q.High) { Formula = q.Formula is { } f ? Print(f) : null })];
        Formula Defined(Definition definition) => new(definition.Name, printer.Print(definition));
        static T[]? Any<T>(IEnumerable<T> items) => items.Any() ? [.. items] : null;
        return new(model.Name, Symbols(model.Variables), Symbols(model.Parameters), [.. model.Field.Equations.Select(Print)])
        {
            Description = model.Description,
            History = [.. model.History.Select(Print)],
            Invariants = [.. model.Invariants.Select(invariant => new Formula(invariant.Name, Print(invariant.Formula)))],
            Exact = [.. model.Exact.OrderBy(e => e.Key).Select(e => new Formula(model.Variables[e.Key].Name, Print(e.Value)))],
            Span = model.Span,
            IsPopulation = model.IsPopulation,
            Definitions = Any(model.Definitions.Select(Defined)),
            Parts = Any(printer.Parts.Select(Defined)),
            Series = Any(
                printer.Series.Select(entry => new Table(entry.Value, entry.Key.Times, entry.Key.Values, entry.Key.IsStaircase))),
            Events = Any(model.Events.Select(happening => EventText.From(happening, Print))),
        };
    }

    /// <exception cref="InputException">The data are incomplete or do not fit together.</exception>
    public Model ToModel()
    {
        if (!IsComplete())
        {
            throw new InputException("The model needs a name, parameters, variables, and an equation for each variable.");
        }

        var names = Variables.Select(variable => variable.Name).ToList();
        var parser = Parser(names);
        ImmutableArray<Quantity> Quantities(IEnumerable<Symbol> all) =>
        [
            .. all.Select(symbol => new Quantity(symbol.Name, symbol.Value, symbol.Low, symbol.High)
            {
                Formula = symbol.Formula is null ? null : parser.Parse(symbol.Formula, FormulaKind.OfState),
            }),
        ];
        return new(Name, Quantities(Variables), Quantities(Parameters), new(Equations.Select(text => parser.Parse(text))))
        {
            Description = Description ?? "",
            History = [.. History.Select(text => parser.Parse(text, FormulaKind.OfState))],
            Invariants =
                [.. Invariants.Select(entry => new Invariant(entry.Name, parser.Parse(entry.Text, FormulaKind.OfState)))],
            Exact = Exact.DistinctBy(entry => entry.Name).ToImmutableDictionary(
                entry => names.IndexOf(entry.Name), entry => parser.Parse(entry.Text, FormulaKind.OfTime)),
            Definitions =
                [.. (Definitions ?? []).Select(d => new Definition(d.Name, parser.Find(FormulaLexer.Spelled(d.Name))!))],
            Events = [.. (Events ?? []).Select(happening => happening.ToEvent(parser, names.Count))],
            Span = Span,
            IsPopulation = IsPopulation,
            Resize = ModelCatalogue.Find(Name)?.Resize,
        };
    }

    private ExpressionParser Parser(List<string> variables)
    {
        List<Formula> defined = [.. Definitions ?? [], .. Parts ?? []];
        var series = Series ?? [];
        var others = defined.Select(formula => formula.Name).Concat(series.Select(table => table.Name));
        var parser = new ExpressionParser(variables, Parameters.Select(symbol => symbol.Name), others) { AllowsNonFinite = true };
        foreach (var (name, times, values, isStaircase) in series)
        {
            parser.Define(name, new Lookup(new(name, [.. times], [.. values], isStaircase), Expression.Time));
        }

        var byName = defined.ToDictionary(formula => FormulaLexer.Spelled(formula.Name));
        var order = Dependencies.Order(
            byName.Keys,
            name => parser.NamesIn(byName[name].Text).Where(byName.ContainsKey),
            cycle => new InputException($"The definition of {Excerpt.Quoted(cycle[0])} depends on itself."));
        foreach (var name in order)
        {
            parser.Define(name, parser.Parse(byName[name].Text));
        }

        return parser;
    }

    // A deserialiser can leave null anywhere.
    private bool IsComplete() =>
        this is { Name: not null, Variables.Count: > 0, Parameters: not null, Invariants: not null, Exact: not null }
        && Equations?.Count == Variables.Count
        && (History?.Count == 0 || History?.Count == Variables.Count)
        && Variables.Concat(Parameters).All(symbol => symbol?.Name is not null)
        && Equations.Concat(History).All(text => text is not null)
        && Invariants.Concat(Exact).Concat(Definitions ?? []).Concat(Parts ?? [])
            .All(formula => formula is { Name: not null, Text: not null })
        && (Series ?? []).All(table => table is { Name: not null, Times: not null, Values: not null })
        && (Events ?? []).All(happening => happening is not null)
        && Exact.All(formula => Variables.Any(variable => variable.Name == formula.Name));

    /// <summary>A <see cref="Quantity"/> with the single constructor that serialisers need.</summary>
    public sealed record Symbol(string Name, double Value, double Low, double High)
    {
        public string? Formula { get; init; }
    }

    public sealed record Table(string Name, IReadOnlyList<double> Times, IReadOnlyList<double> Values, bool IsStaircase);

    public sealed record Formula(string Name, string Text);
}

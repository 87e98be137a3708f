using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Turns SBML core, Level 2 or 3, into a model.</summary>
/// <remarks>
/// Whatever has an assignment rule becomes a definition, as does each reaction's rate. Whatever else a reaction, a rate rule or
/// an event changes becomes a variable, and the rest become parameters. SBML's numbers are doubles, so none counts as rounded.
/// </remarks>
internal sealed class SbmlFile
{
    private const string Placeholder = "unchanging";

    private readonly SbmlContent content;
    private readonly List<SbmlQuantity> variables = [];
    private readonly List<SbmlQuantity> parameters = [];
    private readonly Dictionary<SbmlQuantity, Expression> leaves = [];
    private readonly SbmlLinker linker;

    /// <param name="content">What the model states.</param>
    /// <param name="nonFinite">The constants that are infinite or NaN, which become numbers in the formulas.</param>
    private SbmlFile(SbmlContent content, Dictionary<string, double> nonFinite)
    {
        (this.content, linker) = (content, new(content, leaves));

        // A constant whose initial assignment uses the time has a past that a delay can look back to.
        var timed = content.HasDelays ? content.UsersOf([Expression.Time], user => user.Rule ?? user.InitialAssignment) : [];
        if (content.HasRates && timed.FirstOrDefault(quantity => quantity.Rule is null) is { } moving)
        {
            throw SbmlStarts.PlaceOf(moving).Fault(
                "An initial assignment that uses the time is not supported with both delay and rateOf.");
        }

        foreach (var quantity in content.Quantities.Values.Where(quantity => quantity.Rule is null))
        {
            var hasStart = SbmlStarts.Stated(quantity) is not null;
            if (quantity.RateRule is not null || quantity.IsSetByEvent || quantity.Fluxes.Count > 0 || timed.Contains(quantity))
            {
                leaves[quantity] = !hasStart ? throw quantity.Element.Fault($"{quantity.Element.Title} has no initial value.")
                    : variables.Count < ModelFile.MostVariables ? new Variable(variables.Count)
                    : throw quantity.Element.Fault($"The model passes the limit of {ModelFile.MostVariables} variables.");
                variables.Add(quantity);
            }
            else if (nonFinite.TryGetValue(quantity.Id, out var value))
            {
                leaves[quantity] = value;
            }
            else if (hasStart)
            {
                leaves[quantity] = new Parameter(parameters.Count);
                parameters.Add(quantity);
            }
        }
    }

    /// <summary>Whether a text is XML, and so no TOML.</summary>
    public static bool Recognises(string text) => text.AsSpan().TrimStart().StartsWith('<');

    /// <exception cref="InputException">It is damaged, or uses what is not supported. The message names the line.</exception>
    public static ModelFile Read(string text, string path)
    {
        var element = SbmlStructure.ModelOf(Element.Load(text, path));
        var content = new SbmlContent(element);
        var file = new SbmlFile(content, []);
        var model = file.Build();
        if (model.Parameters.Any(parameter => !double.IsFinite(parameter.Value)))
        {
            file = new(content, file.SetAsideNonFinite(model));
            model = file.Build();
        }

        var (lost, start) = file.variables.Zip(model.Variables).FirstOrDefault(pair => !double.IsFinite(pair.Second.Value));
        if (lost is not null)
        {
            throw SbmlStarts.PlaceOf(lost).Fault(
                $"The initial value of '{lost.Id}' is {Figures.Exact(start.Value)}, and it must be finite.");
        }

        var name = ModelCatalogue.NameForFile(Excerpt.Of(Path.GetFileNameWithoutExtension(path)));
        return new(model with { Name = name, Description = Excerpt.Line(element["name"] ?? "") })
        {
            Typed = TypedNumbers.None,
            Notes = [.. content.Notes, .. file.Assumptions(element)],
            Fault = (_, key, reason) => (content.Quantities.GetValueOrDefault(key) is { } quantity
                ? (quantity.Rule ?? quantity.RateRule)?.Place ?? quantity.Element
                : element).Fault(reason),
        };
    }

    private Model Build()
    {
        var starts = new SbmlStarts(leaves, linker);
        ImmutableArray<Quantity> Values(List<SbmlQuantity> all) =>
            [.. all.Select(quantity => starts.QuantityOf(leaves[quantity]))];
        var field = new VectorField(variables.Select(variable => linker.Link(variable, Aspect.Equation)).DefaultIfEmpty(0));
        var model = new Model(
            "", variables.Count > 0 ? Values(variables) : [new(FreeName(Placeholder), 0)], Values(parameters), field)
        {
            Definitions = [.. content.Quantities.Values.SelectMany(Definitions)],
            Events = [.. content.Events.Select(Linked)],
            History = content.HasDelays ? [.. variables.Select(variable => starts.PastOf(leaves[variable]))] : [],
            Labels = content.Quantities.Values.Where(quantity => quantity.Element["name"] is { Length: > 0 })
                .ToImmutableDictionary(quantity => quantity.Id, quantity => quantity.Element["name"]!),
        };
        return Derivation.Settled(model);
    }

    // No parameter may be infinite or NaN. One that derives from constants becomes a definition, and so still follows them.
    private Dictionary<string, double> SetAsideNonFinite(Model model)
    {
        var lost = parameters.Zip(model.Parameters).Where(pair => !double.IsFinite(pair.Second.Value)).ToList();
        foreach (var (quantity, _) in lost)
        {
            if (quantity is { IsSpecies: false, InitialAssignment: var (formula, place) }
                && linker.Link(formula, place).Kind == FormulaKind.Constant)
            {
                quantity.Rule = quantity.InitialAssignment;
            }
        }

        return lost.ToDictionary(pair => pair.First.Id, pair => pair.Second.Value);
    }

    private string FreeName(string name) => content.Quantities.ContainsKey(name) ? FreeName($"{name}_") : name;

    private IEnumerable<Definition> Definitions(SbmlQuantity quantity)
    {
        var leaf = leaves.GetValueOrDefault(quantity);
        if (quantity.Rule is null && leaf is null)
        {
            return [];
        }

        var value = linker.Link(quantity, Aspect.Value);
        var size = quantity.Compartment is { } home ? linker.Link(home, Aspect.Value) : null;
        var (amount, concentration) = (size, quantity.MeansConcentration) switch
        {
            (null, _) => (value, value),
            (_, false) => (value, value / size),
            _ => (leaf is null || quantity.IsKeptAsConcentration ? value * size : leaf, value),
        };
        Definition[] forms =
            quantity.IsSpecies ? [new(quantity.Id, amount), new($"[{quantity.Id}]", concentration)] : [new(quantity.Id, value)];
        return forms.Where(form => leaf is null or Number || form.Name != quantity.KeptName);
    }

    private ModelEvent Linked(SbmlEvent source)
    {
        var assignments = source.Changes.Select(
            change => new Assignment(((Variable)leaves[change.Key]).Index, change.Value.Formula, change.Key.Scale));
        var linked = (source.Unlinked with { Assignments = [.. assignments] }).Map(formula => linker.Link(formula, source.Place));
        static Assignment Simplest(Assignment a) =>
            a.Scale?.Kind == FormulaKind.Constant ? new(a.Variable, a.Value * a.Scale) : a;
        return linked with { Assignments = [.. linked.Assignments.Select(Simplest)] };
    }

    private IEnumerable<string> Assumptions(Element model)
    {
        var homes = content.Quantities.Values.Select(quantity => quantity.Compartment).ToHashSet();
        var open = leaves.Keys.FirstOrDefault(q => homes.Contains(q) && q.InitialAssignment is null && q.Element["size"] is null);
        if (open is not null)
        {
            yield return open.Element.Placed($"{open.Element.Title} has no size. Any such compartment is taken to have size 1.");
        }

        if (variables.Count == 0)
        {
            yield return model.Placed(
                $"No reaction, rate rule or event changes anything, so the only variable is '{FreeName(Placeholder)}', "
                + "which stays 0. Name the quantities that you want with --show.");
        }
    }
}

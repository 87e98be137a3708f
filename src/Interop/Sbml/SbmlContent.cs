using System.Text.RegularExpressions;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>
/// What an SBML model states: its quantities with their rules and reactions, and its events. Nothing is linked yet.
/// </summary>
internal sealed partial class SbmlContent
{
    private readonly Dictionary<string, Element> owners = [];
    private readonly MathReader math;

    public SbmlContent(Element model)
    {
        math = new(model.List("listOfFunctionDefinitions").ToDictionary(Claim));
        var reactions = model.List("listOfReactions").ToList();
        var declared = model.List("listOfSpecies").Concat(model.List("listOfCompartments")).Concat(model.List("listOfParameters"))
            .Concat(reactions)
            .Concat(reactions.SelectMany(Participants).Select(p => p.Reference).Where(r => r["id"] is not null));
        foreach (var element in declared)
        {
            Quantities.Add(Claim(element), new(element["id"]!, element));
        }

        ReadRules(model);
        foreach (var species in Quantities.Values.Where(quantity => quantity.IsSpecies))
        {
            var compartment = Find(species.Element, "compartment", "compartment");
            var isPoint = compartment.Element.Number("spatialDimensions") == 0 && compartment.Element["size"] is null
                && compartment is { Rule: null, InitialAssignment: null };
            species.Compartment = isPoint ? null : compartment;
        }

        reactions.ForEach(reaction => ReadReaction(reaction, model));
        Events = [.. model.List("listOfEvents").Select(ReadEvent).OfType<SbmlEvent>()];
        var jumping = Quantities.Values.Where(quantity => quantity is { IsSetByEvent: true, MeansConcentration: false });
        foreach (var follower in UsersOf(jumping.Select(quantity => new Mention(quantity.Id)), user => user.Rule))
        {
            follower.FollowsEvent = true;
        }

        HasDelays = model.Descendants().Any(MathReader.IsDelay);
        HasRates = model.Descendants().Any(MathReader.IsRateOf);
        if (model.List("listOfConstraints").FirstOrDefault() is { } constraint)
        {
            Notes.Add(constraint.Placed("Constraints do not change the solution, and are not tested."));
        }

        NoteMissingLaws(reactions);
    }

    public OrderedDictionary<string, SbmlQuantity> Quantities { get; } = [];

    public ImmutableArray<SbmlEvent> Events { get; }

    public bool HasDelays { get; }

    public bool HasRates { get; }

    public List<string> Notes { get; } = [];

    /// <summary>The quantities whose formula of some kind uses any of these leaves, directly or through others.</summary>
    public HashSet<SbmlQuantity> UsersOf(IEnumerable<Expression> leaves, Func<SbmlQuantity, Stated?> formulaOf)
    {
        var users = Quantities.Values
            .SelectMany(user => (formulaOf(user)?.Formula.Nodes() ?? []).Select(used => (used, user)))
            .Where(pair => pair.used is Time or Mention).ToLookup(pair => pair.used, pair => pair.user);
        var (found, pending) = (new HashSet<SbmlQuantity>(), new Stack<Expression>(leaves));
        while (pending.TryPop(out var used))
        {
            foreach (var user in users[used].Where(found.Add))
            {
                pending.Push(new Mention(user.Id));
            }
        }

        return found;
    }

    [GeneratedRegex(@"\A[A-Za-z_][A-Za-z0-9_]*\z")]
    private static partial Regex Identifier();

    private static IEnumerable<(Element Reference, bool IsProduct)> Participants(Element reaction) =>
        reaction.List("listOfReactants").Select(r => (r, false)).Concat(reaction.List("listOfProducts").Select(r => (r, true)));

    private string Claim(Element element) => Claim(element, "");

    private string Claim(Element element, string prefix)
    {
        var id = element.Required("id");
        return !Identifier().IsMatch(id) ? throw element.Fault($"{Excerpt.Quoted(id)} is not a valid identifier.")
            : owners.TryAdd(prefix + id, element) ? prefix + id
            : throw element.Fault($"The identifier {Excerpt.Quoted(id)} is already used on line {owners[prefix + id].Line}.");
    }

    private SbmlQuantity Find(Element user, string attribute, params string[] kinds) =>
        Quantities.GetValueOrDefault(user.Required(attribute)) is { } found && kinds.Contains(found.Element.Name)
            ? found
            : throw user.Fault(
                $"{user.Title} names {Excerpt.Quoted(user[attribute])}, which is no {string.Join(" or ", kinds)}.");

    private SbmlQuantity Target(Element setter, string attribute) =>
        Find(setter, attribute, "species", "compartment", "parameter", "speciesReference");

    // Within a kinetic law, a local parameter hides whatever else has its identifier.
    private Stated? Read(Element? owner, string scope = "")
    {
        Mention? Known(string id) => Quantities.ContainsKey(id) ? new(id) : null;
        return MathReader.ContentOf(owner) is { } content
            ? new(math.Read(content, id => Known(scope + id) ?? Known(id)), owner!)
            : null;
    }

    private void ReadRules(Element model)
    {
        foreach (var rule in model.List("listOfInitialAssignments").Concat(model.List("listOfRules")))
        {
            if (Read(rule) is not { } stated)
            {
                continue;
            }

            var target = Target(rule, rule.Name == "initialAssignment" ? "symbol" : "variable");
            Stated? rival;
            switch (rule.Name)
            {
                case "initialAssignment":
                    (rival, target.InitialAssignment) = (target.InitialAssignment, stated);
                    break;
                case "rateRule":
                    (rival, target.RateRule) = (target.RateRule ?? target.Rule, stated);
                    break;
                default:
                    (rival, target.Rule) = (target.RateRule ?? target.Rule ?? target.InitialAssignment, stated);
                    break;
            }

            RefuseRival(rule, target, rival);
        }
    }

    private static void RefuseRival(Element setter, SbmlQuantity target, Stated? rival)
    {
        if (rival is not null)
        {
            throw setter.Fault(
                $"'{target.Id}' is set by this {setter.Name} and by the {rival.Place.Name} on line {rival.Place.Line}, "
                + "which SBML forbids.");
        }
    }

    private void ReadReaction(Element reaction, Element model)
    {
        var (id, law) = (reaction["id"]!, reaction.Child("kineticLaw"));
        foreach (var local in law?.List("listOfParameters").Concat(law.List("listOfLocalParameters")) ?? [])
        {
            var name = Claim(local, $"{id}.");
            Quantities.Add(name, new(name, local));
        }

        var rate = Read(law, $"{id}.");
        Quantities[id].Rule = rate ?? new(0, reaction);
        foreach (var (reference, isProduct) in Participants(reaction))
        {
            var species = Find(reference, "species", "species");
            var computed = Read(reference.Child("stoichiometryMath"));
            if (reference["id"] is { } own)
            {
                Quantities[own].Rule ??= computed;
            }

            if (rate is null || species.Element.Flag("boundaryCondition") == true || species.Element.Flag("constant") == true)
            {
                continue;
            }

            RefuseRival(reference, species, species.Rule ?? species.RateRule);
            var count =
                reference["id"] is { } named ? new Mention(named) : computed?.Formula ?? reference.Number("stoichiometry") ?? 1;
            var flux = count is Number(1) ? new Mention(id) : count * new Mention(id);
            var converter = species.Element["conversionFactor"] is null ? model : species.Element;
            flux = converter["conversionFactor"] is null
                ? flux
                : new Mention(Find(converter, "conversionFactor", "parameter").Id) * flux;
            species.Fluxes.Add(isProduct ? flux : -flux);
        }
    }

    private void NoteMissingLaws(List<Element> reactions)
    {
        var lawless = reactions.FindAll(reaction => MathReader.ContentOf(reaction.Child("kineticLaw")) is null);
        if (reactions.Count > 1 && reactions.TrueForAll(reaction => reaction.Child("kineticLaw") is null))
        {
            throw lawless[0].Fault("No reaction has a kinetic law, so the model is a network without a time course.");
        }

        if (lawless.Count > 0)
        {
            var others = lawless.Count > 1 ? $", as do {lawless.Count - 1} more" : "";
            Notes.Add(lawless[0].Placed($"{lawless[0].Title} lacks a kinetic law{others}. Such a reaction is taken not to run."));
        }
    }

    // The defaults are Level 2's fixed behaviour. An event without a trigger never fires.
    private SbmlEvent? ReadEvent(Element element, int position)
    {
        var trigger = element.Child("trigger");
        if (Read(trigger) is not { } condition)
        {
            return null;
        }

        var changes = new OrderedDictionary<SbmlQuantity, Stated>();
        foreach (var assignment in element.List("listOfEventAssignments"))
        {
            if (Read(assignment) is { } value)
            {
                var target = Target(assignment, "variable");
                RefuseRival(assignment, target, target.Rule ?? changes.GetValueOrDefault(target));
                (changes[target], target.IsSetByEvent) = (value, true);
            }
        }

        var name = element["id"] is { } id ? $"event {Excerpt.Quoted(id)}" : $"event {position + 1}";
        var unlinked = new ModelEvent($"{name} (line {element.Line})", [])
        {
            Trigger = MathOperators.Condition(condition.Formula),
            FiresAtStart = trigger!.Flag("initialValue") == false,
            IsPersistent = trigger.Flag("persistent") != false,
            UsesValuesFromTriggerTime = element.Flag("useValuesFromTriggerTime") != false,
            Delay = Read(element.Child("delay"))?.Formula,
            Priority = Read(element.Child("priority"))?.Formula,
        };
        return new(element, unlinked, changes);
    }
}

/// <summary>An event whose formulas are not linked yet, and whose assignments still stand beside it.</summary>
internal sealed record SbmlEvent(Element Place, ModelEvent Unlinked, OrderedDictionary<SbmlQuantity, Stated> Changes);

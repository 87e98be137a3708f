using System.Text.RegularExpressions;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>
/// The headings that simulators of biochemical networks write. libRoadRunner and the SBML Test Suite use identifiers, as S1 or
/// [S1]. COPASI uses names: [ATP], ATP{cytosol}, Values[k], Compartments[cell].Volume and (uptake).Flux.
/// </summary>
/// <remarks>An output is given by its place in <see cref="Model.Outputs"/>.</remarks>
internal sealed partial class SimulatorHeadings
{
    private readonly List<Definition> outputs;
    private readonly ILookup<string, int> byName;
    private readonly ILookup<string, int> byLabel;
    private readonly SpeciesNames species;

    public SimulatorHeadings(Model model)
    {
        (outputs, species) = ([.. model.Outputs], new(model));
        byName = outputs.Index().ToLookup(output => output.Item.Name, output => output.Index);
        byLabel = outputs.Index().Where(output => model.Labels.ContainsKey(output.Item.Name))
            .ToLookup(output => model.Labels[output.Item.Name].Trim(), output => output.Index);
    }

    /// <summary>
    /// Whether a heading is of something that is not compared, such as a rate, a start or a number of particles.
    /// </summary>
    public static bool IsOtherQuantity(string heading) => OtherQuantity().IsMatch(heading);

    /// <summary>The one output that a heading names. Null if there is none.</summary>
    public int? Find(string heading) => Exactly(heading) ?? Exactly(TrailingUnits().Replace(heading, ""));

    private static int? Only(IEnumerable<int> found) => found.ToList() is [var only] ? only : null;

    private int? Exactly(string heading)
    {
        if (Only(byName[heading]) is { } named)
        {
            return named;
        }

        if (Qualified().Match(heading) is { Success: true } qualified)
        {
            var name = qualified.Groups["name"].Value;
            return Only(Labelled(name).Where(output => !species.Has(output))) ?? Only(byName[name]);
        }

        return heading is ['[', .. var inner, ']']
            ? Species(inner) is { } amount ? species.As(amount, amount: false) : null
            : Species(heading) ?? Only(Labelled(heading));
    }

    private IEnumerable<int> Labelled(string label) => byLabel[label.Trim('"')];

    // COPASI adds the compartment to a name that several species share. Its size is what relates amount and concentration.
    private int? Species(string label)
    {
        if (InCompartment().Match(label) is not { Success: true } placed)
        {
            return Only(Labelled(label).Where(species.Has));
        }

        var compartment = placed.Groups[2].Value;
        var sizes = Labelled(compartment).Concat(byName[compartment]).Select(output => outputs[output].Formula).ToList();
        bool IsInside(int output) =>
            outputs[output].Formula.Operands.Concat(outputs[species.As(output, amount: false)].Formula.Operands)
                .Any(sizes.Contains);
        return Only(Labelled(placed.Groups[1].Value).Where(species.Has).Where(IsInside));
    }

    [GeneratedRegex(@"^(?:Values\[(?<name>.+)\]|Compartments\[(?<name>.+)\](?:\.Volume)?|\((?<name>.+)\)\.Flux)$")]
    private static partial Regex Qualified();

    [GeneratedRegex(@"^(.+)\{(.+)\}$")]
    private static partial Regex InCompartment();

    [GeneratedRegex(@"\s+\([^()]*\)$")]
    private static partial Regex TrailingUnits();

    [GeneratedRegex(@"(\.(\w*Rate|\w*ParticleNumber|Initial\w+|\w*Flux|TransitionTime)|\]_0|')$|^init\(")]
    private static partial Regex OtherQuantity();
}

using System.Text.RegularExpressions;

namespace PopVerify.Interop;

/// <summary>
/// Refuses a document that is not SBML core of Level 2 or 3, or that holds anything whose meaning would be lost.
/// </summary>
internal static partial class SbmlStructure
{
    private static readonly Dictionary<string, string[]> ChildrenOf = new()
    {
        ["sbml"] = ["model"],
        ["model"] =
        [
            "listOfFunctionDefinitions", "listOfUnitDefinitions", "listOfCompartmentTypes", "listOfSpeciesTypes",
            "listOfCompartments", "listOfSpecies", "listOfParameters", "listOfInitialAssignments", "listOfRules",
            "listOfConstraints", "listOfReactions", "listOfEvents",
        ],
        ["listOfFunctionDefinitions"] = ["functionDefinition"],
        ["listOfUnitDefinitions"] = ["unitDefinition"],
        ["unitDefinition"] = ["listOfUnits"],
        ["listOfUnits"] = ["unit"],
        ["listOfCompartmentTypes"] = ["compartmentType"],
        ["listOfSpeciesTypes"] = ["speciesType"],
        ["listOfCompartments"] = ["compartment"],
        ["listOfSpecies"] = ["species"],
        ["listOfParameters"] = ["parameter"],
        ["listOfLocalParameters"] = ["localParameter"],
        ["listOfInitialAssignments"] = ["initialAssignment"],
        ["listOfRules"] = ["assignmentRule", "rateRule", "algebraicRule"],
        ["listOfConstraints"] = ["constraint"],
        ["listOfReactions"] = ["reaction"],
        ["reaction"] = ["listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw"],
        ["listOfReactants"] = ["speciesReference"],
        ["listOfProducts"] = ["speciesReference"],
        ["listOfModifiers"] = ["modifierSpeciesReference"],
        ["speciesReference"] = ["stoichiometryMath"],
        ["kineticLaw"] = ["math", "listOfParameters", "listOfLocalParameters"],
        ["listOfEvents"] = ["event"],
        ["event"] = ["trigger", "delay", "priority", "listOfEventAssignments"],
        ["listOfEventAssignments"] = ["eventAssignment"],
        ["functionDefinition"] = ["math", "annotation"],
    };

    private static readonly string[] HoldersOfMath =
    [
        "initialAssignment", "assignmentRule", "rateRule", "algebraicRule", "constraint", "stoichiometryMath", "trigger", "delay",
        "priority", "eventAssignment",
    ];

    /// <summary>The document's model.</summary>
    public static Element ModelOf(Element root)
    {
        if (root.Name != "sbml")
        {
            throw root.Fault($"This XML is not SBML: it begins with <{Excerpt.Of(root.Name)}>, and SBML with <sbml>.");
        }

        if (root.Required("level") is not ("2" or "3"))
        {
            throw root.Fault($"SBML Level {Excerpt.Of(root["level"])} is not supported. Export the model as Level 2 or 3.");
        }

        var packages = root.Attributes.Where(attribute => attribute is { Name: "required", Namespace: not "" }).ToList();
        if (packages.Find(package => package.Value is not ("false" or "0")).Namespace is { } required)
        {
            throw root.Fault(
                $"The model requires the package {PackageName(required)}, and only SBML core is supported."
                + (PackageName(required) == "'comp'" ? " Export it flattened." : ""));
        }

        RefuseUnsupported(root, [.. packages.Select(package => package.Namespace)]);
        return root.Child("model") ?? throw root.Fault("The file holds no model.");
    }

    [GeneratedRegex(@"/level3/version\d+/(\w+)/")]
    private static partial Regex Package();

    private static string PackageName(string address) =>
        Excerpt.Quoted(Package().Match(address) is { Success: true } match ? match.Groups[1].Value : address);

    private static void RefuseUnsupported(Element element, HashSet<string> optional)
    {
        if (element.Name == "algebraicRule" && element.Child("math") is { Children.Count: > 0 })
        {
            throw element.Fault(
                "Algebraic rules are not supported. If it can be solved for one quantity, write an assignment rule.");
        }

        if (element.Name == "reaction" && element.Flag("fast") == true)
        {
            throw element.Fault($"Fast reactions are not supported, and {element.Title} has fast=\"true\".");
        }

        var allowed = ChildrenOf.GetValueOrDefault(element.Name) ?? (HoldersOfMath.Contains(element.Name) ? ["math"] : []);
        foreach (var child in element.Children.Where(child => !optional.Contains(child.Namespace)))
        {
            if (!allowed.Contains(child.Name) || (child.Name != "math" && child.Namespace != element.Namespace))
            {
                throw child.Fault(Package().IsMatch(child.Namespace)
                    ? $"<{Excerpt.Of(child.Name)}> belongs to the package {PackageName(child.Namespace)}, which is not supported."
                    : $"SBML core has no <{Excerpt.Of(child.Name)}> in <{element.Name}>, so its meaning is unknown.");
            }

            if (child.Name is not ("math" or "annotation"))
            {
                RefuseUnsupported(child, optional);
            }
        }
    }
}

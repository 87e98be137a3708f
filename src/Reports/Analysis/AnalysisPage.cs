using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Reports;

/// <summary>
/// The papers' results for a user's model: conclusions first, then the evidence, then what does not apply and why.
/// </summary>
internal static class AnalysisPage
{
    private const string Species = "A species S is given as an amount, and [S] is its concentration.";

    public static Document Of(AnalysisResults analysis)
    {
        var draft = new AnalysisDraft(analysis);
        SolutionSection.Write(draft);
        EquilibriaSection.Write(draft);
        InvariantsSection.Write(draft);
        BracketsSection.Write(draft);
        ObserversSection.Write(draft);
        DelaySection.Write(draft);
        return new(
            $"Analysis of {analysis.Model.Name}",
            [
                .. draft.Conclusions.Select(conclusion => new Block.Paragraph(conclusion)),
                new Block.Heading("The model"),
                .. Describe(analysis.Model, draft.IsLarge),
                .. new SpeciesNames(analysis.Model).IsEmpty ? [] : new[] { new Block.Paragraph(Species) },
                .. draft.Blocks,
                new Block.Heading("Results that do not apply"),
                new Block.Facts([.. draft.Refusals.GroupBy(refusal => refusal.Text, refusal => refusal.Label, Together)]),
            ]);
    }

    private static Fact Together(string reason, IEnumerable<string> results) => new(string.Join("; ", results), reason);

    private static Block[] Describe(Model model, bool isLarge)
    {
        static string Values(IEnumerable<Quantity> all) =>
            string.Join(", ", all.Select(one => $"{one.Name} = {Figures.Exact(one.Value)}"));
        Fact[] facts = [new("Parameters", Values(model.Parameters)), new("Start", Values(model.Variables))];
        Block[] blocks = [ModelListing.Of(model), new Block.Facts([.. facts.Where(fact => fact.Text != "")])];
        return isLarge
            ? [new Block.Paragraph($"It has {model.Size} variables."), new Block.Fold("Equations and values", [.. blocks])]
            : blocks;
    }
}

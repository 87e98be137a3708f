using PopVerify.Models;
using PopVerify.Oracles;
using static PopVerify.Reports.AnalysisDraft;

namespace PopVerify.Reports;

/// <summary>The invariants that the model states, those that can be found, and the fate of a food chain.</summary>
internal static class InvariantsSection
{
    public static void Write(AnalysisDraft draft)
    {
        var (model, problem) = (draft.Analysis.Model, draft.Analysis.Problem);
        var search = draft.Analysis.FoundInvariants;
        List<Invariant> all = [.. model.Invariants, .. (search.Value ?? []).Select(formula => new Invariant("(found)", formula))];
        if (all.Count == 0)
        {
            draft.Refusals.Add(new("Invariants", "The model states none. " + (search.Value is null
                ? search.Refusal
                : "No sum of multiples of the variables, their logarithms, their squares and time was found to be constant.")));
        }
        else
        {
            draft.Heading("Invariants");
            draft.Blocks.Add(Exhibit.Table(["Name", "Constant on every solution", "Value"], all.Select(invariant => new[]
            {
                invariant.Name,
                ExpressionPrinter.ToText(invariant.Formula, model),
                Number(invariant.Formula.Evaluate(problem.Start, problem.Initial.AsSpan(), problem.Parameters.AsSpan())),
            })));
        }

        draft.Write("Bhowmik's food chain", draft.Analysis.FoodChain, chain => draft.Conclusions.Add(
            "It is Bhowmik's food chain. " + chain.Fate switch
            {
                FoodChainFate.Periodic => "Since AG = BF, every positive orbit is closed.",
                FoodChainFate.TopPredatorDiesOut =>
                    $"Since AG - BF = {Number(chain.Imbalance)} is negative, the top predator dies out "
                    + "from every positive start.",
                _ => $"Since AG - BF = {Number(chain.Imbalance)} is positive, the prey and the top predator grow without bound "
                    + "from every positive start.",
            }));
    }
}

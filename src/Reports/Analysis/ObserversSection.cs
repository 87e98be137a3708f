using PopVerify.Oracles;
using static PopVerify.Reports.AnalysisDraft;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Reports;

/// <summary>The observers of Gamez, Lopez and Varga, which estimate two competitors from their total.</summary>
internal static class ObserversSection
{
    private const int Levels = ObserverResults.Levels;

    public static void Write(AnalysisDraft draft) =>
        draft.Write("Observers", draft.Analysis.Observers, results => Write(draft, results));

    private static void Write(AnalysisDraft draft, ObserverResults results)
    {
        var (competitors, (k1, k2), observers) = (results.Competitors, results.Gains, results.Observers);
        draft.Conclusions.Add("The two competitors satisfy (C1), so both can be estimated from their total.");
        draft.Heading("Observers for two competitors");
        draft.Say(
            "The three sides of (C1) of Gámez, López and Varga are "
            + $"{string.Join(", ", competitors.Margins.Select(Number))}, all positive. These observers see "
            + $"{draft.Name(0)} + {draft.Name(1)}, with gains {Number(k1)} and {Number(k2)}. Each converges locally, at "
            + "the rate of its slower eigenvalue. Rank 2 is sufficient for that, not needed.");
        draft.Blocks.Add(Table(
            ["Level", "Equilibrium", "Rank", "Routh-Hurwitz", "Eigenvalues of A - KC"],
            observers.Select(observer => new[]
            {
                $"{observer.Level}", draft.State(observer.Equilibrium), $"{observer.Rank}",
                observer.SatisfiesRouthHurwitz ? "stable" : "unstable",
                string.Join(", ", observer.Eigenvalues.Select(Number)),
            })));
        draft.Write("The observers' plot", results.Errors, errors => draft.Blocks.Add(Plots(OverTime(
            "Each observer finds its level's equilibrium",
            new("relative error of the estimate", Logarithmic: true),
            errors.Zip(observers, (error, observer) => Curve($"level {observer.Level}", error, row => row[0]))))));
        draft.Write("The attracting stripe", results.Stripe, stripe =>
        {
            var arrival = stripe.Entry is { } entry
                ? $"This one is inside it from t = {Figures.Brief(entry)} to {Number(stripe.End)}, as far as it was followed."
                : $"This one is still outside at t = {Number(stripe.End)}.";
            draft.Say($"The stripe between levels {Levels} and {Levels - 1} attracts every positive solution. {arrival}");
        });
    }
}

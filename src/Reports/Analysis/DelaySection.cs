using PopVerify.Oracles;
using PopVerify.Verification;
using static PopVerify.Reports.AnalysisDraft;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Reports;

/// <summary>Skvortsova's results for the Gourley-Kuang model, and the critical delays of any other model with one lag.</summary>
internal static class DelaySection
{
    private const string Skvortsova = "Skvortsova's delay model";

    public static void Write(AnalysisDraft draft)
    {
        if (!draft.Analysis.Model.HasDelays)
        {
            draft.Refusals.Add(new($"Critical delays and {Skvortsova}", "The equations have no delay."));
            return;
        }

        if (draft.Analysis.DelayScans is { } scans)
        {
            draft.Write("Critical delays", scans, found => Scan(draft, found));
        }

        draft.Write(Skvortsova, draft.Analysis.Maturation, results =>
        {
            var problem = results.Problem;
            Windows(draft, results);
            draft.Write("Non-negativity and boundedness", results.Ceilings, most => draft.Say(
                $"No stage ever goes negative. {problem.Name(0)} never exceeds {Number(most.Prey)}, and neither "
                + $"{problem.Name(1)} nor {problem.Name(2)} exceeds {Number(most.Predators)}."));
            draft.Write("Decay rates of Theorem 1", results.Extinction, estimate => Extinction(draft, results, estimate));
            draft.Write("Attraction radius of Theorem 2", results.Coexistence, estimate => Coexistence(draft, results, estimate));
        });
    }

    private static void Scan(AnalysisDraft draft, IEnumerable<(Equilibrium Point, DelayScan Scan)> found)
    {
        var scans = found.Select(entry => (Where: draft.State(entry.Point.State), entry.Scan)).ToList();
        draft.Heading("Critical delays");
        foreach (var (where, scan) in scans)
        {
            var range = $"Over {scan.Points.Length} values of {scan.Name} from {Number(scan.Points[0].Lag)} to "
                + Number(scan.Points[^1].Lag);
            var changes = string.Join(", and ", scan.Switches.Select(change =>
                $"{(change.ToUnstable ? "loses" : "gains")} stability as {scan.Name} passes {Number(change.Lag)}"));
            draft.Say($"{range}, the equilibrium at {where} "
                + (changes != "" ? $"{changes}."
                    : scan.Points[0].Growth > 0 ? "is unstable at each." : "is unstable at none."));
            draft.Conclusions.AddRange(changes == "" ? [] : [$"The equilibrium at {where} {changes}."]);
        }

        draft.Blocks.Add(Plots(new Chart("Growth of a small disturbance", new(scans[0].Scan.Name), new("rightmost real part"),
        [
            .. scans.Select(entry => Series.Of(
                entry.Where,
                SeriesStyle.Line,
                entry.Scan.Points.Select(at => at.Lag),
                entry.Scan.Points.Select(at => at.Growth))),
            Series.Of("", SeriesStyle.Guide, [0, scans.Max(entry => entry.Scan.Points[^1].Lag)], [0, 0]),
        ])));
    }

    private static void Windows(AnalysisDraft draft, MaturationResults results)
    {
        var (s, windows) = (results.Problem.System, results.UnstableWindows);
        var unstable = string.Join(" and ", windows.Select(window => $"between {Number(window.From)} and {Number(window.To)}"));
        var stability = windows.IsEmpty ? "stable at every delay that allows it" : $"unstable for delays {unstable}";
        var verdict = s.ExtinctionDelay > 0
            ? $"Coexistence is {stability}. Beyond a delay of {Number(s.ExtinctionDelay)}, predators die out."
            : "Predators die out whatever the delay.";
        draft.Conclusions.Add($"It is the Gourley-Kuang model, with R = {Number(s.Reproduction)}. {verdict}");
        draft.Heading("The maturation delay");
        draft.Blocks.Add(new Block.Facts(
        [
            new("Prey x, adults y, juveniles z", draft.Names(results.Problem.Order)),
            new("In Skvortsova's symbols", $"r = {Number(s.R)}, K = {Number(s.K)}, p = {Number(s.P)}, b = {Number(s.B)}, "
                + $"c = {Number(s.C)}, d = {Number(s.D)}, tau = {Number(s.Tau)}"),
            new("R = bp exp(-c tau) K/d", Number(s.Reproduction)),
            new("Critical delay tau0 if R stayed as it is",
                s.Reproduction > 3 ? Number(s.CriticalDelay) : "none, since R is at most 3"),
            new("As the delay changes, and R with it", verdict),
        ]));
        if (!results.Growth.IsEmpty)
        {
            var growth = MaturationPlots.Growth(results.Growth);
            draft.Blocks.Add(Plots(windows.IsEmpty ? [growth] : [MaturationPlots.Window(s), growth]));
        }
    }

    private static void Extinction(AnalysisDraft draft, MaturationResults results, ExtinctionEstimate estimate)
    {
        var problem = results.Problem;
        var rates = $"{Number(estimate.PreyRate)} for {problem.Name(0)}, {Number(estimate.AdultRate)} for {problem.Name(1)} "
            + $"and {Number(estimate.JuvenileRate)} for {problem.Name(2)}";
        draft.Conclusions.Add($"By Theorem 1 the solution approaches (K, 0, 0), with decay rates of at least {rates}.");
        draft.Say(
            $"Theorem 1, with theta = {Number(estimate.Theta)} and kappa = {Number(estimate.Kappa)}, gives the decay "
            + $"rates {rates}.");
        Envelopes(draft, results, estimate.Envelopes);
    }

    private static void Coexistence(AnalysisDraft draft, MaturationResults results, CoexistenceEstimate estimate)
    {
        var problem = results.Problem;
        draft.Conclusions.Add($"By Theorem 2, coexistence has an attraction radius of at least {Number(estimate.Radius)}.");
        draft.Say(
            $"Theorem 2, with h12 = {Number(estimate.H12)}, k = {Number(estimate.Functional.Fading)} and mu = "
            + $"{Number(estimate.Mu)}: if the past of ({problem.Name(0)}, {problem.Name(1)}) stays within "
            + $"{Number(estimate.Radius)} of coexistence, they converge at a rate of at least "
            + $"{Number(estimate.Epsilon / 2)}, and {problem.Name(2)} at {Number(estimate.Gamma)}.");
        draft.Write("Envelopes of Theorem 2", results.CoexistenceEnvelopes, envelopes =>
        {
            draft.Say("This past is inside the attraction domain.");
            Envelopes(draft, results, envelopes);
        });
    }

    private static void Envelopes(AnalysisDraft draft, MaturationResults results, IEnumerable<Envelope> envelopes) =>
        draft.Blocks.Add(Plots(envelopes.Select(envelope => MaturationPlots.Under(envelope, results.Problem, results.Path))));
}

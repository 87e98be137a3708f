using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;
using PopVerify.Verification;
using static PopVerify.Papers.Computed;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Papers;

/// <summary>
/// Skvortsova's stability results and envelopes on examples of our own, since the paper has none; Corrections 15 and 16.
/// </summary>
internal static class SkvortsovaChapter
{
    private static readonly MaturationSystem Example = WithBirths(10);

    public static Chapter Write()
    {
        var declining = MaturationProblem.Of(WithBirths(0.3).ToProblem(new(0.5, 0.2, 0.1), Until(40)));
        var extinction = new ExtinctionEstimate(declining);
        var system = WithBirths(1);
        var (estimate, rest) = (CoexistenceEstimate.Widest(system), system.Coexistence);
        var coexisting = MaturationProblem.Of(system.ToProblem(rest with { X = rest.X + 0.9 * estimate.Radius }, Until(60)));
        var (falling, settling) = (Integrated(declining.Problem), Integrated(coexisting.Problem));
        return new(
            "skvortsova",
            "Skvortsova",
            "a predator with a maturation delay",
            [
                new Block.Code(
                    "x' = rx(1 - x/K) - pxy    y' = e x(t-tau) y(t-tau) - dy    z' = bpxy - e x(t-tau) y(t-tau) - cz\n"
                    + "e = bp exp(-c tau)    R = eK/d"),
                new Block.Paragraph(
                    "Our copy has no figures or numbers. These examples have r = K = p = 1, c = 0.1 and d = 0.5."),
                Heading("Stability, with b = 10"),
                Regimes(),
                Plots(MaturationPlots.Window(Example), MaturationPlots.Growth(MaturationResults.GrowthRates(Example))),
                Heading("Theorem 1, with b = 0.3 and tau = 1"),
                Table(
                    ["theta", "kappa", "delta0", "delta1", "delta2"],
                    Sixes(
                        extinction.Theta, extinction.Kappa, extinction.AdultRate, extinction.PreyRate, extinction.JuvenileRate)),
                Plots(extinction.Envelopes.Select(envelope => MaturationPlots.Under(envelope, declining, falling))),
                Heading("Theorems 2a and 2b, with b = 1 and tau = 1"),
                new Block.Paragraph(
                    "The paper leaves h12, k and mu free. These values give the widest attraction domain that we found."),
                Table(
                    ["h12", "k", "mu", "epsilon", "Radius", "Radius with each at half its bound"],
                    Sixes(
                        estimate.H12, estimate.Functional.Fading, estimate.Mu, estimate.Epsilon, estimate.Radius,
                        new CoexistenceEstimate(system, 0.5, 0.5, 0.5).Radius)),
                Plots(estimate.Envelopes(coexisting).Select(envelope => MaturationPlots.Under(envelope, coexisting, settling))),
            ],
            [StabilityReturns(), RootEndsEarlier()]);
    }

    private static MaturationSystem WithBirths(double b) => new(r: 1, k: 1, p: 1, b, c: 0.1, d: 0.5, tau: 1);

    private static string[] Sixes(params double[] values) => Array.ConvertAll(values, Six);

    private static Block.Table Regimes()
    {
        double[] delays = [0.05, 1, 15, 22, 35];
        static string Word(double real) => $"{(real < 0 ? "stable" : "unstable")} ({Six(real)})";
        static string Growth(MaturationSystem system, int equilibrium) => equilibrium < system.Equilibria.Length
            ? Word(system.Linearise(system.Equilibria[equilibrium]).Roots()[0].Real)
            : "absent";
        return Table(
            ["tau", "R", "(0, 0, 0), and its rightmost root's real part", "(K, 0, 0)", "(x0, y0, z0)"],
            delays.Select(Example.WithDelay).Select(system => new[]
            {
                Figures.Exact(system.Tau), Six(system.Reproduction), Growth(system, 0), Growth(system, 1), Growth(system, 2),
            }));
    }

    private static Correction StabilityReturns()
    {
        var (from, to) = Example.UnstableWindows().Single();
        static Series Departure(double tau)
        {
            var (system, rest) = (Example.WithDelay(tau), Example.WithDelay(tau).Coexistence);
            var solution = Integrated(system.ToProblem(rest with { Y = 1.05 * rest.Y }, Problem.Grid(0, 1200, 4 * Intervals)));
            return Curve($"tau = {Figures.Exact(tau)}", solution, state => state[1] / rest.Y - 1);
        }

        return new(
            15,
            "Instability beyond the critical delay",
            "For R > 3, the equilibrium (x0, y0, z0) is unstable if tau > tau0.",
            "That holds R fixed. With the model's own constants fixed, R falls as tau grows, and stability returns.",
            [
                Table(
                    ["With b = 10", "Stability is lost at", "and regained at"],
                    ["as printed", Figures.Brief(from, 11), "no delay"],
                    ["corrected", Figures.Brief(from, 11), Figures.Brief(to, 12)]),
                Plots(OverTime("Two delays above the first critical one", new("y/y0 - 1"), Departure(15), Departure(22))),
            ]);
    }

    private static Correction RootEndsEarlier()
    {
        double[] rates = [0.2, 0.5, 1, 2, 5], reproductions = [1.1, 1.5, 2, 2.5, 2.9];
        List<MaturationSystem> systems =
        [
            .. from r in rates
               from d in rates
               from reproduction in reproductions
               select new MaturationSystem(r, k: 1, p: 1, b: reproduction * d * Math.Exp(0.1), c: 0.1, d, tau: 1),
        ];
        string[] Row(string form, Func<MaturationSystem, double> bound)
        {
            var real = systems.FindAll(system => bound(system) > 0);
            var definite = real.Count(system => new CoexistenceMatrices(system, 0.9 * bound(system)).ArePositiveDefinite);
            return [form, $"{systems.Count - real.Count}", $"{real.Count - definite}", $"{definite}"];
        }

        return new(
            16,
            "The bound on h12",
            "0 < h12 p x0 < sqrt(d^2 n (2m - n) + m^4 - m^2), where m = r x0/K and n = p y0.",
            "The root ends before the last term: 0 < h12 p x0 < sqrt(d^2 n (2m - n) + m^4) - m^2.",
            [
                new Block.Paragraph(
                    $"For {systems.Count} systems, with r and d from 0.2 to 5, R from 1.1 to 2.9, and h12 at 0.9 of its bound:"),
                Table(
                    ["Bound", "Not a positive number", "H or C not positive definite", "Both positive definite"],
                    Row("as printed", CoexistenceMatrices.H12BoundAsPrinted),
                    Row("corrected", CoexistenceMatrices.H12Bound)),
            ]);
    }
}

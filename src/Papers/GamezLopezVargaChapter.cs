using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;
using PopVerify.Verification;
using static PopVerify.Papers.Computed;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Papers;

/// <summary>Gamez, Lopez and Varga's example with its two figures, and Corrections 12 to 14.</summary>
internal static class GamezLopezVargaChapter
{
    private const double Gain = 0.5, End = 15;

    private static readonly Competitors Example = Competitors.Example;
    private static readonly double[] Start = [1.4, 3.9];
    private static readonly LevelObserver[] Observers =
        [.. Enumerable.Range(1, 4).Select(level => new LevelObserver(Example, level, Observation.Total, Gain, Gain))];

    public static Chapter Write()
    {
        var solution = Integrated(Example.System.ToProblem(Start, Until(End)));
        var estimates = Estimates(Start, Start);
        var margins = string.Join(", ", Example.Margins.Select(margin => Figures.Brief(margin)));
        Chart Figure(int i) => OverTime(
            $"Figure {i + 1}: the observers of species {i + 1}, from (1.4, 3.9)",
            new($"x{i + 1}"),
            [.. Curves(estimates, i), Curve("solution", solution, state => state[i], SeriesStyle.Guide)]);
        return new(
            "gamez-lopez-varga",
            "Gámez, López and Varga",
            "observers for two competitors",
            [
                new Block.Code("x1' = x1(1 - 0.9x1 - 0.5x2)    x2' = x2(1 - 0.5x1 - 0.7x2)    h = x1 + x2    k1 = k2 = 0.5"),
                new Block.Paragraph(
                    $"The three sides of (C1) are {margins}, all positive. "
                    + "The rank condition fails at level 1, "
                    + "and the observer converges all the same: it is sufficient, not needed."),
                LevelTable(),
                Plots(Figure(0), Figure(1), Convergence()),
            ],
            [SecondLine(), Ordering(estimates), FrozenEquilibria(solution)]);
    }

    private static Block.Table LevelTable() => Table(
        ["Level", "Equilibrium", "Rank", "Routh-Hurwitz", "Eigenvalues of A - KC"],
        [
            .. Observers.Select(observer => new[]
            {
                $"{observer.Level}",
                Point(observer.Equilibrium),
                $"{observer.Rank}",
                observer.SatisfiesRouthHurwitz ? "stable" : "unstable",
                string.Join(", ", observer.Eigenvalues.Select(Six)),
            }),
            ["limit", Point(Example.Equilibrium), "", "", ""],
        ]);

    private static Chart Convergence() => OverTime(
        "Each observer finds its level's equilibrium from (1.4, 3.9)",
        new("error of the estimate", Logarithmic: true),
        Observers.Select(observer => Curve(
            $"level {observer.Level}: rate {Figures.Fixed(observer.Rate)}",
            observer.Run(observer.Equilibrium, Start, Until(End)).Estimate,
            z => double.Hypot(z[0] - observer.Equilibrium[0], z[1] - observer.Equilibrium[1]))));

    private static Correction SecondLine()
    {
        static string[] Row(string form, Problem problem)
        {
            var state = Integrated(problem).Rows[^1];
            return [form, Point(state[..2]), Point(state[2..])];
        }

        return new(
            12,
            "A subscript in (3.5)",
            "The second line has f_1. Then an observer that starts on the true state leaves it.",
            "It needs f_2, as in (3.7), (3.9) and (3.11).",
            [
                Table(
                    ["Level 2 at t = 15, from equal starts", "State", "Estimate"],
                    Row("as printed", Observers[1].AsPrinted(Start, Start, [0, End])),
                    Row("corrected", Observers[1].ToProblem(Start, Start, [0, End]))),
            ]);
    }

    private static Correction Ordering(Trajectory[] together)
    {
        double[] plant = [0.1, 0.1], estimate = [1, 2];
        var apart = Estimates(plant, estimate);
        static string[] Row(string starts, Trajectory[] levels)
        {
            var breaches = levels[0].Times
                .Select((_, k) => Math.Max(0, OddEvenOrder.Breach(levels.Select(level => level.Rows[k]))))
                .ToList();
            return [starts, Residual(breaches.Max()), Residual(breaches[^1])];
        }

        return new(
            13,
            "The order of the observers in Proposition 3.1",
            "U2 <= U4 <= ... <= U3 <= U1, at all times.",
            "That holds when state and estimate start together. Started apart, the levels can cross and go negative; "
            + "they regain their order in the long run, provided that they converge.",
            [
                Table(
                    ["Starts", "Largest breach of the order", "Breach at t = 15"],
                    Row("both at (1.4, 3.9)", together),
                    Row("state at (0.1, 0.1), estimate at (1, 2)", apart)),
                Plots(OverTime("Started apart: the estimates of species 1", new("x1"), Curves(apart, 0))),
            ]);
    }

    private static Correction FrozenEquilibria(Trajectory solution)
    {
        var stripe = new Stripe(Example, Start, level: 4);
        var brackets = TrajectoryBrackets.Of(KolmogorovSystem.Of(Example.System.ToProblem(Start, solution.Times)), pairs: 2);
        var (lower, upper) = (Tabulate(End, stripe.Lower), Tabulate(End, stripe.Upper));
        string Breach(Trajectory above, Trajectory below) =>
            Residual(
                solution.Rows.Select((state, k) => OddEvenOrder.Breach([above.Rows[k], below.Rows[k]], state)).Append(0).Max());
        return new(
            14,
            "When (3.14) brackets the solution",
            "With the other species frozen at an equilibrium, u4 <= u <= u3 for all t >= 0.",
            $"That holds eventually: from (1.4, 3.9), after t = {Figures.Fixed(stripe.EntryTime(End) ?? double.NaN, 1)}. "
            + "With the other species frozen at a trajectory, as Gámez and López do, it holds throughout.",
            [
                Table(
                    ["Frozen at", "Farthest that u lies outside levels 3 and 4"],
                    ["equilibria", Breach(upper, lower)],
                    ["trajectories", Breach(brackets.Upper, brackets.Lower)]),
                Plots(OverTime(
                    "Species 1 and its lower bounds",
                    new("x1"),
                    Curve("level 4, frozen equilibria", lower, state => state[0]),
                    Curve("level 4, frozen trajectories", brackets.Lower, state => state[0]),
                    Curve("solution", solution, state => state[0], SeriesStyle.Guide))),
            ]);
    }

    private static Trajectory[] Estimates(double[] plantStart, double[] observerStart) =>
        [.. Observers.Select(observer => observer.Run(plantStart, observerStart, Until(End)).Estimate)];

    private static IEnumerable<Series> Curves(Trajectory[] estimates, int species) =>
        estimates.Select((estimate, k) => Curve($"U{k + 1}", estimate, state => state[species]));
}

using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;
using PopVerify.Verification;
using static PopVerify.Papers.Computed;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Papers;

/// <summary>Hongler and Filliger's three figures, their construction from a potential, and Corrections 1 to 5.</summary>
internal static class HonglerFilligerChapter
{
    // The values of H from which Figure 3's two orbits start, inside the cycle and outside it.
    private static readonly double[] CycleStarts = [1.01, 1.33];

    public static Chapter Write() => new(
        "hongler-filliger",
        "Hongler and Filliger",
        "an exactly soluble predator-prey model",
        [.. Solutions(), .. Construction()],
        [Bracket(), Rectangle(), RemovableSingularity(), Dissipation(), TimeScale()]);

    private static IEnumerable<Block> Solutions()
    {
        double[] amplitudes = [0.99, 0.5, 0.1], portrait = [0.1, 0.2, 0.4, 0.6, 0.8, 0.9], sections = [0.5, 0.3, 0.2];
        var (prey, settling) = (Problem.Grid(0, 1, Intervals), Problem.Grid(0, 25, 4 * Intervals));
        IEnumerable<double> Section(double u) => prey.Select(v => HonglerFilligerOrbit.HamiltonianAt(u, v));
        Chart Course(int variable, string name) => OverTime(
            $"Figure 1: {name}, with phi = 0",
            new(name[^1..]),
            amplitudes.Select(a => Curve($"A = {Figures.Exact(a)}", Path(WithAmplitude(a), 20), state => state[variable])));

        yield return new Block.Code(
            "u' = u(1-u)(2v-1)    v' = (1-2u)(2w + sqrt w)    w = v(1-v)\n"
            + "H = 1/(2u(1-u)(1 + 2 sqrt w)) = 1 + A^2    period = 2 pi sqrt H");
        yield return Plots(
            Course(0, "the predators u"),
            Course(1, "the prey v"),
            InPlane("Figure 2, left: sections of the surface H(u, v)", "v", "H", sections.Select(u =>
                Series.Of($"u = {Figures.Exact(u)}", SeriesStyle.Line, prey, Section(u)))),
            InPlane("Figure 2, right: the orbits, run through clockwise", "u", "v", portrait.Select(a =>
                Orbit($"A = {Figures.Exact(a)}", Path(WithAmplitude(a), WithAmplitude(a).Period)))),
            InPlane(
                "Figure 3: two orbits approach the limit cycle",
                "u",
                "v",
                [
                    .. CycleStarts.Select(h => Orbit(
                        $"from H = {Figures.Exact(h)}",
                        Integrated(DissipativeCycle.Example.From(DissipativeCycle.PointAt(h), settling)))),
                    Orbit("H = E = 1.16", Path(WithAmplitude(0.4), WithAmplitude(0.4).Period), style: SeriesStyle.Guide),
                ]));
    }

    private static IEnumerable<Block> Construction()
    {
        (string Name, PotentialConstruction Construction)[] potentials =
        [
            ("ln(1 + x^2)/2", PotentialConstruction.Logarithmic),
            ("ln cosh x", PotentialConstruction.LogCosh),
            ("sqrt(1 + x^2)", PotentialConstruction.Hyperbolic),
        ];
        var (orbit, game) = (new HonglerFilligerOrbit(0.3, 0.4), new GameOrbit(0.3, 0.4));
        yield return Heading("Models from a potential");
        yield return new Block.Paragraph(
            "Any potential V with a bounded, invertible V' gives a conservative model in the unit square. The first below is the "
            + "model above, and the second is the asymmetric game, whose solution is in Jacobi's elliptic functions.");
        yield return Plots(InPlane("The orbit through (0.3, 0.4)", "u", "v", potentials.Select(potential =>
            Orbit($"V = {potential.Name}", Integrated(potential.Construction.Populations(0.3, 0.4, Until(9)))))));
        yield return Table(
            ["From (0.3, 0.4)", "Period", "At t = 10, closed form", "At t = 10, reference integrator"],
            [
                "hongler-filliger",
                Six(orbit.Period),
                Point(Path(orbit, 10).Rows[^1]),
                Point(Integrated(HonglerFilliger.Model.At([0, 10])).Rows[^1]),
            ],
            [
                "asymmetric-game",
                Six(game.Period),
                Point(game.At(10)),
                Point(Integrated(AsymmetricGame.Model.At([0, 10])).Rows[^1]),
            ]);
    }

    private static Correction Bracket()
    {
        const double Amplitude = 0.5, Time = 1;
        var state = HonglerFilligerAsPrinted.Solution(Amplitude, 0, Time);
        var slope =
            MathNet.Numerics.Differentiate.FirstDerivative(t => HonglerFilligerAsPrinted.Solution(Amplitude, 0, t)[1], Time);
        string[] Row(string place, double[] at, double needed) =>
        [
            place, Figures.Fixed(needed, 4), Figures.Fixed(HonglerFilligerAsPrinted.PreyDerivative(at[0], at[1]), 4),
            Figures.Fixed(HonglerFilliger.Model.Field.Equations[1].Evaluate(0, at, []), 4),
        ];
        return new(
            1,
            "A bracket in (6)",
            "v' = w(1 - 2u(2 + 1/sqrt w)), which (7)-(8) do not solve.",
            "v' = w(1 - 2u)(2 + 1/sqrt w), as (18) gives it.",
            [
                Table(
                    ["v' at", "Needed", "As printed", "Corrected"],
                    Row("the rest point", [0.5, 0.5], 0),
                    Row("t = 1 on (7)-(8) with A = 0.5", state, slope)),
            ]);
    }

    private static Correction Rectangle()
    {
        double[][] starts = [[0.3, 0.4], [0.2, 0.05]];
        var side = 1 / (2 * Math.Sqrt(2));
        return new(
            2,
            "The starts for which the closed form holds",
            "Every start in the rectangle Omega has an amplitude A below 1.",
            "A < 1 means H < 2, an oval that leaves out the rectangle's corners.",
            [
                Table(["Start", "In Omega", "A^2 = H - 1", "Has a closed form"], starts.Select(start => new[]
                {
                    $"({string.Join(", ", start.Select(Figures.Exact))})",
                    YesOrNo(HonglerFilligerAsPrinted.IsInOmega(start[0], start[1])),
                    Figures.Fixed(HonglerFilligerOrbit.HamiltonianAt(start[0], start[1]) - 1, 3),
                    YesOrNo(HonglerFilligerOrbit.Objection(start[0], start[1]) is null),
                })),
                Plots(InPlane(
                    "The rectangle and the oval",
                    "u",
                    "v",
                    Series.Of(
                        "Omega",
                        SeriesStyle.Guide,
                        [0.5 - side, 0.5 + side, 0.5 + side, 0.5 - side, 0.5 - side],
                        [0, 0, 1, 1, 0]),
                    Orbit("A = 1", Tabulate(Math.Tau * Math.Sqrt(2), t => HonglerFilligerAsPrinted.Solution(1, 0, t))),
                    Series.Of("(0.2, 0.05)", SeriesStyle.Points, [0.2], [0.05]))),
            ]);
    }

    private static Correction RemovableSingularity()
    {
        double[] offsets = [1e-1, 1e-4, 1e-7, 1e-8, 0];
        static string Shown(double value) => double.IsFinite(value) ? Six(value) : "0/0";
        return new(
            3,
            "(9) and (22) on the line v = 1/2",
            "H and the integrating factor m are right, but are 0/0 on a line that every orbit crosses, "
            + "and lose their digits near it.",
            "The equal forms H = 1/(2u(1-u)(1 + 2 sqrt w)) and m = 2 (u(1-u))^2 sqrt w (1 + 2 sqrt w)^2 are stable.",
            [
                Table(["v - 1/2, at u = 0.4", "H by (9)", "H, stable", "m by (22)", "m, stable"], offsets.Select(offset => new[]
                {
                    Figures.Brief(offset),
                    Shown(HonglerFilligerAsPrinted.Hamiltonian(0.4, 0.5 + offset)),
                    Shown(HonglerFilligerOrbit.HamiltonianAt(0.4, 0.5 + offset)),
                    Shown(HonglerFilligerAsPrinted.IntegratingFactor(0.4, 0.5 + offset)),
                    Shown(HonglerFilligerOrbit.IntegratingFactor(0.4, 0.5 + offset)),
                })),
            ]);
    }

    private static Correction Dissipation()
    {
        // From outside, the printed system leaves the unit square, so it is followed for a short time only.
        const double Short = 0.03, Long = 40;
        var cycle = DissipativeCycle.Example;
        string After(Problem problem) => Six(DissipativeCycle.Hamiltonian(Integrated(problem).Rows[^1]));
        return new(
            4,
            "The sign of the dissipation in (26)",
            "u' = H_v + (H - E) H_u. Then H' = +(H - E) H_u^2, and the cycle repels.",
            "With u' = H_v - (H - E) H_u it attracts, as in Figure 3. Here E = 1.16.",
            [
                Table(["H at 0", "At 0.03, printed", "At 0.03, corrected", "At 40, corrected"], CycleStarts.Select(h => new[]
                {
                    Six(h),
                    After(cycle.AsPrintedFrom(DissipativeCycle.PointAt(h), [0, Short])),
                    After(cycle.From(DissipativeCycle.PointAt(h), [0, Short])),
                    After(cycle.From(DissipativeCycle.PointAt(h), [0, Long])),
                })),
            ]);
    }

    private static Correction TimeScale()
    {
        var game = new GameOrbit(0.3, 0.4);
        var shifted = Integrated(PotentialConstruction.LogCosh.Populations(0.3, 0.4, [0, 5]));
        return new(
            5,
            "A factor 2 between (28)-(30) and (31)-(32)",
            "The shift (30) turns (28)-(29) into the game (31)-(32).",
            "It gives twice the game's right-hand side: the same orbits, run through twice as fast.",
            [
                Table(
                    ["From (0.3, 0.4)", "(u, v)"],
                    ["(28)-(30) at t = 5", Point(shifted.Rows[^1])],
                    ["(31)-(32) at t = 5", Point(game.At(5))],
                    ["(31)-(32) at t = 10", Point(game.At(10))]),
            ]);
    }

    private static HonglerFilligerOrbit WithAmplitude(double amplitude) =>
        new(0.5, 0.5 - amplitude / (1 + amplitude * amplitude));

    private static Trajectory Path(HonglerFilligerOrbit orbit, double end) => Tabulate(end, t => [orbit.At(t).U, orbit.At(t).V]);
}

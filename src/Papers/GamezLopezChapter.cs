using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;
using PopVerify.Verification;
using static PopVerify.Papers.Computed;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Papers;

/// <summary>Gamez and Lopez's two examples, their schemes on a seasonal system, and Corrections 10 and 11.</summary>
internal static class GamezLopezChapter
{
    private const int LevelsShown = 4;

    // The paper does not say where its figures start.
    private static readonly double[] FigureStart = [0.2, 0.2, 0.1];

    public static Chapter Write() => new(
        "gamez-lopez",
        "Gámez and López (2002)",
        "odd and even iterates bracket the attractor",
        [
            .. Seasonal(),
            .. Example(1, GamezLopezExamples.First, PrintedLevel.FirstExample),
            .. Example(2, GamezLopezExamples.Second, PrintedLevel.SecondExample),
        ],
        [WhichScheme(), Tables()]);

    private static IEnumerable<Block> Seasonal()
    {
        var system = KolmogorovSystem.Of(SeasonalPredatorPrey.Model.At(Until(8)));
        var scheme = SpeciesScheme.Of(system);
        var (levels, limits) = (scheme.Levels().Take(LevelsShown).ToList(), scheme.Limits());
        var (brackets, solution) = (TrajectoryBrackets.Of(system, LevelsShown / 2), Integrated(system.Problem));
        static string[] Row(string label, ImmutableArray<PeriodicFunction> level) =>
            [label, .. level.Select(bound => Six(bound.At(0)))];
        static Trajectory Year(ImmutableArray<PeriodicFunction> level) =>
            Tabulate(1, t => [.. level.Select(bound => bound.At(t))]);
        static Chart Enclosed(string title, int i, IEnumerable<Trajectory> bounds, string label, Trajectory inner) => OverTime(
            title,
            new(SeasonalPredatorPrey.Model.Variables[i].Name),
            [
                .. bounds.Select((level, k) => Curve($"level {k + 1}", level, state => state[i])),
                Curve(label, inner, state => state[i], SeriesStyle.Guide),
            ]);

        yield return Heading("The species-by-species scheme, (4)-(8)");
        yield return new Block.Paragraph("The paper has no periodic example, so this one is ours. It satisfies P1 to P3.");
        yield return new Block.Code("x' = x(1.5 + 0.5 sin 2 pi t - x - 0.4y)    y' = y(-0.3 + 0.2 cos 2 pi t + 0.8x - y)");
        yield return Table(
            ["Level", "U(0)", "V(0)"],
            [
                .. levels.Select((level, k) => Row($"{k + 1}", level)),
                Row("odd limit", limits.Upper),
                Row("even limit", limits.Lower),
            ]);
        yield return Plots(
            Enclosed("The prey's periodic levels, (4)", 0, levels.Select(Year), "limit", Year(limits.Upper)),
            Enclosed("The predator's periodic levels, (5)", 1, levels.Select(Year), "limit", Year(limits.Upper)),
            Enclosed("The prey between its brackets, (8)", 0, brackets.Levels, "solution", solution),
            Enclosed("The predator between its brackets, (8)", 1, brackets.Levels, "solution", solution));
    }

    private static IEnumerable<Block> Example(int number, LotkaVolterraSystem system, ImmutableArray<PrintedLevel> printed)
    {
        var scheme = BlockScheme.Of(system);
        var levels = scheme.Levels().Take(printed[^1].Level).ToList();
        var solution = Integrated(system.ToProblem(FigureStart, Until(30)));
        string[] Row(PrintedLevel row)
        {
            var ours = levels[row.Level - 1];
            var differing = system.Names.Where((_, i) => !row.Agrees(i, ours[i])).DefaultIfEmpty("none");
            return
            [
                $"{row.Level}",
                .. ours.SelectMany((value, i) => new[] { row.Values[i], Six(value) }),
                string.Join(", ", differing),
            ];
        }

        var alpha = $", and alpha = {Figures.Exact(-scheme.SignedAlpha)} is below its bound {Figures.Brief(scheme.AlphaBound)}";
        yield return Heading($"Example {number}, by the annex's block scheme");
        yield return new Block.Paragraph(
            $"gamma = {Figures.Exact(scheme.Gamma)} is above its bound {Figures.Brief(scheme.GammaBound, 7)}"
            + (scheme.SignedAlpha < 0 ? alpha : "")
            + $". Each level multiplies the error by {Six(scheme.ErrorFactor)}.");
        yield return Table(
            [
                "Level",
                .. system.Names.SelectMany(name => new[] { $"{name}, printed", $"{name}, ours" }),
                "Differ by over a last digit",
            ],
            [.. printed.Select(Row), ["limit", .. scheme.Equilibrium().SelectMany(value => new[] { "", Six(value) }), ""]]);
        yield return Plots(
            OverTime(
                $"Figure {number}: a solution, from (0.2, 0.2, 0.1)",
                new("population"),
                system.Names.Select((name, i) => Curve(name, solution, state => state[i]))),
            InPlane("The levels close in on the equilibrium", "level", "population", system.Names.Select((name, i) =>
                Series.Of(name, SeriesStyle.Measurements, levels.Select((_, k) => k + 1.0), levels.Select(level => level[i])))));
    }

    private static Correction WhichScheme()
    {
        var example = GamezLopezExamples.First;
        var bySpecies = SpeciesScheme.LevelsRegardless(KolmogorovSystem.Of(example.ToProblem(FigureStart, [0])), new([0, 1], [2]))
            .Select(level => level.Select(bound => bound.Mean).ToImmutableArray());
        static string[] Row(string scheme, IEnumerable<ImmutableArray<double>> all)
        {
            var levels = all.Take(LevelsShown).ToList();
            return
            [
                scheme,
                .. levels.Select(level => Six(level[0])),
                YesOrNo(OddEvenOrder.Breach(levels.Select(level => level.ToArray())) <= 0),
            ];
        }

        return new(
            10,
            "Which scheme the examples illustrate",
            "The examples follow the scheme (4)-(5), which assumes P1.",
            "In both, the prey help each other (b12 and b21 are negative), so P1 fails. "
            + "They illustrate the annex's block scheme.",
            [
                Table(
                    ["x1 in Example 1", "Level 1", "Level 2", "Level 3", "Level 4", "Even levels below odd ones"],
                    Row("species by species", bySpecies),
                    Row("block scheme", BlockScheme.Of(example).Levels())),
            ]);
    }

    private static Correction Tables()
    {
        var (first, second) = (BlockScheme.Of(GamezLopezExamples.First), BlockScheme.Of(GamezLopezExamples.Second));
        var (printed, last) = (PrintedLevel.FirstExample, first.Levels().Skip(48).Take(2).ToList());
        return new(
            11,
            "The examples' tables",
            "The tables follow from the stated parameters.",
            "Example 1's does not, and its last bracket misses the equilibrium. "
            + "Example 2's does, but for one digit of y at level 1.",
            [
                Table(
                    ["Value", "Printed", "Ours"],
                    ["Example 1: y at level 1", printed[0].Values[2], Six(first.Levels().First()[2])],
                    [
                        "Example 1: x1 at levels 50 and 49",
                        $"{printed[^1].Values[0]} to {printed[^2].Values[0]}",
                        $"{Six(last[1][0])} to {Six(last[0][0])}",
                    ],
                    ["Example 1: x1 at the equilibrium", "", Six(first.Equilibrium()[0])],
                    ["Example 2: y at level 1", PrintedLevel.SecondExample[0].Values[2], Six(second.Levels().First()[2])]),
            ]);
    }
}

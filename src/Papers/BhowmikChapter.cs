using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;
using PopVerify.Solvers;
using PopVerify.Verification;
using static PopVerify.Papers.Computed;
using static PopVerify.Reports.Exhibit;

namespace PopVerify.Papers;

/// <summary>Bhowmik's three figures, the orders that the paper leaves open, and Corrections 6 to 9.</summary>
internal static class BhowmikChapter
{
    private const double FigureStep = 1e-4;

    // All constants 1, from (1, 2, 1): the settings of Figure 1.
    private static readonly Problem Chain = FoodChain.Model.At(Until(20));

    public static Chapter Write() => new(
        "bhowmik",
        "Bhowmik (2009)",
        "nonstandard schemes for a food chain",
        [
            new Block.Code("x' = x(A - By)    y' = y(-C + Dx - Ez)    z' = z(-F + Gy)"),
            new Block.Paragraph("The figures have all constants 1 and a step of 0.0001, with the prey's update of Correction 6."),
            Plots([.. Figure(1, [1, 2, 1]), .. Figure(2, [1, 0.1, 0.1]), .. Figure(3, [1, 1, 1])]),
            .. Orders(),
        ],
        [PreyUpdate(), Periodicity(), Drift(), SineDenominator()]);

    private static FoodChainLaws Laws(Problem problem) => FoodChainLaws.Of(LotkaVolterraSystem.Of(KolmogorovSystem.Of(problem)));

    private static Correction Periodicity()
    {
        double[] deathRates = [1, 1.1, 0.9];
        var runs = deathRates.Select(f => Chain.With("F", f).WithTimes(Problem.Grid(0, 60, 4 * Intervals)))
            .Select(problem => (Label: $"F = {Figures.Exact(problem["F"])}", Laws: Laws(problem), Path: Integrated(problem)))
            .ToList();
        return new(
            7,
            "When the orbits are periodic",
            "Every positive solution of (2) is periodic.",
            "G ln x + B ln z changes at the constant rate AG - BF, so orbits close only when AG = BF, as in the paper's figures.",
            [
                Table(["Other constants 1", "AG - BF", "ln(xz) at t = 60", "Outcome"], runs.Select(run => new[]
                {
                    run.Label,
                    Figures.Fixed(run.Laws.Imbalance),
                    Six(run.Laws.LogBalance(run.Path.Rows[^1])),
                    run.Laws.Fate switch
                    {
                        FoodChainFate.Periodic => "periodic",
                        FoodChainFate.TopPredatorDiesOut => "z dies out",
                        _ => "x and z grow without bound",
                    },
                })),
                Plots(
                    OverTime(
                        "The top predator",
                        new("z", Logarithmic: true),
                        runs.Select(run => Curve(run.Label, run.Path, state => state[2])))),
            ]);
    }

    private static Chart[] Figure(int scheme, double[] start)
    {
        var path = Run($"bhowmik-{scheme}", Chain.WithInitial(start), FigureStep);
        var title = $"Figure {scheme}: scheme {scheme} from ({string.Join(", ", start.Select(Figures.Exact))})";
        return
        [
            OverTime(
                title,
                new("population"),
                Chain.Model.Variables.Select((variable, i) => Curve(variable.Name, path, state => state[i]))),
            InPlane($"{title}, against y", "y", "x and z", Orbit("x", path, x: 1, y: 0), Orbit("z", path, x: 1, y: 2)),
        ];
    }

    private static IEnumerable<Block> Orders()
    {
        string[] names = ["bhowmik-1", "bhowmik-2", "bhowmik-3", "positive-euler", "positive-midpoint", "kahan"];
        var problem = Chain.WithTimes(Problem.Grid(0, 10, 10));
        var truth = Integrated(problem);
        double Error(string name, double step) =>
            Run(name, problem, step).Rows.Zip(truth.Rows)
                .Max(rows => rows.First.Zip(rows.Second, (a, b) => Math.Abs(a - b)).Max());

        yield return Heading("The paper's open problems");
        yield return new Block.Paragraph(
            "The paper asks for the schemes' order, and for a scheme for any number of species. The two positive schemes below "
            + "take any Lotka-Volterra system, as does Kahan's method, which the paper cites. "
            + "Errors are the largest up to t = 10, at two steps.");
        yield return Table(["Scheme", "Error at 0.001", "Error at 0.0005", "Order", "Claims positivity"], names.Select(name =>
        {
            var (coarse, fine) = (Error(name, 1e-3), Error(name, 5e-4));
            var order = Figures.Fixed(Math.Log2(coarse / fine));
            return new[] { name, Figures.Brief(coarse), Figures.Brief(fine), order, YesOrNo(Find(name).Claims.Positive) };
        }));
    }

    private static Correction PreyUpdate()
    {
        var problem = Chain.WithTimes([0, 10]);
        double[] steps = [1e-2, 1e-3, FigureStep];
        string Prey(Trajectory path) => Figures.Brief(path.Rows[^1][0], 4);
        return new(
            6,
            "The prey's update",
            "X = x(1 + Af)/(1 + 2f(A + By)), in all three schemes. It does not converge to the solution.",
            "The paper's own difference equation gives X = x(1 + 2Af)/(1 + f(A + By)).",
            [
                Table(["Step", "x(10), as printed", "x(10), corrected", "x(10), true"], steps.Select(step => new[]
                {
                    Figures.Brief(step),
                    Prey(Run("bhowmik-1-printed", problem, step)),
                    Prey(Run("bhowmik-1", problem, step)),
                    Prey(Integrated(problem)),
                })),
            ]);
    }

    private static Correction Drift()
    {
        var (problem, laws) = (Chain.WithTimes(Until(2000)), Laws(Chain));
        string[] names = ["bhowmik-1", "bhowmik-2", "bhowmik-3"];
        var runs = names.Select(name => (Label: name, Path: Run(name, problem, 0.01))).ToList();
        var alone = Run("bhowmik-3", problem.With("z", 0), 0.01);
        return new(
            8,
            "Whether the schemes close their orbits",
            "The schemes give closed orbits.",
            "They drift, too slowly to see in the figures. At a step of 0.01, schemes 1 and 2 spiral inward and scheme 3 loses "
            + "its top predator. Only scheme 3 with z = 0, which is Mickens's, shows no drift.",
            [
                Table(
                    ["Constant on true orbits", "x - ln x + y - ln y + z", "ln(xz)"],
                    [
                        [
                            "the start, (1, 2, 1)",
                            Figures.Fixed(laws.Energy(problem.Initial), 3),
                            Figures.Fixed(laws.LogBalance(problem.Initial), 3),
                        ],
                        .. runs.Select(run => new[]
                        {
                            $"{run.Label} at t = 2000",
                            Figures.Fixed(laws.Energy(run.Path.Rows[^1]), 3),
                            Figures.Fixed(laws.LogBalance(run.Path.Rows[^1]), 3),
                        }),
                        ["the start (1, 2, 0)", Figures.Fixed(laws.Energy(alone.Rows[0]), 3), ""],
                        ["bhowmik-3 from there, at t = 2000", Figures.Fixed(laws.Energy(alone.Rows[^1]), 3), ""],
                    ]),
                Plots(
                    OverTime(
                        "The first invariant",
                        new("x - ln x + y - ln y + z"),
                        [
                            .. runs.Select(run => Curve(run.Label, run.Path, laws.Energy)),
                            Curve("bhowmik-3 with z = 0", alone, laws.Energy),
                        ]),
                    OverTime(
                        "The second invariant", new("ln(xz)"), runs.Select(run => Curve(run.Label, run.Path, laws.LogBalance)))),
            ]);
    }

    private static Correction SineDenominator()
    {
        const double Step = 3.6;
        (string Function, string Suffix)[] denominators =
            [("sin h", "-sin"), ("h", ""), ("sinh h", "-sinh"), ("tanh h", "-tanh"), ("1 - exp(-h)", "-exp")];
        return new(
            9,
            "The denominator sin h",
            "The step h may be replaced by sin h, and the schemes stay positive.",
            "sin h is negative between pi and 2 pi, and positivity goes with it. "
            + "The other functions below are safe at every step.",
            [
                Table(["f", "Scheme 1 after one step of 3.6 from (1, 2, 1)", "Positive"], denominators.Select(f =>
                {
                    var state = Run($"bhowmik-1{f.Suffix}", Chain.WithTimes([0, Step]), Step).Rows[^1];
                    return new[] { f.Function, Point(state), YesOrNo(state.Min() > 0) };
                })),
            ]);
    }

    private static ISolver Find(string name) => SolverCatalogue.Find(name)!;

    private static Trajectory Run(string name, Problem problem, double step) =>
        new(problem.Times, Find(name).Solve(new(problem, StepControl.Fixed(step))));
}

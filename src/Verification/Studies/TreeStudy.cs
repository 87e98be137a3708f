using MathNet.Numerics.Statistics;
using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Measures by how much a Runge-Kutta solver misses each order condition, on the rooted trees' equations.</summary>
/// <param name="solver">A solver that claims an order.</param>
/// <param name="timed">Whether t stands in the equations, which brings in the stage times.</param>
/// <param name="span">The end of the run, which starts from zero.</param>
internal sealed class TreeStudy(Subject solver, bool timed, double span)
{
    // So loose that an adaptive solver's steps grow as fast as it lets them. A condition's residual scales with a power of
    // the step.
    private const double Loose = 1e-2;

    // A method with large coefficients has more round-off. To measure it, the run is repeated over spans that differ too little
    // to change the steps. Eight runs may understate the standard deviation threefold, so twenty measured deviations are allowed,
    // which are at least six true ones.
    private const int Repeats = 8;
    private const double Perturbation = 1e-7, Deviations = 20;

    // A difference Jacobian is good to about 1e-8, the square root of the precision, and a condition may magnify that.
    private const double DifferenceJacobian = 1e-6;

    // Calibrated: the tightest tolerance at which iterations still converge above round-off, and how many tolerances they may
    // leave over a run. An iteration ends exactly on these equations after a few rounds; ARKODE's leave under a thousandth.
    private const double Tight = 1e-11, IterationTolerances = 4;

    // A pass at the tight tolerance clears the coefficients only if the miss that was seen before would have been this many times
    // over the allowance there.
    private const double Visibility = 10;

    // An estimate is at most this many orders below its method, as in the Radau method of order 5.
    private const int MostHiddenOrders = 3;

    // An iteration that sees only linear equations may stop after one round, which solves those alone exactly. So a miss on a
    // power of y1 counts against the solver only if y1^2, the tree of this many nodes, was not hidden from it.
    private const int SmallestNonlinearTree = 3;

    // An equation multiplied by this power of two lies far below any absolute tolerance, and loses no digit.
    private static readonly double Hidden = Math.ScaleB(1, -70);

    private readonly List<RootedTree> trees =
        RootedTrees.UpTo(Math.Min(solver.Claims.Order!.Value, OrderConditions.HighestOrder));

    private int Order => trees[^1].Nodes;

    private Model Model => RootedTrees.OfOrder(Order, timed);

    public Finding Judge()
    {
        var least = OrderConditions.RoundOffUnits * solver.Epsilon;
        double[] residuals = [.. Residuals(span).Select(Math.Abs)];
        var repeats = Enumerable.Range(1, residuals.Max() > least ? Repeats : 0)
            .Select(k => Residuals(span * (1 + k * Perturbation)))
            .ToList();

        // Rounding scatters by less than a difference Jacobian's error; more than that is a change of steps.
        double Scatter(int i) =>
            repeats.Count == 0 ? 0 : Math.Min(Deviations * repeats.Select(run => run[i]).StandardDeviation(), DifferenceJacobian);
        double[] allowed = [.. trees.Select((_, i) => Math.Max(least, Scatter(i)))];
        var finding = Weigh(LooseRequest(span), residuals, allowed, "round-off");
        return finding.Failed ? AllowForIteration(finding, [.. residuals.Zip(allowed, (r, a) => r > a ? r : 0)]) : finding;
    }

    // An implicit method stops iterating within its tolerance, so at a loose one it misses conditions that its coefficients
    // meet. A tight tolerance tells the two apart, provided that the steps stay long.
    private Finding AllowForIteration(Finding loose, double[] missed)
    {
        var isAdaptive = solver.Claims.IsAdaptive;
        var canTighten = isAdaptive && !solver.Claims.SinglePrecision;
        if (canTighten && PassWhenTight(missed) is { } pass)
        {
            return pass;
        }

        if ((missed.Max() > DifferenceJacobian && !isAdaptive) || !Stiffness.IsImplicit(solver))
        {
            return loose;
        }

        return (canTighten ? FailureWhenTight(missed) : null) ?? loose with
        {
            Verdict = Verdict.Inconclusive,
            Message = $"{loose.Message} The method is implicit, and its iteration may account for that.",
        };
    }

    // An error estimate vanishes on the trees below the method's order. With those of the full order hidden from it, the
    // steps stay long at any tolerance, while the iteration has to converge on every variable that another depends on.
    // Null unless every condition then holds, at steps long enough for the first miss to have shown again.
    private Finding? PassWhenTight(double[] missed)
    {
        if (Run(Order, Tight) is not var (request, tight) || Run(Order, Loose) is not var (_, loose))
        {
            return null;
        }

        // Shorter steps shrink the effect of a wrong coefficient, but by less than they shrink the last equation's error.
        double Truncation(double[] end) => Math.Abs(end[^1] * (Order + 1) / Math.Pow(span, Order + 1) - 1);
        var isMeasurable = Truncation(tight) > OrderConditions.RoundOffUnits * solver.Epsilon;
        var shrinkage = isMeasurable ? Math.Min(1, Truncation(tight) / Truncation(loose)) : 0;
        var wouldShow = trees.Zip(missed).Any(pair => pair.Second * shrinkage > Visibility * IterationError(pair.First));
        return wouldShow && WeighTight(request, tight, _ => true) is { Failed: false } pass ? pass : null;
    }

    // A miss that comes again at the tight tolerance, on a tree where no iteration can be blamed; null if there is none. When
    // the claim is too high, the estimate sees lower orders too and the steps come out short, so those are hidden in turn.
    private Finding? FailureWhenTight(double[] missed)
    {
        for (var firstHidden = Order; firstHidden > Math.Max(1, Order - MostHiddenOrders); firstHidden--)
        {
            bool Counts(int i) => missed[i] > DifferenceJacobian && trees[i].Subtrees.All(j => trees[j].Nodes < firstHidden)
                && (IsLinear(i) || (trees[i].Subtrees.All(j => j == 0) && firstHidden > SmallestNonlinearTree));
            if (trees.Where((_, i) => Counts(i)).Any() && Run(firstHidden, Tight) is var (request, end)
                && WeighTight(request, end, Counts) is { Failed: true } failure)
            {
                // A wrong coefficient shows on every span, and an iteration that once stops too early does not.
                return failure with { IsCertain = false, IsMarginal = true };
            }
        }

        return null;
    }

    private bool IsLinear(int i) => trees[i].Subtrees.IsEmpty || (trees[i].Subtrees is [var only] && IsLinear(only));

    private double IterationError(RootedTree tree) => IterationTolerances * Tight * (1 + 1 / Exact(tree, span));

    private Finding WeighTight(Request request, double[] end, Func<int, bool> counts) => Weigh(
        request,
        [.. Residuals(end, span).Select((residual, i) => counts(i) ? Math.Abs(residual) : 0)],
        [.. trees.Select(IterationError)],
        "its iteration's tolerance");

    // The end of a run in which the trees of so many nodes or more are hidden from the error estimate; null if there is no
    // answer. A last, hidden equation, y' = y1^p, is one order beyond the method, and its error shows how long the steps were.
    private (Request Request, double[] End)? Run(int firstHidden, double tolerance)
    {
        double[] scales = [.. trees.Select(tree => tree.Nodes >= Math.Max(2, firstHidden) ? Hidden : 1), Hidden];
        var beyond = Enumerable.Repeat<Expression>(new Variable(0), Order).Aggregate((product, y) => product * y);
        var equations = Model.Field.Equations.Append(beyond).Zip(scales, (f, scale) => scale == 1 ? f : scale * f);
        var model = new Model(Model.Name, Model.Variables.Add(new($"y{scales.Length}", 0)), [], new(equations));
        var request = new Request(model.At([0, span]), StepControl.Tolerances(tolerance, tolerance));
        return solver.Ask(request.Problem, request.Control) is Outcome.Solved { Trajectory.IsFinite: true } solved
            ? (request, [.. solved.Trajectory.Rows[1].Zip(scales, (y, scale) => y / scale)])
            : null;
    }

    private static double Exact(RootedTree tree, double end) => Math.Pow(end, tree.Nodes) / tree.Density;

    private Request LooseRequest(double end) =>
        new(Model.At([0, end]), solver.Claims.IsAdaptive ? StepControl.Tolerances(Loose, Loose) : StepControl.Fixed(end));

    private double[] Residuals(double end)
    {
        var (problem, control) = LooseRequest(end);
        return Residuals(solver.Solve(problem, control).Trajectory.Rows[1], end);
    }

    private double[] Residuals(double[] y, double end) => [.. trees.Select((tree, i) => y[i] / Exact(tree, end) - 1)];

    private Finding Weigh(Request request, double[] residuals, double[] allowed, string source)
    {
        var positions = Enumerable.Range(0, trees.Count).ToList();
        var broken = positions.FindAll(i => residuals[i] > allowed[i]);
        var shown = broken.Count > 0 ? broken[0] : positions.MaxBy(i => residuals[i] / allowed[i]);
        var condition = OrderConditions.Text(trees[shown]);
        var message = broken.Count == 0
            ? $"The {Figures.Count(trees.Count, "condition")} up to order {Order} {(Order == 1 ? "holds" : "hold")} to {source}."
            : $"Claims order {solver.Claims.Order}, but the order-{trees[shown].Nodes} condition {condition} is off by "
                + $"a relative {Figures.Brief(residuals[shown], 2)}{(timed ? " when c comes from the stage times" : "")}; "
                + $"{source} explains {Figures.Brief(allowed[shown], 1)}. Conditions broken: {broken.Count} of {trees.Count}.";
        return Finding.Within(residuals[shown], allowed[shown], message) with
        {
            IsCertain = true,
            Request = request,
            Charts = () => broken.Count == 0 ? [] :
            [
                new("Order conditions", new("condition, in rising order"), new("relative residual", true),
                [
                    Series.Of("measured", SeriesStyle.Points, positions.Select(i => i + 1.0), residuals),
                    Series.Of(source, SeriesStyle.Guide, positions.Select(i => i + 1.0), allowed),
                ]),
            ],
        };
    }
}

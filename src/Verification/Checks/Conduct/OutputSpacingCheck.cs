using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Many uneven output times cost no accuracy.</summary>
internal sealed class OutputSpacingCheck : Check
{
    // Enough outputs for some to fall in the middle of the longest steps. A fixed step is short enough for most of them
    // to fall on different steps.
    private const int Outputs = 60, StepsPerInterval = 16;

    // Up to this degree, exact interpolation is what every library offers. Cubic interpolation is common even at order 5.
    private const int HighestDegree = 3;

    // Between eight outputs the error may peak unseen, and a multistep method may restart at each output; neither costs a digit.
    private const double MostLoss = 10;

    /// <summary>The last output is right, and outputs on the way to it are wrong.</summary>
    public static Symptom BetweenSteps { get; } = new("between-steps");

    public override string Id => "output-spacing";

    public override string Summary => "Many unevenly spaced outputs are as accurate as a few even ones.";

    public override string Advice =>
        "Look at the interpolation between steps, which should be at most one order below the method, "
        + "and at any assumption that the outputs are evenly spaced.";

    public override ImmutableArray<Model> Models { get; } =
        [LotkaVolterra.Model, PeriodicLogistic.Model, Oscillator.Canonical, DelayedGrowth.Model];

    public override bool Accepts(Model model) => !ModelCatalogue.IsProbe(model);

    public override IEnumerable<Model> ModelsFor(SolverClaims claims) =>
        claims.IsAdaptive ? Models.Add(RootedTrees.Model) : Models;

    public override bool SharesCases => true;

    public override Finding Judge(Subject solver, Problem problem) =>
        !solver.Claims.IsAdaptive ? Fixed(solver, problem)
        : problem.Model.Is(RootedTrees.Model) ? Polynomials(solver, problem)
        : Adaptive(solver, problem);

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<OutputSpacingCheck>(BetweenSteps))
        {
            yield return new Cause(
                SolverPart.Interpolation,
                "Its last output is right and the outputs on the way are not, "
                + "so its interpolation is probably wrong or of too low an order.").Widespread();
        }
    }

    // Where a method's estimate vanishes its steps grow without bound, and only an interpolant that is exact too can follow.
    // An interpolant of degree p - 1 keeps the order p, so no more is asked than that.
    private static Finding Polynomials(Subject solver, Problem problem)
    {
        var highest = Math.Clamp(solver.Claims.Order - 1 ?? HighestDegree, 1, HighestDegree);
        return Finding.Worst(Enumerable.Range(1, highest).TakeLast(2).Select(degree =>
        {
            var finding = Adaptive(solver, Trees(problem, degree)).Under($"On polynomials of degree {degree}");
            return finding.Symptom == BetweenSteps && solver.Claims.Order is null && !IsExact(solver, Trees(problem, degree + 1))
                ? finding with
                {
                    Verdict = Verdict.Inconclusive,
                    Message = $"{finding.Message} That suits a method of order {degree}, and it claims no order.",
                }
                : finding;
        }));
    }

    private static Problem Trees(Problem problem, int degree) => RootedTrees.OfOrder(degree, timed: false).At(problem.Times);

    private static bool IsExact(Subject solver, Problem problem)
    {
        var end = problem.WithIntervals(1);
        return Truth.Error(end, solver.Solve(end, Tolerances.For(end, Tolerances.Loose)).Trajectory) <= solver.ErrorFloor;
    }

    // Multiples of the golden ratio, modulo 1, spread out well and never evenly.
    private static IEnumerable<double> Fractions() =>
        Enumerable.Range(1, Outputs).Select(k => k * (Math.Sqrt(5) - 1) / 2 % 1).Order().Prepend(0).Append(1);

    // The tighter the tolerance, the further an interpolant of low order falls behind the steps. So the solver goes one rung
    // beyond the tight tolerance, if the ladder of the tolerance check does.
    private static double Tightest(Subject solver, Problem few)
    {
        var tight = Tolerances.Tight(solver);
        long? Work(double rtol) => solver.Solve(few, Tolerances.For(few, rtol)).Evaluations;
        return ToleranceLadder.Next(solver, tight, Work(tight), Work(Figures.Round(ToleranceLadder.Factor * tight, 1))) ?? tight;
    }

    private static Finding Adaptive(Subject solver, Problem few)
    {
        var many = few.WithTimes(Fractions().Select(fraction => few.Start + fraction * few.Span));
        var (end, sensitivity) = (few.WithIntervals(1), Truth.Sensitivity(few));
        var control = Tolerances.For(few, Tightest(solver, few));
        var solved = solver.Solve(many, control);
        var ratio = Tolerances.GlobalRatio(many, solved.Trajectory, control) / sensitivity;
        var allowed = Tolerances.Interpolation
            * Tolerances.Allowance(solver, control.Rtol, solved.Evaluations, Problems.Intervals);
        var finding = Tolerances.Weigh(ratio, allowed, control).Under($"With {many.Times.Length} outputs");
        if (!finding.Failed)
        {
            return finding;
        }

        // Whether the steps are right, and only what lies between them wrong, is the clue to the cause.
        var sparse = Tolerances.GlobalRatio(end, solver.Solve(end, control).Trajectory, control) / sensitivity;
        return finding with
        {
            Message = $"{finding.Message} With the last output alone it is {Figures.Brief(sparse, 2)} times.",
            Symptom = sparse <= Tolerances.Spread ? BetweenSteps : Symptom.None,
            Request = new(many, control),
            Charts = () => [Errors(many, solved.Trajectory, allowed * control.Rtol * sensitivity)],
        };
    }

    private static Finding Fixed(Subject solver, Problem original)
    {
        var (few, coarsest) = Steps.Coarsest(original);
        var control = StepControl.Fixed(coarsest / StepsPerInterval);
        var steps = Math.Round(few.Span / control.Step);
        var counts = Fractions().Select(fraction => Math.Round(fraction * steps)).Distinct();
        var many = few.WithTimes(counts.Select(k => few.Start + k * control.Step));
        var run = solver.Solve(many, control).Trajectory;
        var (dense, sparse) = (Truth.Error(many, run), Truth.Error(few, solver.Solve(few, control).Trajectory));
        var allowed = MostLoss * sparse + Truth.Sensitivity(few) * solver.ErrorFloor;
        var message = $"At {control} the error is {Figures.Brief(dense, 2)} with {many.Times.Length} uneven outputs, "
            + $"and {Figures.Brief(sparse, 2)} with {few.Times.Length} even ones.";
        return Finding.Within(dense, allowed, message) with
        {
            Request = new(many, control),
            Charts = () => dense <= allowed ? [] : [Errors(many, run, allowed)],
        };
    }

    private static Chart Errors(Problem problem, Trajectory run, double allowed)
    {
        var (truth, scales) = (Truth.Of(problem), Truth.Scales(problem));
        var errors = run.Rows.Zip(truth.Rows, (row, exact) => row.Select((y, i) => Math.Abs(y - exact[i]) / scales[i]).Max());
        return Plots.UnderAllowance("The error at each output", new("t"), "relative error", run.Times, errors, allowed);
    }
}

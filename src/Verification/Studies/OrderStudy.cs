using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Halves a fixed-step solver's step until an error shows its order.</summary>
internal sealed class OrderStudy
{
    // These are the most steps in one run. A failure is clear after few. A pass goes on to the usual limit or to round-off,
    // because a small term of low order shows only at short steps. A slope that has not settled gets the most. A system with n
    // times the variables of a small one gets 1/n of the steps.
    private const int FailingSteps = 256, UsualSteps = 2048, MostSteps = 16384, SmallSystem = 4;

    // Four rungs give the three slopes that any failure needs.
    private const int LeastRungs = 4;

    // At order p, each halving of the step lowers the error by p bits. One cycle is enough if more than 8 halvings stay above
    // round-off, which is up to order 6 in double precision. A longer span has larger errors, so orders 7 to 9 get two cycles,
    // and higher ones three.
    private const double AmpleHalvings = 8, FewHalvings = 5.5;

    // Above this order, the three rungs of a settled slope span more digits than a double has.
    private const int HighestOrder = 24;

    private readonly List<Rung> ladder = [];
    private readonly int claim;
    private readonly string quantity;
    private readonly double errorFloor;
    private Trajectory? coarsest;

    /// <param name="solver">The solver.</param>
    /// <param name="original">The problem, with equal intervals.</param>
    /// <param name="quantity">What is measured, for messages: "error" or "drift".</param>
    /// <param name="measure">Its size for a trajectory of a problem, relative to the solution's size.</param>
    public OrderStudy(Subject solver, Problem original, string quantity, Func<Problem, Trajectory, double> measure)
    {
        (Problem, var step) = Steps.Coarsest(original);
        (claim, this.quantity) = (solver.Claims.Order!.Value, quantity);
        var sensitivity = Truth.Sensitivity(Problem);
        errorFloor = sensitivity * solver.ErrorFloor;
        var weight = Math.Max(1, Problem.Size / SmallSystem);
        for (; ; step /= 2)
        {
            var (control, steps) = (StepControl.Fixed(step), Math.Round(Problem.Span / step));
            var outcome = solver.Ask(Problem, control);
            var solved = outcome is Outcome.Solved { Trajectory.IsFinite: true } finite ? finite : null;
            var error = solved is null ? double.NaN : measure(Problem, solved.Trajectory);
            ladder.Add(new(step, error, sensitivity * Steps.RoundOff(solver, Problem, steps), solved?.Evaluations));
            coarsest ??= error < 1 ? solved!.Trajectory : null;
            Last = solved?.Trajectory;
            Reading = Convergence.Read(ladder, claim, errorFloor);
            if (Reading.Trend == Trend.Erratic && outcome is Outcome.GaveUp && steps < UsualSteps && Stiffness.IsImplicit(solver))
            {
                // An iteration with an old Jacobian may fail at one step and converge at a longer one. The ladder starts afresh.
                ladder.Clear();
                continue;
            }

            var limit = Reading.Trend switch
            {
                Trend.Unsettled => MostSteps,
                Trend.Erratic => 0,
                Trend.Low or Trend.Stalled => FailingSteps,
                Trend.Lost when ladder is [.., var before, _, _, _]
                    && Math.Abs(before.Error / error - 1) < Convergence.Slack => FailingSteps,
                _ => UsualSteps,
            };
            if (error <= ladder[^1].RoundOff
                || (2 * steps * weight > limit && (ladder.Count >= LeastRungs || limit == 0)))
            {
                Subject.Require(Problem, control, outcome);
                return;
            }
        }
    }

    /// <summary>The problem as it was solved.</summary>
    public Problem Problem { get; }

    public Convergence Reading { get; }

    /// <summary>Whether there was no order to measure, because no step left more than a sound solver's error floor.</summary>
    public bool IsExact =>
        Reading.Trend == Trend.Exact || (Reading.Trend == Trend.Unsettled && ladder.All(rung => rung.Error <= errorFloor));

    /// <summary>The trajectory at the finest step.</summary>
    public Trajectory? Last { get; }

    /// <summary>The study of the error against the true trajectory.</summary>
    public static OrderStudy OfError(Subject solver, Problem problem) =>
        new(solver, Stretched(solver, problem), "error", Truth.Error);

    /// <summary>
    /// For a solver that claims no more than order 1, the slope of the highest order that it could have claimed. It is null if
    /// no slope settled.
    /// </summary>
    public double? OrderWithoutClaim() =>
        Enumerable.Range(1, HighestOrder).Select(order => Convergence.Read(ladder, order, errorFloor))
            .LastOrDefault(reading => reading.Trend == Trend.Reached)?.Order
        ?? (Reading.Trend is Trend.Low or Trend.Stalled or Trend.Erratic or Trend.Lost ? Reading.Order ?? 0 : null);

    public Finding ToFinding()
    {
        var (trend, order, coarse, fine) = Reading;
        var steps = $"steps {Figures.Brief(coarse.Step)} to {Figures.Brief(fine.Step)}";
        var measured = $"Claims order {claim}; measured {Figures.Fixed(order ?? 0)} over {steps}.";
        var (verdict, symptom, message) = trend switch
        {
            Trend.Reached => (Verdict.Pass, Symptom.None,
                order >= claim + 1 - Convergence.Slack ? $"{measured} That is above its claim." : measured),
            Trend.Low => (Verdict.Fail, Symptom.LowOrder, measured),
            Trend.Stalled => (Verdict.Fail, Symptom.Stall,
                $"Claims order {claim}, but the {quantity} stalls at {Figures.Brief(fine.Error, 2)} "
                + $"over {steps}, where round-off explains {Figures.Brief(fine.RoundOff, 1)}."),
            Trend.Erratic => (Verdict.Fail, Symptom.None,
                $"Claims order {claim}, but the {quantity} rises from {Figures.Brief(coarse.Error, 2)} at step "
                + $"{Figures.Brief(coarse.Step)} to {Figures.Brief(fine.Error, 2)} at step {Figures.Brief(fine.Step)}."),
            Trend.Lost => (Verdict.Fail, Symptom.Stall,
                $"Claims order {claim}, but does not converge: at step {Figures.Brief(fine.Step)} "
                + $"the {quantity} is still {Figures.Brief(fine.Error, 2)} times the solution's size."),
            Trend.Exact => (Verdict.Inconclusive, Symptom.None,
                $"The {quantity} is within round-off at step {Figures.Brief(fine.Step)}, so it has no order."),
            _ => (Verdict.Inconclusive, Symptom.None,
                $"Claims order {claim}; the slope did not settle above round-off over {steps}."),
        };
        return new(verdict, message)
        {
            Measured = verdict == Verdict.Inconclusive ? null : order ?? 0,
            Allowed = claim - Convergence.Slack,
            Symptom = symptom,
            Request = new(Problem, StepControl.Fixed(fine.Step)),
            Charts = () => [Plots.Convergence(ladder, claim, Reading, quantity)],
        };
    }

    /// <summary>The pass for a quantity that may vanish, when it <see cref="IsExact"/>.</summary>
    public Finding ToExactFinding() => new(
        Verdict.Pass,
        Reading.Trend == Trend.Exact
            ? $"The {quantity} is within round-off at step {Figures.Brief(Reading.Fine.Step)}."
            : $"The {quantity} is below {Figures.Brief(errorFloor, 1)} at every step, where an iteration may stop.");

    /// <summary>The finding on the error, with what baselines keep and the solver's portrait.</summary>
    public Finding ToFullFinding()
    {
        var finding = ToFinding();
        var usable = ladder.Where(rung => rung.Error > rung.RoundOff && rung.Error < 1).ToList();
        static double Setting(Rung rung) => Figures.Round(rung.Step, Metric.Digits);
        var shown = finding.Symptom == Symptom.Stall ? Last : coarsest;
        return finding with
        {
            Metrics =
            [
                .. usable.Select(rung => new Metric(MetricKind.ErrorAtStep, Setting(rung), rung.Error, rung.RoundOff)),
                .. usable.Where(rung => rung.Evaluations > 0).TakeLast(1)
                    .Select(rung => new Metric(MetricKind.EvaluationsAtStep, Setting(rung), rung.Evaluations!.Value)),
            ],
            Charts = () =>
            [
                .. finding.Charts(),
                .. shown is null || finding.Symptom == Symptom.LowOrder ? [] : new[] { Plots.OverTruth(Problem, shown) },
                .. finding.Failed ? [] : Plots.WorkPrecision(usable.Select(rung => (rung.Evaluations, rung.Error))),
            ],
        };
    }

    /// <summary>The problem over a longer span, if the claimed order leaves few halvings above round-off.</summary>
    /// <remarks>A span that was estimated is left alone, since the solution may not last.</remarks>
    public static Problem Stretched(Subject solver, Problem problem)
    {
        var halvings = -Math.Log2(solver.Epsilon) / solver.Claims.Order!.Value;
        var factor = problem.Model.Span is null || halvings > AmpleHalvings ? 1 : halvings > FewHalvings ? 2 : 3;
        return problem.WithTimes(problem.Times.Select(t => factor == 1 ? t : problem.Start + factor * (t - problem.Start)));
    }
}

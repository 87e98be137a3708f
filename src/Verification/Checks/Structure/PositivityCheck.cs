using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A solver that claims positivity keeps it at any step, and not by cutting populations off at zero.</summary>
internal sealed class PositivityCheck : Check
{
    // An overshoot comes within a cycle or two, and a few species stand for the rest.
    private const int StepsPerRun = 24, MostRareSpecies = 3, OutputsPerSpan = 3;

    // Starts are also multiplied by these factors. A tiny population exposes a loss that is not in proportion to it, and a huge
    // one crashes towards zero.
    private const double NearZero = 1e-9, Crowded = 30;

    // The step at which a value first becomes zero is found by bisection. Just short of that step, a value that is cut off at
    // zero is about 1e-7 of its start. One that underflows or cancels is within round-off there, and one that an overflow wipes
    // out is still large.
    private const int Bisections = 24;
    private const double RoundOffUnits = 100, Large = 1e-4;

    // From far shorter than any time scale of the models to far longer, closest where explicit methods first overshoot.
    private static readonly double[] StepSizes = [1e-4, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10, 30, 100, 1000];

    // Only a loose tolerance lets an adaptive solver err by as much as a small population. The spans are in cycles.
    private static readonly double[] LooseTolerances = [1e-4, 1e-2, 0.3];
    private static readonly double[] AdaptiveSpans = [0.1, 0.3, 1, 8];

    public override string Id => "positivity";

    public override string Summary => "Populations never go negative, at steps from 1e-4 to 1e3 and from starts near zero.";

    public override string Advice =>
        "Look at each subtraction in the update. A loss must divide the population, and not be taken from it. "
        + "If the method is positive only at short steps, drop the claim.";

    public override ImmutableArray<Model> Models { get; } =
        [LotkaVolterra.Model, FoodChain.Model, Competition.Model, PeriodicLogistic.Model, Community.Model];

    public override bool Accepts(Model model) =>
        model is { IsPopulation: true, HasDelays: false } && !ModelCatalogue.IsProbe(model);

    public override bool DependsOnAccuracy => false;

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(claims.Positive, "positivity");

    public override Finding? Observe(Subject solver, Problem problem)
    {
        foreach (var (posed, control) in Runs(solver, problem))
        {
            // Steps that defeat it prove nothing, and longer ones only risk a time-out.
            var run = (solver.Ask(posed, control) as Outcome.Solved)?.Trajectory;
            if (run is not null && FirstNegative(posed, run, control) is { } negative)
            {
                return negative with { Message = $"On {problem.Model.Name} it first goes negative at {control}." };
            }

            if (run is not { IsFinite: true })
            {
                return new(Verdict.Skipped, $"On {problem.Model.Name} it stays positive until it fails at {control}.");
            }
        }

        return new(Verdict.Skipped, $"On {problem.Model.Name} it stayed positive all the same.");
    }

    public override Finding Judge(Subject solver, Problem problem)
    {
        Finding? doubt = null;
        var runs = 0;
        foreach (var start in Starts(solver, problem))
        {
            var lastPositive = 0.0;
            foreach (var (posed, control) in Runs(solver, start))
            {
                runs++;
                var run = (solver.Ask(posed, control) as Outcome.Solved)?.Trajectory;
                if (run is not null
                    && (FirstNegative(posed, run, control)
                        ?? CutOff(solver, posed, run, lastPositive, control.Step)) is { } failure)
                {
                    return failure with
                    {
                        IsCertain = true,
                        Request = new(posed, control),
                        Charts = () => [Plots.Course($"At {control}", posed.Model, run)],
                    };
                }

                lastPositive = run?.Rows[1].All(y => y > 0) == true ? control.Step : 0;
                doubt ??= run is { IsFinite: true }
                    ? null
                    : new(Verdict.Inconclusive, $"Nothing went negative, but at {control} it gave no finite answer.");
            }
        }

        return doubt ?? new(Verdict.Pass, $"Nothing went negative in {runs} runs.");
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<PositivityCheck>(Symptom.Clamped))
        {
            yield return new Cause(
                SolverPart.Arithmetic,
                "It probably stays non-negative by setting negative values to zero, which kills a species that should recover.");
        }
    }

    // An adaptive solver shortens its steps where a fixed one would overshoot, so it also gets a crowd that crashes.
    private static IEnumerable<Problem> Starts(Subject solver, Problem problem)
    {
        double[] factors = solver.Claims.IsAdaptive ? [NearZero, Crowded] : [NearZero];
        var changed = factors.SelectMany(factor => Enumerable.Range(0, Math.Min(problem.Size, MostRareSpecies))
            .Select(i => problem.Initial.SetItem(i, problem.Initial[i] * factor))
            .Append([.. problem.Initial.Select(y => y * factor)]));
        return changed.Select(initial => problem.WithInitial(initial)).Prepend(problem).Distinct();
    }

    // A negative population often explodes, and a solver that then gives up shows nothing. So short runs come first.
    private static IEnumerable<(Problem, StepControl)> Runs(Subject solver, Problem problem) => solver.Claims.IsAdaptive
        ? from tolerance in LooseTolerances
          from spans in AdaptiveSpans
          let times = Problem.Grid(0, spans * problem.Span, (int)Math.Ceiling(OutputsPerSpan * spans))
          select (problem.WithTimes(times), StepControl.Tolerances(tolerance, tolerance))
        : from step in StepSizes
          select (problem.WithTimes(Problem.Grid(0, StepsPerRun * step, StepsPerRun)), StepControl.Fixed(step));

    private static Finding? FirstNegative(Problem problem, Trajectory run, StepControl control)
    {
        var k = run.Rows.TakeWhile(row => !row.Any(y => y < 0)).Count();
        if (k == run.Rows.Count)
        {
            return null;
        }

        var i = Array.FindIndex(run.Rows[k], y => y < 0);
        var name = problem.Model.Variables[i].Name;
        var message = $"Claims positivity, but at {control}, from {Start(problem)}, "
            + $"{name} is {Figures.Brief(run.Rows[k][i])} at t = {Figures.Brief(run.Times[k])}.";
        return new(Verdict.Fail, message)
        {
            Measured = control.IsFixed ? control.Step : control.Rtol,
        };
    }

    private static Finding? CutOff(Subject solver, Problem problem, Trajectory run, double positiveStep, double zeroStep)
    {
        var i = Array.IndexOf(run.Rows[1], 0.0);
        if (i < 0 || !(positiveStep > 0))
        {
            return null;
        }

        var last = 0.0;
        for (var k = 0; k < Bisections; k++)
        {
            var step = (positiveStep + zeroStep) / 2;
            var solved = solver.Ask(problem.WithTimes([0, step]), StepControl.Fixed(step)) as Outcome.Solved;
            var value = solved?.Trajectory.Rows[1][i] ?? 0;
            (positiveStep, zeroStep, last) = value > 0 ? (step, zeroStep, value) : (positiveStep, step, last);
        }

        var share = last / problem.Initial[i];
        return share > RoundOffUnits * solver.Epsilon && share < Large
            ? new(Verdict.Fail,
                $"Claims positivity, but from {Start(problem)} one step of {Figures.Brief(zeroStep)} or more takes "
                + $"{problem.Model.Variables[i].Name} to exactly zero, where it stays extinct.")
            {
                Measured = zeroStep,
                Symptom = Symptom.Clamped,
            }
            : null;
    }

    private static string Start(Problem problem) =>
        $"({string.Join(", ", problem.Initial.Take(MostRareSpecies).Select(y => Figures.Brief(y)))}"
            + $"{(problem.Size > MostRareSpecies ? ", ..." : "")})";
}

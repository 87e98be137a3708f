using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A seasonal problem is solved as well from any other time as from zero.</summary>
internal sealed class StartTimeCheck : Check
{
    // Late enough that a clock in single precision is off by 1e-4, early enough that one in double is good to 1e-13.
    private const double Late = 1000;

    // A tenth to two fifths of a season: a clock that ignores such a start is well out of phase.
    private static readonly (double Low, double High) Starts = (0.6, 2.4);

    /// <summary>Only a start long after zero goes wrong.</summary>
    public static Symptom LateStart { get; } = new("late-start");

    public override string Id => "start-time";

    public override string Summary =>
        "Order or tolerance holds on seasonal problems that start before zero, after it, and long after.";

    public override string Advice =>
        "Look for a clock that starts at zero and not at the first time, for time kept in single precision, "
        + "and for a fixed margin in a comparison of times.";

    public override ImmutableArray<Model> Models { get; } = [PeriodicLogistic.Model, DelayedGrowth.TwoLags];

    public override bool Accepts(Model model) =>
        ModelCatalogue.IsBuiltIn(model) && !ModelCatalogue.IsProbe(model) && !model.Is(LateOnset.Model);

    public override bool IsCostly => true;

    public override Problem Draw(Model model, CaseRandom random) => Problems.Draw(model, random, Starts);

    public override Finding Judge(Subject solver, Problem problem)
    {
        double[] starts = solver.Claims.SinglePrecision || problem.Model.HasDelays
            ? [problem.Start, -problem.Start]
            : [problem.Start, -problem.Start, Late + problem.Start];
        return Finding.Worst(starts.Select(start =>
        {
            var times = Problem.Grid(start, start + problem.Span, problem.Times.Length - 1);
            var finding = Accuracy.Judge(solver, problem.WithTimes(times));
            return finding.Under($"From t = {Figures.Brief(start, 8)}") with
            {
                Symptom = start > Late ? LateStart : finding.Symptom,
            };
        }));
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<StartTimeCheck>(LateStart) && pattern.IsAccurate())
        {
            yield return new Cause(
                SolverPart.RightHandSide,
                "It goes wrong only long after t = 0, "
                + "so its time is probably kept in single precision or compared with a fixed margin.");
        }

        if (pattern.IsAccurate())
        {
            yield return new Cause(
                SolverPart.RightHandSide,
                "It is right from t = 0 and wrong from other times, so its clock probably ignores the start.")
            {
                AlsoExplains = check => check is BackwardCheck or OutputTimesCheck,
            };
        }
    }
}

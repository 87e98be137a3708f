using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A solver that does not declare single precision keeps double precision in its state, slopes, step and time.</summary>
internal sealed class PrecisionCheck : Check
{
    // Midway, in digits, between a few hundred roundings in double precision and one in single.
    private const double Allowed = 1e-10;

    // Truncation falls at least a hundredfold with a hundredth of the step, and rounding does not fall at all.
    private const double Refinement = 100, LeastFall = 30;

    // Rounding to single precision, relative to a short run's travel, is smaller than this.
    private const double MostRounding = 1e-3;

    // Single precision is named as the cause only of errors of its own size. Its roundings are rarely below a sixtieth of
    // their bound of 6e-8, break an order condition by 1e-5 at most, and never move an output by most of a step.
    private const double LeastSingleRounding = 1e-9, MostInConditions = 1e-5, NearlyOneStep = 0.9;

    public override string Id => "precision";

    public override string Summary => "No single precision creeps into the state, the slopes, the step or the time.";

    public override ImmutableArray<Model> Models { get; } = [Clock.Ramp];

    public override string? Exemption(SolverClaims claims) => claims.SinglePrecision ? "It declares single precision." : null;

    public override Finding Judge(Subject solver, Problem problem)
    {
        // Rates that are constant, from a parameter and from the state: every consistent method gets them exactly.
        var steady = problem.With("c", 0).With("g", 0);
        if (solver.Claims.IsAdaptive)
        {
            return Weigh(Deviation(solver, steady, StepControl.Tolerances(Allowed / 100, Allowed / 100), Steady), 0);
        }

        // With x = g t + q, y takes from the state the rate that z takes from time, so their gains are equal.
        var start = Figures.Round(1 + problem.Span / 3, 4);
        var timed = problem.With("c", problem["g"]).With("x", problem["q"] + problem["g"] * start);
        (Problem Problem, Func<Problem, double[], double> Measure)[] probes = [(steady, Steady), (timed, Timed)];
        return Finding.Worst(probes.Select(probe =>
        {
            double At(double span) => Deviation(
                solver,
                probe.Problem.WithTimes([start, start + span]),
                StepControl.Fixed(span / Problems.Intervals),
                probe.Measure);
            return Weigh(At(problem.Span / Refinement), At(problem.Span));
        }));
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<PrecisionCheck>(Symptom.None) && pattern.Worst<PrecisionCheck>() > LeastSingleRounding
            && !(pattern.Worst<OutputTimesCheck>() >= NearlyOneStep) && !(pattern.Worst<OrderConditionsCheck>() > MostInConditions))
        {
            yield return new Cause(
                SolverPart.Arithmetic,
                "Its errors are of the size of single precision, so a number is probably a float, or is rounded to a few digits.")
            {
                AlsoExplains = check => check.DependsOnAccuracy || check is PositivityCheck,
            };
        }
    }

    private static double Deviation(
        Subject solver, Problem problem, StepControl control, Func<Problem, double[], double> measure) =>
        measure(problem, solver.Solve(problem.WithIntervals(1), control).Trajectory.Rows[1]);

    private static double Steady(Problem problem, double[] end) => Math.Max(
        Math.Abs((end[1] - problem["y"]) / (problem["x"] * problem.Span) - 1),
        Math.Abs((end[2] - problem["z"]) / (problem["q"] * problem.Span) - 1));

    private static double Timed(Problem problem, double[] end) => Math.Abs((end[2] - problem["z"]) / (end[1] - problem["y"]) - 1);

    private static Finding Weigh(double fine, double coarse)
    {
        var message = $"On equations that it should solve exactly, it is off by a relative {Figures.Brief(fine, 2)}";
        return fine <= Allowed ? Finding.Within(fine, Allowed, $"{message}; {Figures.Brief(Allowed)} is allowed.")
            : fine * LeastFall < coarse
                ? new(Verdict.Skipped, "Its formulas are not exact on polynomials, which hides its rounding.")
            : fine > MostRounding ? new(Verdict.Inconclusive, $"{message}, which is too much to be rounding.")
            : Finding.Within(fine, Allowed, $"{message}, where double precision gives less than {Figures.Brief(Allowed)}.");
    }
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A solver that does not declare single precision keeps double precision in its state, slopes, step and time.</summary>
internal sealed class PrecisionCheck : Check
{
    // Midway, in digits, between a few hundred roundings in double precision and one in single.
    private const double Allowed = 1e-10;

    // An adaptive solver is asked for a hundred times less, so that its tolerance explains nothing.
    private const double Tolerance = Allowed / 100;

    // The timed run starts a little after t = 1, at a time that binary cannot hold.
    private const double StartShare = 1 / 3.0;
    private const int StartDigits = 4;

    // Truncation falls at least a hundredfold with a hundredth of the step, and rounding does not fall at all.
    private const double Refinement = 100, LeastFall = 30;

    // Rounding to single precision, relative to a short run's travel, is smaller than this.
    private const double MostRounding = 1e-3;

    // Single precision is named as the cause only if the errors have its size. One rounding is up to 6e-8, and rarely below 1e-9.
    // In a short run they add up to 1e-5 at most, and never move an output by most of a step.
    private const double LeastSingleRounding = 1e-9, MostAddedUp = 1e-5, NearlyOneStep = 0.9;

    public override string Id => "precision";

    public override string Summary => "No single precision creeps into the state, the slopes, the step or the time.";

    public override string Advice =>
        "Look for a float among the state, the slopes, the step and the time, "
        + "and for numbers that are printed with fewer than 17 digits.";

    public override ImmutableArray<Model> Models { get; } = [Clock.Ramp];

    public override string? Exemption(SolverClaims claims) => claims.SinglePrecision ? "It declares single precision." : null;

    public override Finding Judge(Subject solver, Problem problem)
    {
        // Rates that are constant, from a parameter and from the state: every consistent method gets them exactly.
        var steady = problem.With("c", 0).With("g", 0);
        if (solver.Claims.IsAdaptive)
        {
            var request = new Request(steady.WithIntervals(1), StepControl.Tolerances(Tolerance, Tolerance));
            return Weigh(Deviation(solver, request, Steady), 0) with { Request = request };
        }

        // Here x = g t + q. The rate of y is the state x, and the rate of z is the same value computed from t, so y and z must
        // rise by the same amount.
        var start = Figures.Round(1 + StartShare * problem.Span, StartDigits);
        var timed = problem.With("c", problem["g"]).With("x", problem["q"] + problem["g"] * start);
        Finding Probe(Problem posed, Func<Problem, double[], double> measure)
        {
            Request Over(double span) =>
                new(posed.WithTimes([start, start + span]), StepControl.Fixed(span / Problems.Intervals));
            var (fine, coarse) = (Over(problem.Span / Refinement), Over(problem.Span));
            return Weigh(Deviation(solver, fine, measure), Deviation(solver, coarse, measure)) with { Request = fine };
        }

        // A solver that is far off on constant rates shows nothing about its rounding on others.
        var first = Probe(steady, Steady);
        return first.Verdict is Verdict.Fail or Verdict.Inconclusive ? first : Finding.Worst([first, Probe(timed, Timed)]);
    }

    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        if (pattern.Fails<PrecisionCheck>(Symptom.None) && pattern.Worst<PrecisionCheck>() > LeastSingleRounding
            && !(pattern.Worst<OutputTimesCheck>() >= NearlyOneStep)
            && !(pattern.Claims.RungeKutta && pattern.Worst<OrderConditionsCheck>() > MostAddedUp))
        {
            yield return new Cause(
                SolverPart.Arithmetic,
                "Its errors are of the size of single precision, so a number is probably a float, or is rounded to a few digits.")
            {
                AlsoExplains = check => check.DependsOnAccuracy || check is PositivityCheck,
            };
        }
    }

    private static double Deviation(Subject solver, Request request, Func<Problem, double[], double> measure) =>
        measure(request.Problem, solver.Solve(request.Problem, request.Control).Trajectory.Rows[1]);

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

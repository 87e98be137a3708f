using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// Reads a solver's method from its calls on the <see cref="StageProbe"/>, and confirms it on an ordinary problem.
/// </summary>
/// <remarks>
/// The confirmation matters. At a loose tolerance an implicit method may stop after one iteration, and an extrapolation method
/// at its lowest order. Both then look like a poor explicit method, and must not be judged as one.
/// </remarks>
internal static class MethodReader
{
    public const string NoCalls = "It does not record its calls to the right-hand side.";

    private const string NoFit = "Its calls fit no single explicit Runge-Kutta or Adams method, as is normal for implicit, "
        + "Rosenbrock, extrapolation and variable-order methods.";

    // Loose, because a mistyped weight can make the work grow in proportion to the accuracy that is asked for.
    private const double OrdinaryTolerance = 1e-4;

    // An adaptive solver is asked once more, this much tighter, over the length of one of its steps.
    private const double Tightening = 1e-3;

    private const int MostCalls = 1000;

    /// <summary>
    /// The ordinary problem. Its slope stays well away from zero, so that each state tells how long its step was.
    /// </summary>
    public static Problem Ordinary { get; } =
        SeasonalGrowth.Model.At(Problem.Grid(0, 2, StageProbe.Steps)).With("a", 1).With("s", 0.5).With("omega", 3);

    /// <summary>The request on which a reading is confirmed.</summary>
    public static Request OrdinaryRequest(Subject solver) => solver.Claims.IsAdaptive
        ? new(Ordinary.WithIntervals(1), Recorded(solver, OrdinaryTolerance))
        : new(Ordinary, StepControl.Fixed(Ordinary.Span / StageProbe.Steps) with { Record = MostCalls });

    /// <summary>Asks the solver. Checks use <see cref="Subject.Method"/>, which keeps the reading.</summary>
    /// <remarks>A solver that breaks here is not accused of it: the probe is no easy problem.</remarks>
    public static MethodReading Read(Subject solver)
    {
        CallLog? ordinary = null;
        try
        {
            // The ordinary problem comes first, so that a solver that records nothing never meets the probe.
            var (problem, control) = OrdinaryRequest(solver);
            var outcome = solver.Ask(problem, control);
            ordinary = CallLog.Of(solver, problem, control, outcome);
            return ordinary is not null ? Read(solver, ordinary) : new MethodReading.NotRecorded(
                outcome is Outcome.Solved { Calls: null or [] }
                    ? NoCalls : "It did not solve the problem on which its calls are read.");
        }
        catch (SolverFailure failure)
        {
            var reason = $"Its calls could not be read. {failure.Message}";
            return ordinary is null ? new MethodReading.NotRecorded(reason) : new MethodReading.Unread(reason);
        }
    }

    private static MethodReading Read(Subject solver, CallLog ordinary) => StageProbe.Record(solver) switch
    {
        { } probe when ReadRungeKutta(solver, probe, ordinary) is { } reading => reading,
        { } probe when AdamsFormula.Read(probe) is { } formula && formula.Explains(ordinary) => new MethodReading.Adams(formula),
        _ => new MethodReading.Unread(NoFit),
    };

    private static MethodReading.RungeKutta? ReadRungeKutta(Subject solver, CallLog probe, CallLog ordinary)
    {
        foreach (var candidates in TableauCandidates.Of(probe))
        {
            var confirmed = from candidate in candidates
                            where StepFinder.Follow(probe, candidate) is not null
                            let steps = StepFinder.Follow(ordinary, candidate)
                            where steps is { Accepted.Length: > 1 }
                            let nearest = Resemblance.Nearest(candidate, solver)
                            select (Steps: steps, Reading: new MethodReading.RungeKutta(
                                nearest?.Measured ?? candidate, nearest, steps.IsDoubled));

            // Where the last calls may be stages or not, the catalogue decides.
            if (confirmed.OrderBy(found => found.Reading.Nearest is null).FirstOrDefault() is ({ } history, var reading))
            {
                return !solver.Claims.IsAdaptive || HoldsWhenTight(solver, reading.Measured, history) ? reading : null;
            }
        }

        return null;
    }

    private static bool HoldsWhenTight(Subject solver, MeasuredTableau method, StepHistory steps)
    {
        var problem = Ordinary.WithTimes([0, steps.Accepted.Max(step => step.Size)]);
        return CallLog.Record(solver, problem, Recorded(solver, OrdinaryTolerance * Tightening)) is { } log
            && StepFinder.Follow(log, method) is not null;
    }

    private static StepControl Recorded(Subject solver, double tolerance)
    {
        var reachable = Math.Max(tolerance, solver.Claims.SinglePrecision ? Tolerances.Tight(solver) : 0);
        return StepControl.Tolerances(reachable, reachable) with { Record = MostCalls };
    }
}

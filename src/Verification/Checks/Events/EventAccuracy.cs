using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>How closely a solver must time an event: as closely as it follows the solution when there is none.</summary>
internal static class EventAccuracy
{
    // Two runs of one solver take different steps, and their errors differ by up to about this factor.
    private const double RunToRun = 10;

    // Cubic interpolation within a step is common practice at any order, and errs by the fourth power of the step.
    private const int CubicOrder = 4;

    /// <summary>The tight tolerance, or so many equal steps.</summary>
    public static StepControl Control(Subject solver, Problem problem, int steps) => solver.Claims.IsAdaptive
        ? StepControl.Tolerances(Tolerances.Tight(solver), Tolerances.Tight(solver) * Tolerances.Negligible)
        : StepControl.Fixed(problem.Span / steps);

    /// <summary>The relative error of the state that is allowed at an event, from a run without events.</summary>
    public static double AllowedError(Subject solver, Experiment plain)
    {
        var own = plain.Error(solver.Solve(plain.Problem, plain.Control).Trajectory);
        var control = plain.Control;
        return RunToRun * own + solver.ErrorFloor
            + (control.IsFixed ? Math.Pow(control.Step, CubicOrder)
                : control.Rtol * Tolerances.Allowance(solver, control.Rtol, 0));
    }

    /// <summary>The failure if an event was reported more or less often than it happens. Null if each count is right.</summary>
    /// <param name="names">What messages call each event.</param>
    /// <param name="exact">Each event's true times.</param>
    /// <param name="reported">Each event's reported times.</param>
    public static Finding? Miscount(IEnumerable<string> names, IEnumerable<double[]> exact, IEnumerable<double[]> reported) =>
        names.Zip(exact, reported).Where(one => one.Second.Length != one.Third.Length)
            .Select(one => new Finding(
                Verdict.Fail, $"It reports {one.First} {When(one.Third)}; truly that happens {When(one.Second)}.")
            {
                Symptom = one.Third.Length < one.Second.Length ? EventsCheck.Missed : EventsCheck.Invented,
            })
            .FirstOrDefault();

    /// <summary>Holds reported times, of which there are as many as true ones, to the allowed difference.</summary>
    public static Finding Timing(IEnumerable<double[]> exact, IEnumerable<double[]> reported, double allowed)
    {
        var (truly, told) = Pairs(exact, reported)
            .MaxBy(pair => double.IsNaN(pair.Told) ? double.PositiveInfinity : Math.Abs(pair.Told - pair.Truly));
        var message = $"It puts the event of t = {Figures.Brief(truly, 9)} at {Figures.Brief(told, 9)}, which is off by "
            + $"{Figures.Brief(Math.Abs(told - truly), 2)}; the accuracy of its own solution allows {Figures.Brief(allowed, 2)}.";
        return Finding.Within(Math.Abs(told - truly), allowed, message) with { Symptom = EventsCheck.Mistimed };
    }

    /// <summary>Each reported time's error, under the allowance.</summary>
    public static Chart Plot(IEnumerable<double[]> exact, IEnumerable<double[]> reported, double allowed)
    {
        var pairs = Pairs(exact, reported).ToList();
        return Plots.UnderAllowance(
            "Errors of the event times",
            new("t"),
            "error of the time",
            [.. pairs.Select(pair => pair.Truly)],
            pairs.Select(pair => Math.Abs(pair.Told - pair.Truly)),
            allowed);
    }

    private static IEnumerable<(double Truly, double Told)> Pairs(IEnumerable<double[]> exact, IEnumerable<double[]> reported) =>
        exact.Zip(reported).SelectMany(one => one.First.Order().Zip(one.Second.Order()));

    private static string When(double[] times)
    {
        const int MostShown = 6;
        return times.Length == 0
            ? "at no time"
            : $"at t = {string.Join(", ", times.Take(MostShown).Select(t => Figures.Brief(t, 5)))}"
                + (times.Length > MostShown ? $" and {times.Length - MostShown} more" : "");
    }
}

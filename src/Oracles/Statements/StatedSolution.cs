using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Tests a user's exact solution: it must start at the start, and satisfy its equation to round-off.</summary>
internal static class StatedSolution
{
    // Four times in each decade from 1e-6 to 1e6, since the unit of time is unknown. None is a round number.
    private static readonly double[] Times = [.. Enumerable.Range(-24, 49).Select(k => 1.07 * Math.Pow(10, k / 4.0))];

    /// <summary>Why the formula for this variable is no solution, as the rest of a sentence. Null if it is one.</summary>
    public static string? Refute(Model model, int variable)
    {
        var problem = model.At([0]);
        var start = At(problem, model.Exact[variable], 0);
        if (!(start - problem.Initial[variable]).MayBeZero || !double.IsFinite(start.Value))
        {
            return $"is {Figures.Exact(start.Value)} at t = 0, but the start is {Figures.Exact(problem.Initial[variable])}.";
        }

        var needsOthers = model.Field.Equations[variable].Nodes()
            .Select(node => node switch { Variable now => now.Index, Delayed past => past.Index, _ => variable })
            .Any(other => !model.Exact.ContainsKey(other));

        // A formula that satisfies its equation may still jump where it should not, or miss an event.
        var mayJump = !model.Events.IsEmpty || model.Exact[variable].Nodes().Any(Switches.IsSwitch);
        return (needsOthers ? null : AgainstEquation(problem, variable))
            ?? (needsOthers || mayJump ? AgainstReference(problem, variable) : null);
    }

    private static string? AgainstEquation(Problem problem, int variable)
    {
        var (slope, equation) =
            (problem.Model.Exact[variable].Derivative(Expression.Time), problem.Model.Field.Equations[variable]);
        var probes = Times.Concat(ProbePoint.Landmarks(problem.Model).Where(t => t > 0))
            .Select(t => (Time: t, Slope: At(problem, slope, t), Rate: At(problem, equation, t)))
            .Where(probe => probe.Slope.IsFinite && probe.Rate.IsFinite)
            .ToList();
        if (probes.Count == 0)
        {
            return "has no finite value after the start.";
        }

        // The fault is easiest to see at a time near 1.
        return (from probe in probes
                where !(probe.Slope - probe.Rate).MayBeZero
                orderby Math.Abs(Math.Log(probe.Time))
                select $"does not satisfy its equation: at t = {Figures.Brief(probe.Time)} its derivative is "
                    + $"{Figures.Brief(probe.Slope.Value, 8)}, where the equation gives {Figures.Brief(probe.Rate.Value, 8)}.")
            .FirstOrDefault();
    }

    // With no formula for the other variables of its equation, it is held against their computed values.
    private static string? AgainstReference(Problem problem, int variable)
    {
        const int Intervals = 200;
        const double Spans = 4, RoundOff = 1e-12;
        var forcing = new Forcing(problem);
        var span = Spans * Math.Max(TimeScale.Span(problem.Model), forcing.LastChange + (forcing.Period ?? 0));

        // The end is no round number, so that no probe falls on an event, where the formula may give either side.
        var times = Problem.Grid(0, span * Math.PI / 3, Intervals);
        var curve = new SolutionCurve(problem, 0, times[^1]);
        var probes = times
            .Select(t => (Time: t, Stated: At(problem, problem.Model.Exact[variable], t), True: curve.At(t)[variable]))
            .Where(probe => double.IsFinite(probe.True))
            .ToList();
        if (probes.Count < 2)
        {
            return $"cannot be tested. {curve.RefusalAt(times[1])}";
        }

        var size = probes.Max(probe => Math.Abs(probe.True));
        return (from probe in probes
                let error = probe.Stated - probe.True
                where !(error.MayBeZero || Math.Abs(error.Value) <= RoundOff * size)
                select $"is {Figures.Exact(probe.Stated.Value)} at t = {Figures.Brief(probe.Time)}, "
                    + $"where the equations give {Figures.Exact(probe.True)}.")
            .FirstOrDefault();
    }

    private static RoundedValue At(Problem problem, Expression formula, double t) => RoundedValue.Of(formula, leaf => leaf switch
    {
        Parameter parameter => problem.Parameters[parameter.Index],
        Variable variable => At(problem, problem.Model.Exact[variable.Index], t),
        Delayed delayed when t - At(problem, delayed.Lag, t).Value is var then =>
            At(problem, then < 0 ? problem.History[delayed.Index] : problem.Model.Exact[delayed.Index], then),
        _ => t,
    });
}

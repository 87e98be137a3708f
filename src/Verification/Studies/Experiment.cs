using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>One request whose exact solution the check knows. Its finding has a plot, even if the solver gives up.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Control">The step or the tolerances.</param>
/// <param name="Exact">The state at any time.</param>
internal sealed record Experiment(Problem Problem, StepControl Control, Func<double, double[]> Exact)
{
    // Enough to draw a curve, and to show where a solver that went wrong had looked.
    private const int CurvePoints = 200, PlottedCalls = 200;

    // A value has exploded when it is this many times the size of the exact solution.
    private const double Exploded = 100;

    /// <summary>With the problem's closed form, or else the reference integrator's solution.</summary>
    public Experiment(Problem problem, StepControl control)
        : this(problem, control, ClosedForms.For(problem) is { } exact ? exact.At : t => Truth.Solve(problem).Sample([t]).Rows[0])
    {
    }

    /// <summary>Times at which the plotted curve needs points of its own, because it turns sharply there.</summary>
    public IEnumerable<double> Corners { get; init; } = [];

    /// <summary>Whether the plot of the first variable has a logarithmic scale.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Each variable's unit of error. By default it is its largest size, or 1 if it stays zero.</summary>
    public double[]? Sizes { get; init; }

    /// <summary>Asks the solver. Giving up, and a number that is not finite, are failures.</summary>
    public Finding Judge(Subject solver, Func<Outcome.Solved, Finding> judge)
    {
        var outcome = solver.Ask(Problem, Control with { Record = PlottedCalls });

        // A solver that claims to take stiff problems has promised that its iteration converges at long steps.
        if (!solver.Claims.Stiff)
        {
            solver.AllowForLongStep(Problem, Control, outcome);
        }

        Finding finding;
        try
        {
            finding = judge(Subject.Require(Problem, Control, outcome));
        }
        catch (SolverFailure failure) when (outcome is not Outcome.Solved { Trajectory.IsFinite: true })
        {
            finding = failure.Finding;
        }

        return finding with { Request = new(Problem, Control), Charts = finding.Failed ? () => [Plot(outcome)] : () => [] };
    }

    /// <summary>The largest error of a run, relative to the <see cref="Sizes"/>.</summary>
    /// <param name="run">The solver's answer.</param>
    /// <param name="counts">Which output times count. By default, all.</param>
    public double Error(Trajectory run, Func<double, bool>? counts = null)
    {
        var exact = Problem.Times.Select(Exact).ToList();
        var sizes = Sizes ?? [.. Problem.Initial.Select((_, i) => exact.Max(row => Math.Abs(row[i]))).Select(s => s > 0 ? s : 1)];
        return run.Rows.Zip(exact, run.Times)
            .Where(output => counts?.Invoke(output.Third) ?? true)
            .SelectMany(output => sizes.Select((size, i) => Math.Abs(output.First[i] - output.Second[i]) / size))
            .Aggregate(0.0, Math.Max);
    }

    /// <summary>Holds an adaptive solver's answer to its tolerance, and a fixed-step one's to the given relative error.</summary>
    public Finding Hold(Subject solver, double allowedAtFixedStep) => Judge(solver, solved =>
    {
        var error = Error(solved.Trajectory);
        return Control.IsFixed
            ? Finding.Within(error, allowedAtFixedStep, $"At {Control} the relative error is {Figures.Brief(error, 2)}; "
                + $"{Figures.Brief(allowedAtFixedStep, 2)} is allowed.")
            : Tolerances.Weigh(
                error / Control.Rtol,
                Tolerances.Interpolation * Tolerances.Allowance(solver, Control.Rtol, solved.Evaluations),
                Control);
    });

    private Chart Plot(Outcome outcome)
    {
        var times = Problem.Grid(Problem.Start, Problem.End, CurvePoints).Concat(Corners).Order().ToList();
        List<Series> series = [Series.Of("exact", SeriesStyle.Line, times, times.Select(t => Exact(t)[0]))];
        if (outcome is Outcome.Solved { Trajectory: var run })
        {
            series.Add(Series.Of("its outputs", SeriesStyle.Points, run.Times, run.Column(0)));
        }

        // Many outputs tell the story by themselves.
        if (outcome.Calls is { } calls
            && (outcome is not Outcome.Solved { Trajectory.IsFinite: true } || Problem.Times.Length == 2))
        {
            var label = calls.Count < PlottedCalls ? "its calls to the equations" : $"its first {PlottedCalls} calls";
            series.Add(Series.Of(label, SeriesStyle.Points, calls.Select(call => call[0]), calls.Select(call => call[1])));
        }

        // Values that have exploded would flatten everything else on a linear scale.
        static double Size(Series one) => one.Y.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var (name, hasExploded) = (Problem.Model.Variables[0].Name, Size(series[0]) is > 0 and var size
            && series.Max(Size) > Exploded * size);
        return new(
            "The solver against the exact solution",
            new("t"),
            new(hasExploded ? $"|{name}|" : name, IsLogarithmic || hasExploded),
            [.. series.Select(one => hasExploded ? one with { Y = [.. one.Y.Select(Math.Abs)] } : one)]);
    }
}

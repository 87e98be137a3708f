using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>The charts that several checks share.</summary>
internal static class Plots
{
    // The claimed slope is drawn two decades into round-off, so that the plot shows where the errors leave it.
    private const double GuideOvershoot = 100;

    // Enough points for a smooth curve, and few enough variables for a legend.
    private const int CurvePoints = 96, MostVariables = 3;

    public static Chart Convergence(IReadOnlyList<Rung> ladder, int claim, Convergence reading, string quantity)
    {
        var anchor = ladder.FirstOrDefault(rung => rung.Error > 0 && rung.Step <= reading.Coarse.Step, ladder[0]);
        double Claimed(Rung rung) => anchor.Error * Math.Pow(rung.Step / anchor.Step, claim);
        var guide = ladder.Where(rung => Claimed(rung) > rung.RoundOff / GuideOvershoot).ToList();
        return new($"Convergence of the {quantity}", new("step", true), new($"relative {quantity}", true),
        [
            Series.Of("measured", SeriesStyle.Measurements, ladder.Select(rung => rung.Step), ladder.Select(rung => rung.Error)),
            Series.Of($"claimed order {claim}", SeriesStyle.Guide, guide.Select(rung => rung.Step), guide.Select(Claimed)),
        ]);
    }

    /// <summary>A trajectory over the true one: in the plane for two variables, against time otherwise.</summary>
    public static Chart OverTruth(Problem problem, Trajectory trajectory)
    {
        var (curve, variables) = (Truth.Of(problem.WithIntervals(CurvePoints)), problem.Model.Variables);
        if (problem.Size == 2)
        {
            return new("The orbit over the exact one", new(variables[0].Name), new(variables[1].Name),
            [
                Series.Of("exact", SeriesStyle.Line, curve.Column(0), curve.Column(1)),
                Series.Of("solver", SeriesStyle.Points, trajectory.Column(0), trajectory.Column(1)),
            ]);
        }

        var (truth, scales) = (Truth.Of(problem), Truth.Scales(problem));
        var shown = Enumerable.Range(0, problem.Size)
            .OrderByDescending(i => trajectory.Column(i).Zip(truth.Column(i), (a, b) => Math.Abs(a - b)).Max() / scales[i])
            .Take(problem.Size > MostVariables ? 1 : MostVariables)
            .Order()
            .ToList();
        return new("The solution over the exact one", new("t"), new(string.Join(", ", shown.Select(i => variables[i].Name))),
        [
            .. shown.SelectMany(i => new[]
            {
                Series.Of($"exact {variables[i].Name}", SeriesStyle.Line, curve.Times, curve.Column(i)),
                Series.Of($"solver's {variables[i].Name}", SeriesStyle.Points, trajectory.Times, trajectory.Column(i)),
            }),
        ]);
    }

    public static Chart Tolerance(IReadOnlyList<(double Rtol, double Ratio, double Allowed)> readings) =>
        new("Error against tolerance", new("relative tolerance", true), new("error / tolerance", true),
        [
            Series.Of("measured", SeriesStyle.Measurements, readings.Select(r => r.Rtol), readings.Select(r => r.Ratio)),
            Series.Of("allowed", SeriesStyle.Guide, readings.Select(r => r.Rtol), readings.Select(r => r.Allowed)),
        ]);

    /// <summary>One chart, or none if the solver does not count its evaluations.</summary>
    public static ImmutableArray<Chart> WorkPrecision(IEnumerable<(long? Evaluations, double Error)> readings, int? claim = null)
    {
        var points = readings.Where(r => r.Evaluations > 0).Select(r => (Work: (double)r.Evaluations!.Value, r.Error)).ToList();
        var work = points.Select(point => point.Work).ToList();
        Series[] guide = claim is { } order
            ? [Series.Of($"claimed order {order}", SeriesStyle.Guide, work,
                work.Select(w => points[0].Error * Math.Pow(work[0] / w, order)))]
            : [];
        return points.Count < 2 ? [] :
        [
            new("Work against precision", new("evaluations", true), new("relative error", true),
                [Series.Of("measured", SeriesStyle.Measurements, work, points.Select(point => point.Error)), .. guide]),
        ];
    }

    /// <summary>Measurements under a constant allowance, on a logarithmic scale.</summary>
    public static Chart UnderAllowance(
        string title, Axis x, string measure, IReadOnlyList<double> at, IEnumerable<double> values, double allowed) =>
        new(title, x, new(measure, true),
        [
            Series.Of("measured", SeriesStyle.Points, at, values),
            Series.Of("allowed", SeriesStyle.Guide, [at.Min(), at.Max()], [allowed, allowed]),
        ]);

    /// <summary>The first few variables of a trajectory that has no truth to be laid over.</summary>
    public static Chart Course(string title, Model model, Trajectory trajectory) => new(title, new("t"), new("population"),
    [
        .. model.Variables.Take(MostVariables)
            .Select((variable, i) => Series.Of(variable.Name, SeriesStyle.Measurements, trajectory.Times, trajectory.Column(i))),
    ]);
}

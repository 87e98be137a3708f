using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Recognises a population that falls so low that a solver loses it, and then matters again.</summary>
internal static class DeepTrough
{
    // deSolve, SciPy and MATLAB all have an atol of 1e-6 by default, and hardly anyone asks for less than 1e-16.
    private const double UsualAtol = 1e-6, LeastUsualAtol = 1e-16;

    // A trough lies a thousand times below what comes before it, and the population then grows at least tenfold.
    private const double Depth = 1e3, Recovery = 10;

    // A file that is within this share of the truth at the bottom has not lost the population.
    private const double Followed = 0.01;

    private const int Intervals = 2000, MostTested = 2;

    public static string? Find(FileComparison comparison, Trials trials)
    {
        var (problem, onset) = (comparison.Problem, trials.Onset.Time);
        var times = Problem.Grid(problem.Start, comparison.Curve.Latest, Intervals);
        var states = Array.ConvertAll(times, comparison.Curve.At);
        var troughs =
            from variable in Enumerable.Range(0, problem.Size)
            let values = Array.ConvertAll(states, state => state[variable])
            let bottom = Bottom(values, times.Count(t => t <= onset))
            where bottom >= 0 && !IsFollowed(comparison, trials, variable, times[bottom])
            orderby values[bottom]
            select (Variable: variable, Time: times[bottom], Value: values[bottom], Peak: values.Where(double.IsFinite).Max());
        foreach (var (variable, time, value, peak) in troughs.Take(MostTested))
        {
            var error = Math.Max(value, Math.Min(PointTolerance.Default.Atol, peak / Depth));
            if (Matters(comparison, trials, variable, time, error))
            {
                var (name, size) = (problem.Model.Variables[variable].Name, Figures.Brief(value, 2));
                var low = time == problem.Start ? $"starts at {size}" : $"falls to {size} near t = {Figures.Brief(time)}";
                var depth = value < LeastUsualAtol ? "far below any usual atol" : "below a usual atol of 1e-6";
                return $"The true {name} {low}, {depth}, and what follows depends on it: an error of "
                    + $"{Figures.Brief(error, 2)} there takes later values outside the tolerance. The solver probably lost it, "
                    + $"whatever its rtol. Solve for log {name} instead, or use a far smaller atol, "
                    + $"below {Figures.Brief(Followed * value, 1)}.";
            }
        }

        return null;
    }

    // The index of the deepest trough among the first `count` values, or -1. A low start counts as a trough too.
    private static int Bottom(double[] values, int count)
    {
        var (bottom, highest) = (-1, 0.0);
        for (var k = 0; k < count; highest = Math.Max(highest, values[k++]))
        {
            var isLow = values[k] is > 0 and < UsualAtol && (k == 0 || Depth * values[k] < highest);
            bottom = isLow && (bottom < 0 || values[k] < values[bottom]) ? k : bottom;
        }

        return bottom >= 0 && values.Skip(bottom).Any(value => value > (bottom == 0 ? Depth : Recovery) * values[bottom])
            && !values.Any(value => value < -values[bottom]) ? bottom : -1;
    }

    private static bool IsFollowed(FileComparison comparison, Trials trials, int variable, double time)
    {
        var row = trials.Rows.Where(error => error.Time > comparison.Problem.Start).DefaultIfEmpty()
            .MinBy(error => Math.Abs(error.Time - time));
        var truth = comparison.Curve.At(row.Time)[variable];
        return truth < UsualAtol && Math.Abs(comparison.State(row.Row)[variable] - truth) < Followed * truth;
    }

    // Whether adding this error to the variable at this time takes later values well outside the tolerance.
    private static bool Matters(FileComparison comparison, Trials trials, int variable, double time, double error)
    {
        var problem = comparison.Problem;
        var slip = new ModelEvent("a slip", [new(variable, new Variable(variable) + error)])
        {
            Schedule = new([time]),
            FiresAtStart = true,
        };
        var model = problem.Model with { Events = problem.Model.Events.Add(slip) };
        var curve = OracleResult.Of(() => new SolutionCurve(
            new(model, problem.Parameters, problem.Initial, problem.Times), problem.Start, comparison.Curve.Latest)).Value;
        if (curve is null)
        {
            return false;
        }

        var slipped = comparison.Truth.Along(curve);
        return trials.Rows.Where(row => row.Time > time)
            .SelectMany(row => comparison.Truth.At(row.Time).Zip(slipped.At(row.Time), comparison.Scales))
            .Any(cell => Math.Abs(cell.Second - cell.First) > Recovery * cell.Third.Tolerance.Around(cell.First));
    }
}

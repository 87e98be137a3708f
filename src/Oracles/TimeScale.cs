using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>How long a model must run to show its behaviour, in its own unit of time.</summary>
internal static class TimeScale
{
    // About one turn of the fastest mode, in radians or e-foldings.
    private const double Turn = 6;

    // The march samples the pace four times a radian, and looks at most twice as far ahead each time.
    private const double Sample = 0.25;
    private const int MostSamples = 48;

    // The eigenvalues of a larger Jacobian take too long, and its diagonal stands in for them.
    private const int LargestDecomposed = 100;

    // The solution is computed this many times as far as the march needs, so that one serves many samples.
    private const double Ahead = 8;

    // Some checks run for this many spans.
    private const double Reach = 4;

    private static readonly ConditionalWeakTable<Model, object> Estimates = [];

    /// <summary>
    /// The model's own span if it states one. Otherwise the time in which its fastest mode makes about one turn along
    /// the default solution, or a quarter of the time to where that solution ends. So a stiff model gets a short span.
    /// </summary>
    public static double Span(Model model) => model.Span ?? (double)Estimates.GetValue(model, key => Estimate(key));

    private static double Estimate(Model model)
    {
        var start = model.At([0]);
        var pace = Pace(start, 0, [.. start.Initial]);

        // The Jacobian may happen to vanish at the start, so the first sample also comes before any variable has changed much.
        var slopes = new double[start.Size];
        var past = PastAsPresent(start, [.. start.Initial]);
        model.Field.Compiled.Evaluate(0, start.Initial.AsSpan(), start.Parameters.AsSpan(), past, slopes);
        pace = slopes.Zip(start.Initial, (slope, y) => Math.Abs(slope / y)).Where(double.IsFinite).Append(pace).Max();
        var (t, turned, step) = (0.0, 0.0, pace > 0 ? Sample / pace : Sample);
        ReferenceSolution? known = null;
        for (var samples = 0; samples < MostSamples && turned < Turn; samples++)
        {
            if (known is null || (known.Refusal is null && !known.Covers(t + step)))
            {
                known = Truth.SolveUntilRefusal(start.WithTimes([0, Ahead * (t + step)]));
            }

            if (!known.Covers(t + step))
            {
                step /= 4;
                continue;
            }

            pace = Pace(start, t + step, known.Sample([t + step]).Rows[0]);
            if (pace * step <= 1)
            {
                // A solution with no pace of its own, such as a polynomial, still gets a modest span.
                (t, turned) = (t + step, turned + (pace > 0 ? pace * step : Sample));
            }

            step = pace > 0 ? Math.Min(2 * step, Sample / pace) : step;
        }

        if (t == 0)
        {
            return 1;
        }

        var solution = Truth.SolveUntilRefusal(start.WithTimes([0, Reach * t]));
        return Figures.Round(solution.Reached / Reach, 2);
    }

    private static double[] PastAsPresent(Problem problem, double[] state) =>
        [.. problem.Delays.Select(delay => state[delay.Variable])];

    // The fastest rate at which things change: the Jacobian's spectral radius, the forcing's, and the longest lag's.
    private static double Pace(Problem problem, double t, double[] state)
    {
        var n = problem.Size;
        var field = problem.Model.Field;
        var jacobian = new double[n * n];
        field.Jacobian(t, state, problem.Parameters.AsSpan(), PastAsPresent(problem, state), jacobian);
        var pace = !Array.TrueForAll(jacobian, double.IsFinite) ? 0
            : n > LargestDecomposed ? Enumerable.Range(0, n).Max(i => Math.Abs(jacobian[i * n + i]))
            : Matrix<double>.Build.Dense(n, n, jacobian).Evd().EigenValues.Max(value => value.Magnitude);
        var longestLag = problem.Delays.Select(delay => delay.Lag).DefaultIfEmpty().Max();
        pace = Math.Max(pace, longestLag > 0 ? 1 / longestLag : 0);
        foreach (var wave in Formulas.BottomUp(field.Equations).OfType<Application>().Where(_ => !field.IsAutonomous))
        {
            var argument = wave.Argument.ReplaceLeaves(leaf => leaf is Delayed past ? state[past.Index] : leaf);
            var rate = Math.Abs(argument.Derivative(Expression.Time).Evaluate(t, state, problem.Parameters.AsSpan()));
            pace = double.IsFinite(rate) && wave.Function is not (Function.Sqrt or Function.Log) ? Math.Max(pace, rate) : pace;
        }

        return pace;
    }
}

using System.Runtime.CompilerServices;

namespace PopVerify.Solvers;

/// <summary>Error control for any embedded pair. With dense output it interpolates all outputs but the last.</summary>
internal static class AdaptiveRun
{
    // A step this close to a stop is stretched to it, so that no sliver is left.
    private const double Stretch = 1.01;

    // Below a few units in the last place of t, stages are no longer distinct times.
    private const double ShortestRelativeStep = 1e-15;

    // This bounds the time of a run. The steps that the output times force are not counted.
    private const int MostAttempts = 5_000_000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Integrate<TEquations>(SolveRequest request, TEquations equations, EmbeddedPair pair)
        where TEquations : struct, IEquations
    {
        var times = request.Times;
        var rows = new double[times.Length][];
        var watch = EventWatch.For(request);
        var longest = Math.Min(equations.LongestStep, request.MaxStep) / Stretch;
        if (Math.Abs(times[^1] - times[0]) > longest * (MostAttempts + times.Length))
        {
            throw new ArithmeticException(
                $"It would need more than {MostAttempts} steps, as none may exceed {Figures.Brief(longest * Stretch)}.");
        }

        var (t, direction) = (times[0], times[^1] < times[0] ? -1 : 1);
        var (output, size, atBreak, ceiling) = (0, double.NaN, true, StepSizeRule.GreatestFactor);
        var rule = new StepSizeRule(pair.Order);
        for (var attempts = 0; ; attempts++)
        {
            for (; output < times.Length && times[output] == t; output++)
            {
                rows[output] = [.. pair.State];
            }

            if (output == times.Length)
            {
                return rows;
            }

            var target = pair.HasDenseOutput ? times[^1] : times[output];
            var stop = equations.NextBreak(t, target);
            if (atBreak)
            {
                // After a jump or a reset, the slope that the last step left is of no use.
                equations.Begin(t, Math.Clamp(stop - t, -longest, longest));
                pair.Restart(t);
                size = double.IsNaN(size) ? FirstStep(request, pair) : size;
            }

            if (!(size > ShortestRelativeStep * Math.Abs(t)))
            {
                throw new ArithmeticException($"The step has become too small to go on at t = {Figures.Brief(t, 8)}.");
            }

            if (attempts - output > MostAttempts)
            {
                throw new ArithmeticException($"It has tried {MostAttempts} steps and reached only t = {Figures.Brief(t, 8)}.");
            }

            size = size > longest ? longest : size;
            var end = size * Stretch >= Math.Abs(stop - t) ? stop : t + direction * size;
            var h = end - t;
            equations.Begin(t, h);
            var squaredError = pair.Attempt(t, end);
            if (!(squaredError <= 1))
            {
                (size, atBreak, ceiling) = (Math.Abs(h) * rule.Factor(squaredError, 1), false, 1);
                continue;
            }

            end = watch is null ? end : Cut(watch, pair, t, end);
            output = Interpolate(pair, t, end, times, rows, output);
            pair.Accept(t, end);
            var wasReset = watch?.Fire(end, pair.State) == true;

            // A step that ends on an output needs no restart, unless a stop may lie there too.
            atBreak = wasReset || (end == stop && (stop != target || request.Stops.Count > 0));

            // A step cut short by a stop says nothing against the size that was planned.
            var proposed = Math.Abs(h) * rule.Factor(squaredError, ceiling);
            size = proposed < size && proposed >= Math.Abs(h) ? size : proposed;
            (t, ceiling) = (end, StepSizeRule.GreatestFactor);
        }
    }

    // This is a method of its own so that a run without events allocates no closure.
    private static double Cut(EventWatch watch, EmbeddedPair pair, double t, double end) =>
        watch.Cut(t, end, pair.Next, sooner => pair.Attempt(t, sooner));

    private static int Interpolate(EmbeddedPair pair, double t, double end, double[] times, double[][] rows, int output)
    {
        StepPolynomial? polynomial = null;
        for (; end > t ? times[output] < end : times[output] > end; output++)
        {
            polynomial ??= pair.Polynomial(t, end);
            rows[output] = polynomial.Value.At(times[output]);
        }

        return output;
    }

    // The state changes by its own size in some time T, and the error of a step h is then about (h/T)^order of that size.
    // The guess sets this equal to the tolerance. A state within the tolerance of zero has no such time, so its first step
    // moves it by a hundredth of the tolerance. The controller corrects a poor guess in a few steps.
    private static double FirstStep(SolveRequest request, EmbeddedPair pair)
    {
        double state = 0, slope = 0;
        for (var i = 0; i < pair.State.Length; i++)
        {
            var tolerance = request.AbsoluteTolerance + request.RelativeTolerance * Math.Abs(pair.State[i]);
            state = Math.Max(state, Math.Abs(pair.State[i]) / tolerance);
            slope = Math.Max(slope, Math.Abs(pair.Slope[i]) / tolerance);
        }

        var span = Math.Abs(request.Times[^1] - request.Times[0]);
        var guess = (state > 1 ? Math.Pow(state, 1 - 1.0 / pair.Order) : 0.01) / slope;
        return Math.Max(guess < 0.01 * span ? guess : 0.01 * span, 1e-10 * Math.Max(span, Math.Abs(request.Times[0])));
    }
}

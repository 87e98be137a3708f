using PopVerify.Solvers;

namespace PopVerify.Tests.Acceptance;

/// <summary>The state within a step.</summary>
internal delegate double[] Interpolant(double t);

/// <summary>
/// Dormand and Prince's pair from parts, with events on its dense output, stops and a limit on the step, as libraries have them.
/// The defaults are sound; a faulty solver replaces one of them.
/// </summary>
internal sealed record Watcher(string Name) : ISolver
{
    private static readonly Tableau Method = Tableaux.DormandPrince5;

    public SolverClaims Claims { get; init; } = SolverClaims.Adaptive(5) with
    {
        Backward = true,
        MaxStep = true,
        Switches = true,
        Events = true,
        Resets = true,
    };

    /// <summary>The length of the first step.</summary>
    public Func<SolveRequest, double> FirstStep { get; init; } = request => Guess(request, limitsProbe: true, guardsZero: true);

    /// <summary>The signed step to try, from the one that error control wants and whether it is the first.</summary>
    public Func<SolveRequest, double, bool, double> Limit { get; init; } =
        (request, h, _) => Math.CopySign(Math.Min(Math.Abs(h), request.MaxStep), h);

    public Func<SolveRequest, double, double> AbsoluteTolerance { get; init; } = (request, _) => request.AbsoluteTolerance;

    public Func<SolveRequest, IEnumerable<double>> Stops { get; init; } = request => request.Stops;

    /// <summary>Whether an event happened, from its direction and its formula's values at both ends of a step.</summary>
    public Func<int, double, double, bool> Crosses { get; init; } =
        (direction, before, after) =>
            (before < 0 && after >= 0 && direction >= 0) || (before > 0 && after <= 0 && direction <= 0);

    /// <summary>The root of a function between two times.</summary>
    public Func<Func<double, double>, double, double, double> Root { get; init; } = Bisect;

    /// <summary>Which of a step's events, given in the request's order, are handled, and in what order.</summary>
    public Func<IEnumerable<(SolverEvent Event, double Fraction)>, IEnumerable<(SolverEvent Event, double Fraction)>> Order
    {
        get;
        init;
    } = found => found.OrderBy(one => one.Fraction);

    /// <summary>
    /// The time and the state from which to go on, given the event, its time, the step's end and the interpolant.
    /// </summary>
    public Func<SolverEvent, double, double, Interpolant, (double, double[])> Reset { get; init; } =
        (happening, time, _, state) => (time, happening.Reset(time, state(time)));

    /// <summary>The factor for the next step, from the signed step, its error in tolerances and the error before.</summary>
    public Func<double, double, double, double> Growth { get; init; } = (_, error, _) => UsualGrowth(error);

    /// <summary>Whether to accept a step, from its error in tolerances and whether it is the first.</summary>
    public Func<double, bool, bool> Accepts { get; init; } = (error, _) => error <= 1;

    /// <summary>Where a step ends that goes from a time to a stop.</summary>
    public Func<double, double, double> Land { get; init; } = (_, stop) => stop;

    /// <summary>Whether outputs before a reset are interpolated as if the step had ended there.</summary>
    public bool ShortensInterpolant { get; init; }

    /// <summary>Whether a step that is NaN ends the run, with the remaining outputs extrapolated.</summary>
    public bool ExtrapolatesAfterNaN { get; init; }

    public bool KeepsSlopeAfterReset { get; init; }

    /// <summary>Whether outputs are given up to the end of a step before its events are handled.</summary>
    public bool OutputsFirst { get; init; }

    public bool LandsOnOutputs { get; init; }

    public static double UsualGrowth(double error) => double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 5);

    /// <summary>The first step of Hairer, Norsett and Wanner, section II.4, which probes the equations a little ahead.</summary>
    public static double Guess(SolveRequest request, bool limitsProbe, bool guardsZero)
    {
        var (t, y, span) = (request.Times[0], request.Initial, request.Times[^1] - request.Times[0]);
        double Norm(IEnumerable<double> values) => Math.Sqrt(values
            .Zip(y, (value, size) => value / (request.AbsoluteTolerance + request.RelativeTolerance * Math.Abs(size)))
            .Average(value => value * value));
        var slope = request.Derivative(t, y);
        var probe = guardsZero && Math.Min(Norm(y), Norm(slope)) < 1e-5 ? 1e-6 * Math.Abs(span) : 0.01 * Norm(y) / Norm(slope);
        probe = Math.CopySign(limitsProbe ? Math.Min(probe, Math.Abs(span)) : probe, span);
        var bend = Norm(request.Derivative(t + probe, Vectors.Advance(y, probe, slope)).Zip(slope, (a, b) => (a - b) / probe));
        return Math.Min(100 * Math.Abs(probe), Math.Pow(0.01 / Math.Max(Math.Max(bend, Norm(slope)), 1e-15), 0.2));
    }

    /// <summary>The first time found at which the function has left the side on which it starts.</summary>
    public static double Bisect(Func<double, double> g, double from, double to)
    {
        var side = Math.Sign(g(from));
        for (var halvings = 0; halvings < 60; halvings++)
        {
            var middle = (from + to) / 2;
            (from, to) = g(middle) * side > 0 ? (middle, to) : (from, middle);
        }

        return to;
    }

    public double[][] Solve(SolveRequest request)
    {
        var (times, direction) = (request.Times, Math.Sign(request.Times[^1] - request.Times[0]));
        var (t, y, size, isFirst) = (times[0], request.Initial.ToArray(), FirstStep(request), true);
        double[] ends = [.. Stops(request).Concat(LandsOnOutputs ? times : [times[^1]]).OrderBy(end => direction * end)];
        var (slope, errorBefore, last) = (default(double[]), 1.0, (Interpolant)(_ => request.Initial));
        List<double[]> rows = [y];
        for (var attempts = 0; rows.Count < times.Length; attempts++)
        {
            if (double.IsNaN(size) && ExtrapolatesAfterNaN)
            {
                return [.. rows, .. times.Skip(rows.Count).Select(time => last(time))];
            }

            if (attempts > 100_000 || !(size > 1e-15 * Math.Abs(t)))
            {
                throw new ArithmeticException($"The step is {size}.");
            }

            var (start, stop) = (t, ends.First(end => direction * (end - t) > 0));
            var wanted = Limit(request, direction * size, isFirst);
            var end = Math.Abs(wanted) >= Math.Abs(stop - t) ? Land(t, stop) : t + wanted;
            var (h, low, high) = (end - t, Math.BitIncrement(Math.Min(t, end)), Math.BitDecrement(Math.Max(t, end)));
            double[] Inside(double time, double[] state) =>
                request.Derivative(request.Stops.Count > 0 ? Math.Min(Math.Max(time, low), high) : time, state);
            var slopes = Marcher.Slopes(Method, Inside, t, y, h, slope ??= Inside(t, y));
            var (before, next) = (y, Vectors.Advance(y, h, Method.B, slopes));
            slopes.Add(Inside(end, next));
            var error = Math.Sqrt(Vectors.Advance(new double[y.Length], h, Method.Error, slopes)
                .Select((e, i) => e / (AbsoluteTolerance(request, before[i])
                    + request.RelativeTolerance * Math.Max(Math.Abs(before[i]), Math.Abs(next[i]))))
                .Average(e => e * e));
            size = Math.Max(Math.Abs(h), end == stop && error <= 1 ? size / 5 : 0) * Growth(h, error, errorBefore);
            errorBefore = error;
            if (!Accepts(error, isFirst))
            {
                continue;
            }

            double[] Dense(double time) => time == end ? next : Method.Dense.Index().Aggregate(before, (sum, row) =>
                Vectors.Advance(sum, h * Math.Pow((time - start) / h, row.Index + 1), row.Item, slopes));
            void Output(double until) => rows.AddRange([.. times.Skip(rows.Count)
                .TakeWhile(time => direction * (time - until) <= 0)
                .Select(time => ShortensInterpolant && until != end ? start + (time - start) * h / (until - start) : time)
                .Select(time => Dense(time))]);
            (t, y, slope, isFirst, last) = (end, next, end == stop ? null : slopes[^1], false, Dense);
            var found = request.Events.Where(one => Crosses(one.Direction, one.Value(start, before), one.Value(end, next)))
                .Select(one => (one, (Root(time => one.Value(time, Dense(time)), start, end) - start) / h));
            foreach (var (happening, fraction) in Order(found).ToList())
            {
                var time = start + fraction * h;
                happening.Report(time);
                if (happening.Resets)
                {
                    Output(OutputsFirst ? end : time);
                    (t, y) = Reset(happening, time, end, Dense);
                    slope = KeepsSlopeAfterReset ? slopes[^1] : null;
                    break;
                }
            }

            Output(t);
        }

        return [.. rows];
    }
}

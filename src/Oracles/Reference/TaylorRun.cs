using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>One pass over a problem's interval, step by step, until its end or a refusal.</summary>
internal sealed class TaylorRun
{
    /// <summary>A step below this share of the distance covered means a singularity just ahead.</summary>
    private const double Stalled = 1e-21;

    /// <summary>A corner this close to where the run must stop anyway costs an error of its square, and is let pass.</summary>
    private const double HarmlessCorner = 1e-17;

    /// <summary>The step over a corner, as a share of the distance covered. It costs an error of its square.</summary>
    private const double CornerHop = 1e-19;

    /// <summary>A step off a root at the start, as a share of the interval. Its error is below its own length.</summary>
    private const double FirstHop = 1e-36;

    /// <summary>The longest step, in units. Terms that underflowed stay negligible up to here.</summary>
    private const double LongestStep = 4;

    /// <summary>The factor by which the unit shrinks when a series overflows.</summary>
    private const double Rescaling = 1.0 / 256;

    /// <summary>Where the series sets no bound, steps end at this irrational share of the interval, to be tested there.</summary>
    private const double BlindShare = 0.3819660112501051;

    /// <summary>A step that is short for other reasons tries a series of this order first, and then this many more.</summary>
    private const int LowestOrder = 8, OrderIncrement = 3;

    /// <summary>The error, in step errors, that the test at a step's end lets pass.</summary>
    private const double DefectAllowance = 2;

    private readonly Problem problem;
    private readonly ReferencePrecision precision;
    private readonly PreparedModel prepared;
    private readonly DoubleDouble[] inputs;
    private readonly DoubleDouble end;
    private readonly DelayedPast past;
    private readonly WorkLimit work;
    private readonly DoubleDouble[] state;
    private readonly DoubleDouble[] next;
    private readonly DoubleDouble[] slopes;
    private DoubleDouble place;
    private double unit;

    public TaylorRun(Problem problem, ReferencePrecision precision)
    {
        (this.problem, this.precision, prepared) = (problem, precision, PreparedModel.Of(problem.Model));
        inputs = Array.ConvertAll<double, DoubleDouble>(
            [problem.Start, .. problem.Parameters, .. problem.Initial], DoubleDouble.FromDecimal);
        Direction = problem.End < problem.Start ? -1 : 1;
        end = (DoubleDouble.FromDecimal(problem.End) - Start).Scaled(Direction);
        if (!end.IsFinite || !Array.TrueForAll(inputs, input => input.IsFinite))
        {
            throw new OracleRefusal("The problem has a time, a parameter or an initial value that is not a finite number.");
        }

        past = new(problem, prepared.Lags(inputs), Segments);
        work = new(precision.Patience);
        (state, next, slopes) = (inputs[^problem.Size..], new DoubleDouble[problem.Size], new DoubleDouble[problem.Size]);
        unit = PowerOfTwoAbove(Math.Min(end.Hi, past.ShortestLag));
        StopReason = Integrate();
        if (Segments.Count == 0)
        {
            Segments.Add(new(0, 0, 1, 1, state));
        }
    }

    public DoubleDouble Start => inputs[0];

    /// <summary>1 forward in time, -1 backward.</summary>
    public int Direction { get; }

    /// <summary>The steps taken; at least one, if only of length zero.</summary>
    public List<Segment> Segments { get; } = [];

    /// <summary>Why the run ended early, if it did.</summary>
    public StopReason? StopReason { get; }

    private string When => Figures.Brief((Start + place.Scaled(Direction)).Hi, 10);

    private static double PowerOfTwoAbove(double length) => Math.ScaleB(2, Math.Clamp(Math.ILogB(length), -1000, 1000));

    private StopReason? Integrate()
    {
        while (!DelayedPast.HasReached(place, end))
        {
            var tape = prepared.TapeFor(inputs, past.SourcesAt(place));
            var expansion = new TaylorExpansion(tape, tape.Constants(inputs, precision.Perturbation), precision.Order);
            var stop = past.NextSwitch(place, end);
            while (!DelayedPast.HasReached(place, stop))
            {
                if (Step(expansion, stop) is { } reason)
                {
                    return reason;
                }

                var last = Segments[^1];
                if (!work.Allows(tape, last, (end - place).Hi) && !DelayedPast.HasReached(place, end))
                {
                    return StopReason.OfWork(Segments.Count, (last.To - last.From).Hi, past.ShortestLag, When);
                }
            }
        }

        return null;
    }

    private StopReason? Step(TaylorExpansion expansion, DoubleDouble stop)
    {
        if (Expand(expansion) is not { } supported)
        {
            var reason = StopReason.OfUndefined(problem.Model, expansion, When);
            return precision.PassesKinks && Segments.Count == 0 && TryLeaveStart(expansion) ? null : reason;
        }

        var heedCorners = (stop - place).Hi > HarmlessCorner * stop.Hi;
        var bound = double.IsFinite(supported) ? supported : BlindShare * end.Hi / unit;
        var smooth = StepSize.WithinOperandLimits(expansion, Math.Min(bound, LongestStep), corners: false);
        var step = heedCorners ? StepSize.WithinOperandLimits(expansion, smooth, corners: true) : smooth;
        var hop = CornerHop * place.Hi;
        if (precision.PassesKinks && step * unit < hop && hop <= smooth * unit)
        {
            Hop(expansion, hop);
            return null;
        }

        var limit = DoubleDouble.Min(stop, past.Reach(place, place + step * unit, DefectAllowance * precision.StepError));
        while (step * unit > Stalled * place.Hi + StepSize.SmallestFullPrecision)
        {
            // Equal steps up to the limit leave no sliver before it.
            var parts = Math.Ceiling((limit - place).Hi / (step * unit));
            var target = parts <= 1 ? limit : place + Math.Min(step * unit, (limit - place).Hi / parts);
            var s = (target - place).Scaled(1 / unit);
            if (SatisfiesEquations(expansion, s))
            {
                Accept(expansion, target);
                unit = PowerOfTwoAbove(Math.Min(step * unit, past.ShortestLag));
                return null;
            }

            if (expansion.Order < precision.Order)
            {
                expansion.ExtendTo(precision.Order);
            }
            else
            {
                step = StepSize.Retreat * s.Hi;
            }
        }

        return StopReason.OfStall(problem.Model, expansion, step, When);
    }

    /// <summary>
    /// A fractional power of zero has a value but no series. Euler steps too short to matter move each variable off zero in
    /// turn. If the basis stays there, the solution may not be unique, and the run is put back at its start.
    /// </summary>
    private bool TryLeaveStart(TaylorExpansion expansion)
    {
        for (var hops = 0; hops < state.Length; hops++)
        {
            unit = PowerOfTwoAbove(FirstHop * end.Hi);
            expansion.Begin(place.Scaled(Direction), state, Direction * unit);
            Hop(expansion, unit);
            if (Expand(expansion) is not null)
            {
                return true;
            }
        }

        Segments.Clear();
        place = 0;
        inputs.AsSpan(^state.Length).CopyTo(state);
        return false;
    }

    /// <summary>
    /// Expands about the current place. Gives the step that the series supports, or null if there is no series.
    /// </summary>
    private double? Expand(TaylorExpansion expansion)
    {
        for (; unit > Rescaling * Stalled * place.Hi + StepSize.SmallestFullPrecision; unit *= Rescaling)
        {
            past.Supply(expansion, place, unit);
            expansion.Begin(place.Scaled(Direction), state, Direction * unit);

            // Later steps may want a delayed value's polynomial for some way beyond its own step.
            var useful = Math.Min((end - place).Hi, LongestStep * past.ShortestLag) / unit;
            var order = useful <= LongestStep ? LowestOrder : precision.Order;
            double supported;
            do
            {
                expansion.ExtendTo(Math.Min(order, precision.Order));
                supported = StepSize.FromLastTerms(expansion, precision.Tolerance);
                order += OrderIncrement;
            }
            while (expansion.Order < precision.Order && (supported < useful || double.IsInfinity(supported)));

            if (!double.IsNaN(supported))
            {
                return supported;
            }
        }

        return null;
    }

    /// <summary>
    /// Whether the polynomials still solve the equations at s. Their last terms cannot show this where terms vanish, as
    /// those of t^40 do at 0. A missing term of order k leaves a defect k times its size.
    /// </summary>
    private bool SatisfiesEquations(TaylorExpansion expansion, DoubleDouble s)
    {
        for (var i = 0; i < state.Length; i++)
        {
            (next[i], slopes[i]) = Polynomial.ValueAndSlope(expansion.Variable(i), s);
        }

        expansion.EvaluateAt(s, next);
        double[]? noise = null;
        var relativeError = DefectAllowance * precision.StepError;
        for (var i = 0; i < state.Length; i++)
        {
            var defect = Math.Abs((slopes[i] - expansion.Slope(i)).Hi) * s.Hi;
            var size = Polynomial.Magnitude(expansion.Variable(i), s.Hi);
            var allowed = expansion.Order * (relativeError * size + StepSize.Negligible);
            if (defect > allowed)
            {
                // No shorter step would cure what cancellation in the equations causes.
                noise ??= expansion.SlopeNoise(s.Hi, relativeError);
                allowed += s.Hi * noise[i];
            }

            if (!(next[i].IsFinite && defect <= allowed))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes a step that is too short to need a test.</summary>
    private void Hop(TaylorExpansion expansion, double length)
    {
        for (var i = 0; i < state.Length; i++)
        {
            next[i] = Polynomial.Value(expansion.Variable(i), length / unit);
        }

        Accept(expansion, place + length);
    }

    private void Accept(TaylorExpansion expansion, DoubleDouble target)
    {
        var terms = expansion.Order + 1;
        var coefficients = new DoubleDouble[state.Length * terms];
        for (var i = 0; i < state.Length; i++)
        {
            expansion.Variable(i).CopyTo(coefficients.AsSpan(i * terms));
            state[i] = precision.Perturbation.Apply(next[i]);
        }

        Segments.Add(new(place, target, unit, terms, coefficients));
        place = target;
    }
}

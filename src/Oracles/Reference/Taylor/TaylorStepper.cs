namespace PopVerify.Oracles;

/// <summary>The explicit integrator: each step is the solution's own Taylor series.</summary>
internal sealed class TaylorStepper(RunState run)
{
    /// <summary>
    /// A root such as sqrt(x) has no series at x = 0, so the run leaves that point by an Euler step too short to matter. Its
    /// length is the first share of the distance covered, or at the start the second share of the tolerance times the span.
    /// </summary>
    private const double EulerShare = 1e-19, FirstEulerShare = 1e-4;

    /// <summary>If a growing root keeps the steps below this share of that length, the Euler step is taken instead.</summary>
    private const double TooShort = 0.01;

    /// <summary>The longest step, in units. Terms that underflowed stay negligible up to here.</summary>
    private const double LongestStep = 4;

    /// <summary>The factor by which the unit shrinks when a series overflows.</summary>
    private const double Rescaling = 1.0 / 256;

    /// <summary>Where the series sets no bound, steps end at this irrational share of the interval, to be tested there.</summary>
    private const double ShareWithoutBound = 0.3819660112501051;

    /// <summary>A step that is short for other reasons tries a series of this order first, and then this many more.</summary>
    private const int LowestOrder = 8, OrderIncrement = 3;

    /// <summary>The error, in step errors, that the test at a step's end lets pass.</summary>
    private const double DefectAllowance = 2;

    private readonly ReferencePrecision precision = run.Precision;
    private readonly DoubleDouble[] next = new DoubleDouble[run.State.Length];
    private readonly DoubleDouble[] slopes = new DoubleDouble[run.State.Length];
    private TaylorExpansion expansion = null!;
    private double[]? margins;
    private int eulerStepsLeft;
    private double unit = StepSize.PowerOfTwoAbove(Math.Min(run.End.Hi, run.Past.ShortestLag));

    /// <summary>Whether the last step was kept short by stability rather than by accuracy.</summary>
    public bool MetStiffness { get; private set; }

    /// <summary>Why there was no last step, or why the run ends if a tentative one meets no switch.</summary>
    public StopReason? Failure { get; private set; }

    /// <summary>The runs that estimate the error take longer Euler steps, so that the estimate includes their error.</summary>
    private double EulerLength => (1 + precision.Perturbation.Seed)
        * Math.Max(EulerShare * run.Place.Hi, FirstEulerShare * precision.Tolerance * run.End.Hi);

    private double ShortestStep => StepSize.Stalled * run.Place.Hi + StepSize.SmallestFullPrecision;

    /// <summary>
    /// Takes up a piece at the run's place, where each slot is known to within its entry in <paramref name="errors"/>.
    /// </summary>
    public void Begin(SmoothPiece piece, double[] errors)
    {
        expansion = new(piece, precision.Order, precision.PassesKinks);
        (margins, eulerStepsLeft) = (run.Place.Hi > 0 ? errors : null, precision.PassesKinks ? next.Length : 0);
    }

    /// <summary>Prepares to follow a step of this length that the other integrator took.</summary>
    public void Follow(double length) => unit = StepSize.PowerOfTwoAbove(Math.Min(length, run.Past.ShortestLag));

    /// <summary>
    /// The course of the watched switches over a step that is not taken, and that step's length in its own units.
    /// </summary>
    public (SwitchPolynomial[] Courses, double Length) Preview()
    {
        // The unit may be left from far shorter steps, over which no switch would seem to move.
        const double Widening = 1 << 20;
        var widest = StepSize.PowerOfTwoAbove(Math.Min(run.End.Hi, run.Past.ShortestLag));
        var found = Expand(run.End);
        for (var before = 0.0; found > LongestStep * LongestStep && unit > before && unit < widest; found = Expand(run.End))
        {
            (before, unit) = (unit, Math.Min(widest, StepSize.PowerOfTwoAbove(unit * Math.Min(found.Value, Widening) / 2)));
        }

        if (found is not { } supported)
        {
            return ([], 0);
        }

        var step = StepSize.WithinOperandLimits(expansion, Math.Min(supported, LongestStep));
        expansion.EvaluateAt(0, run.State);
        return (Courses(step), step);
    }

    /// <summary>A step towards <paramref name="stop"/>, or null with a <see cref="Failure"/>.</summary>
    public Step? Step(DoubleDouble stop)
    {
        var (place, before) = (run.Place, unit);
        MetStiffness = false;
        if (Expand(stop) is not { } supported)
        {
            // Equations such as 1/(1 + K/x) have a value at x = 0 but no series. Steps too short to matter move x off zero.
            Failure = StopReason.OfUndefined(run.Model, expansion, run.When);
            return eulerStepsLeft-- > 0 || run.Past.IsFinerThan(EulerLength, place) ? EulerStep(stop) : null;
        }

        var bound = double.IsFinite(supported) ? supported : ShareWithoutBound * run.End.Hi / unit;
        var step = StepSize.WithinOperandLimits(expansion, Math.Min(bound, LongestStep));
        if (precision.PassesKinks && step * unit < TooShort * EulerLength && Array.Exists(expansion.Piece.Limits, IsLeavingZero))
        {
            return EulerStep(stop);
        }

        var limit = DoubleDouble.Min(stop, run.Past.Reach(place, place + step * unit, DefectAllowance * precision.StepError));
        while (step * unit > ShortestStep)
        {
            var target = run.Target(limit, step * unit);
            var s = (target - place).Scaled(1 / unit);
            if (SatisfiesEquations(s) ? SwitchesAreResolved(s) : expansion.HasFlatRoot && s.Hi * unit <= EulerLength)
            {
                var taken = Taken(target);
                MetStiffness = expansion.Order == precision.Order && StepSize.IsLimitedByStability(expansion, s.Hi);
                (unit, eulerStepsLeft) = (StepSize.PowerOfTwoAbove(Math.Min(step * unit, run.Past.ShortestLag)), 0);
                return taken;
            }

            if (expansion.Order < precision.Order)
            {
                expansion.ExtendTo(precision.Order);
            }
            else
            {
                step = StepSize.Shortening * s.Hi;
            }
        }

        Failure = StopReason.OfStall(run.Model, expansion, step, run.When);
        unit = before;
        if (run.Past.IsFinerThan(EulerLength, place))
        {
            return EulerStep(stop);
        }

        // The steps also shrink to nothing as max(x, 0)^1.5 nears zero. The run can go on if the switch is right there.
        return precision.PassesKinks && !Failure.IsBlowUp && expansion.Piece.Watched.Length > 0 && EulerStep(stop) is { } euler
            ? euler with { IsTentative = true }
            : null;
    }

    /// <summary>Whether it is the base of a root, and so near zero that one Euler step would double it.</summary>
    private bool IsLeavingZero(OperandStepLimit limit) => limit.Instruction.IsRoot
        && expansion.Series(limit.Slot) is [var basis, var slope, ..] && basis.Hi is > 0 and < 1
        && slope.Hi * EulerLength > basis.Hi * unit;

    private Step? EulerStep(DoubleDouble stop)
    {
        var target = DoubleDouble.Min(run.Place + EulerLength, stop);
        unit = StepSize.PowerOfTwoAbove(EulerLength);
        BeginExpansion();
        for (var i = 0; i < next.Length; i++)
        {
            next[i] = Polynomial.Value(expansion.Variable(i), (target - run.Place).Scaled(1 / unit));
        }

        // A switch's series needs a second term to show where it is heading.
        expansion.ExtendTo(2);
        expansion.EvaluateAt(0, run.State);
        return Array.TrueForAll(next, value => value.IsFinite) ? Taken(target, terms: 2) : null;
    }

    private void BeginExpansion()
    {
        run.Past.Supply(expansion, run.Place, unit);
        expansion.Begin(run.Place.Scaled(run.Direction), run.State, run.Direction * unit, margins);
    }

    /// <summary>Expands about the run's place. Gives the step that the series supports, or null if there is no series.</summary>
    private double? Expand(DoubleDouble stop)
    {
        // The unit may date from long ago, before an implicit stretch.
        var first = unit = Math.Max(unit, StepSize.PowerOfTwoAbove(ShortestStep));
        for (; unit > Rescaling * StepSize.Stalled * run.Place.Hi + StepSize.SmallestFullPrecision; unit *= Rescaling)
        {
            BeginExpansion();

            // Later steps may want a delayed value's polynomial for some way beyond its own step.
            var horizon = double.IsFinite(run.Past.ShortestLag) ? run.End : stop;
            var useful = Math.Min((horizon - run.Place).Hi, LongestStep * run.Past.ShortestLag) / unit;
            var order = useful <= LongestStep ? LowestOrder : precision.Order;
            double supported;
            do
            {
                expansion.ExtendTo(Math.Min(order, precision.Order));
                supported = StepSize.FromLastTerms(expansion, precision.Tolerance);
                order += OrderIncrement;
            }
            while (expansion.Order < precision.Order && (supported < useful || double.IsInfinity(supported)));

            run.Work.SpendOnSeries(expansion.Piece, expansion.Order);
            if (!double.IsNaN(supported) && Array.TrueForAll(expansion.Piece.Watched, HasSeries))
            {
                return supported;
            }
        }

        unit = first;
        return null;
    }

    private bool HasSeries(Instruction locate) => double.IsFinite(
        Polynomial.Magnitude(expansion.Series(locate.Left), 1) + Polynomial.Magnitude(expansion.Series(locate.Right), 1));

    /// <summary>
    /// Whether the polynomials still solve the equations at s. Their last terms cannot show this where terms vanish, as those of
    /// t^40 do at 0. A missing term of order k leaves a defect k times its size, and that of a flat root may be the first.
    /// </summary>
    private bool SatisfiesEquations(DoubleDouble s)
    {
        for (var i = 0; i < next.Length; i++)
        {
            (next[i], slopes[i]) = Polynomial.ValueAndSlope(expansion.Variable(i), s);
        }

        expansion.EvaluateAt(s, next);
        run.Work.SpendOnValues(expansion.Piece);
        double[]? noise = null;
        var relativeError = DefectAllowance * precision.StepError;
        for (var i = 0; i < next.Length; i++)
        {
            var defect = Math.Abs((slopes[i] - expansion.Slope(i)).Hi) * s.Hi;
            var size = Polynomial.Magnitude(expansion.Variable(i), s.Hi);
            var allowed = (expansion.HasFlatRoot ? 1 : expansion.Order) * (relativeError * size + StepSize.Negligible);
            if (defect > allowed)
            {
                // No shorter step would cure what cancellation in the equations causes.
                noise ??= expansion.Errors(s.Hi, relativeError);
                allowed += s.Hi * unit * noise[expansion.Piece.Rates[i]];
            }

            if (!(next[i].IsFinite && defect <= allowed))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the series of the switches' operands hold up to s. A trigger may move faster than any variable.</summary>
    private bool SwitchesAreResolved(DoubleDouble s)
    {
        if (expansion.Piece.Watched.Length == 0 || (expansion.HasFlatRoot && s.Hi * unit <= EulerLength))
        {
            return true;
        }

        var relativeError = 2 * DefectAllowance * precision.StepError;
        var errors = expansion.Errors(s.Hi, relativeError);
        foreach (var locate in expansion.Piece.Watched)
        {
            foreach (var slot in (ReadOnlySpan<int>)[locate.Left, locate.Right])
            {
                var series = expansion.Series(slot);
                var allowed = errors[slot] + relativeError * Polynomial.Magnitude(series, s.Hi) + StepSize.Negligible;
                if (slot >= next.Length && !(Math.Abs((Polynomial.Value(series, s) - expansion.Values[slot]).Hi) <= allowed))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private SwitchPolynomial[] Courses(double s)
    {
        var watched = expansion.Piece.Watched;
        if (watched.Length == 0)
        {
            return [];
        }

        var errors = expansion.Errors(s, precision.Resolution);
        ReadOnlySpan<DoubleDouble> Terms(int slot) =>
            slot < next.Length && expansion.Order > 2 ? expansion.Variable(slot) : expansion.Series(slot);
        return Array.ConvertAll(watched, locate => SwitchPolynomial.Of(
            locate,
            Terms(locate.Left),
            Terms(locate.Right),
            RunningError.Margin(locate, expansion.Values, errors, precision.Resolution)));
    }

    private Step Taken(DoubleDouble target, int terms = 0)
    {
        terms = terms > 0 ? terms : expansion.Order + 1;
        var (coefficients, end) = (new DoubleDouble[next.Length * terms], new DoubleDouble[next.Length]);
        for (var i = 0; i < next.Length; i++)
        {
            expansion.Variable(i)[..terms].CopyTo(coefficients.AsSpan(i * terms));
            end[i] = expansion.Piece.IsSteady[i] ? next[i] : precision.Perturbation.Apply(next[i]);
        }

        margins = null;
        return new(new(run.Place, target, unit, terms, coefficients), end, Courses((target - run.Place).Hi / unit));
    }
}

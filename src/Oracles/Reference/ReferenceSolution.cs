using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The reference integrator's solution at any time from the start to <see cref="Reached"/>. Safe to share between threads.
/// </summary>
/// <remarks>At the time of an event it gives the state after it.</remarks>
internal sealed class ReferenceSolution
{
    /// <summary>A time may pass either end by this share of the ends' sizes: the rounding of a computed grid.</summary>
    private const double TimeRounding = 1e-15;

    /// <summary>A time in full precision is that of an event if it is within this many of the run's resolutions.</summary>
    private const double EventRounding = 1000;

    /// <summary>Beyond this share of the way to a singular point, even runs that agree on it differ widely.</summary>
    private const double NearStop = 0.99;

    /// <summary>Runs agree on a blow-up if its times differ by no more than this share.</summary>
    private const double SameBlowUp = 1e-6;

    private readonly List<Segment> segments;
    private readonly DoubleDouble start;
    private readonly int direction;
    private readonly double sameTime;
    private readonly Lazy<ErrorEstimate> error;

    public ReferenceSolution(Problem problem, ReferencePrecision precision)
    {
        var wanted = precision.KeepsOutputsOnly ? problem.Times.Select(t => Math.Abs(t - problem.Start)).Order().ToArray() : null;
        var run = new ReferenceRun(problem, precision, wanted);
        (Problem, segments, start, direction, StopReason) = (problem, run.Segments, run.Start, run.Direction, run.StopReason);
        (Steps, ImplicitSteps, WorkShare) = (run.Steps, run.ImplicitSteps, run.WorkShare);
        Discontinuities = [.. run.Discontinuities];
        Reached = Refusal is null ? problem.End : (start + segments[^1].To.Scaled(direction)).Hi;
        sameTime = Math.Min(TimeRounding, EventRounding * precision.Resolution);
        error = new(() => new(problem, precision, segments));
    }

    public Problem Problem { get; }

    /// <summary>What ends the solution before the problem does; null if nothing does.</summary>
    public StopReason? StopReason { get; }

    public string? Refusal => StopReason?.Message;

    /// <summary>
    /// The time by which the problem has magnified rounding errors so much that this may be another solution than the true one.
    /// Null if that was not seen. Like <see cref="ErrorAt"/>, it solves the problem twice more.
    /// </summary>
    public double? DivergedAt
    {
        get
        {
            var (place, last) = (error.Value.DivergedAt, segments[^1].To.Hi);
            var isReal = StopReason is null || place < NearStop * last
                || (StopReason.IsBlowUp && error.Value.EndShift > SameBlowUp * last);
            return isReal ? start.Hi + direction * place : null;
        }
    }

    /// <summary>
    /// <see cref="StopReason"/>, unless rounding had led the run astray before. From a start on an unstable equilibrium,
    /// rounding alone can lead to a blow-up that the true solution does not have.
    /// </summary>
    public StopReason? ConfirmedStopReason =>
        StopReason is { IsWorkLimit: false } && DivergedAt is { } t ? StopReason.OfRounding(t, ofInputs: false) : StopReason;

    /// <summary>Set if <see cref="ErrorAt"/> turns infinite only because its own runs reached the work limit.</summary>
    public StopReason? WorkLimitOfEstimate => error.Value.WorkLimit;

    /// <summary>The problem's end, or the time of the refusal.</summary>
    public double Reached { get; }

    public int Steps { get; }

    /// <summary>How many of the steps were implicit, because the problem is stiff there.</summary>
    public int ImplicitSteps { get; }

    /// <summary>The share of the usual work limit that the run used.</summary>
    public double WorkShare { get; }

    /// <summary>Where the steps end, in order.</summary>
    public IEnumerable<double> StepTimes => segments.Select(segment => (start + segment.To.Scaled(direction)).Hi);

    /// <summary>The switches and events that were met, in order.</summary>
    public ImmutableArray<Discontinuity> Discontinuities { get; }

    /// <summary>Whether the solution is known at this time. The time of a refusal is itself not covered.</summary>
    public bool Covers(double t) => Covers(Place(t));

    /// <summary>
    /// The state in full precision. To ask at the decimal that a double stands for, use
    /// <see cref="DoubleDouble.FromDecimal"/>.
    /// </summary>
    /// <exception cref="OracleRefusal">The time is not covered.</exception>
    public DoubleDouble[] At(DoubleDouble t)
    {
        var place = Place(t);
        var segment = segments[Locate(ref place, sameTime)];
        return [.. Enumerable.Range(0, Problem.Size).Select(i => Flushed(segment.Value(i, place)))];
    }

    /// <summary>The state in doubles, without allocating.</summary>
    /// <exception cref="OracleRefusal">The time is not covered.</exception>
    public void At(double t, Span<double> state)
    {
        var place = Place(t);
        var segment = segments[Locate(ref place, TimeRounding)];
        var s = segment.Argument(place);
        for (var i = 0; i < Problem.Size; i++)
        {
            state[i] = Flushed(segment.ImplicitErrors is null
                ? Polynomial.RoundedValue(segment.Series(i), s)
                : Polynomial.Value(segment.Series(i), s)).Hi;
        }
    }

    /// <summary>The state before any event at this time.</summary>
    /// <exception cref="OracleRefusal">The time is not covered.</exception>
    public double[] Before(double t)
    {
        var slack = TimeRounding * (Math.Abs(t - Problem.Start) + Math.Abs(Problem.Start));
        var (low, high) = (0, Discontinuities.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Discontinuities[middle].Time < t - slack ? (middle + 1, high) : (low, middle);
        }

        return low < Discontinuities.Length && Math.Abs(Discontinuities[low].Time - t) <= slack
            ? [.. Discontinuities[low].Before]
            : Sample([t]).Rows[0];
    }

    /// <exception cref="OracleRefusal">A time is not covered.</exception>
    public Trajectory Sample(ImmutableArray<double> times)
    {
        var rows = new double[times.Length][];
        for (var k = 0; k < rows.Length; k++)
        {
            At(times[k], rows[k] = new double[Problem.Size]);
        }

        return new(times, rows);
    }

    /// <summary>
    /// An estimate from above of each variable's absolute error; infinite once the problem has amplified it beyond use.
    /// </summary>
    /// <remarks>The first call solves the problem twice more. Whoever never asks pays nothing.</remarks>
    /// <exception cref="OracleRefusal">The time is not covered.</exception>
    public double[] ErrorAt(DoubleDouble t)
    {
        var place = Place(t);
        return error.Value.At(Locate(ref place, sameTime), place, sameTime * (place.Hi + Math.Abs(start.Hi)));
    }

    /// <summary>What is left of a variable that has underflowed need not even have its sign.</summary>
    private static DoubleDouble Flushed(DoubleDouble value) => Math.Abs(value.Hi) < StepSize.Negligible ? 0 : value;

    private DoubleDouble Place(DoubleDouble t) => (t - start).Scaled(direction);

    /// <summary>
    /// Measured from the start's double, as a solver measures it, so that the start gives the initial values exactly.
    /// </summary>
    private DoubleDouble Place(double t) => ((DoubleDouble)t - Problem.Start).Scaled(direction);

    private bool Covers(DoubleDouble place)
    {
        var slack = TimeRounding * Math.Max(Math.Abs(Problem.Start), Math.Abs(Reached));
        var last = segments[^1].To.Hi;
        return place.Hi >= -slack && place.Hi <= (Refusal is null ? last + slack : Math.Max(0, last - slack));
    }

    /// <summary>The segment that holds a place. One that falls short of an event only by rounding is moved up to it.</summary>
    private int Locate(ref DoubleDouble place, double rounding)
    {
        if (!Covers(place))
        {
            throw new OracleRefusal(Refusal
                ?? $"The reference solution runs from t = {Figures.Exact(Problem.Start)} to {Figures.Exact(Reached)} only.");
        }

        var position = Segment.Find(segments, place);
        var latest = place + rounding * (Math.Abs(place.Hi) + Math.Abs(start.Hi));
        for (var k = position + 1; k < segments.Count && segments[k].From <= latest; k++)
        {
            (position, place) = segments[k].Events > segments[position].Events ? (k, segments[k].From) : (position, place);
        }

        return position;
    }
}

using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The reference integrator's solution at any time from the start to <see cref="Reached"/>. Safe to share between threads.
/// </summary>
internal sealed class ReferenceSolution
{
    /// <summary>A time may pass either end by this share of the ends' sizes: the rounding of a computed grid.</summary>
    private const double TimeRounding = 1e-15;

    private readonly List<Segment> segments;
    private readonly DoubleDouble start;
    private readonly int direction;
    private readonly Lazy<ErrorEstimate> error;

    public ReferenceSolution(Problem problem, ReferencePrecision precision)
    {
        var run = new TaylorRun(problem, precision);
        (Problem, segments, start, direction, StopReason) = (problem, run.Segments, run.Start, run.Direction, run.StopReason);
        Reached = Refusal is null ? problem.End : (start + segments[^1].To.Scaled(direction)).Hi;
        error = new(() => new(problem, precision, segments));
    }

    public Problem Problem { get; }

    /// <summary>What ends the solution before the problem does; null if nothing does.</summary>
    public StopReason? StopReason { get; }

    public string? Refusal => StopReason?.Message;

    /// <summary>The problem's end, or the time of the refusal.</summary>
    public double Reached { get; }

    public int Steps => segments.Count;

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
        var segment = segments[Locate(place)];
        return [.. Enumerable.Range(0, Problem.Size).Select(i => segment.Value(i, place))];
    }

    /// <summary>The state in doubles, without allocating.</summary>
    /// <exception cref="OracleRefusal">The time is not covered.</exception>
    public void At(double t, Span<double> state)
    {
        var place = Place(t);
        var segment = segments[Locate(place)];
        var s = segment.Argument(place);
        for (var i = 0; i < Problem.Size; i++)
        {
            state[i] = Polynomial.RoundedValue(segment.Series(i), s);
        }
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
        var segment = Locate(Place(t));
        return [.. Enumerable.Range(0, Problem.Size).Select(i => error.Value.Of(segment, i))];
    }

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

    private int Locate(DoubleDouble place) => Covers(place)
        ? Segment.Find(segments, place)
        : throw new OracleRefusal(
            Refusal ?? $"The reference solution runs from t = {Figures.Exact(Problem.Start)} to {Figures.Exact(Reached)} only.");
}

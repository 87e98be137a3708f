using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Bounds on a formula over a stretch of time. Unlike samples, they cannot miss a brief pulse. They may be wider than need be,
/// and they ignore round-off.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    private static readonly Interval Anything = new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => Low == High ? 0 : High - Low;

    public double Middle => (Low + High) / 2;

    private bool HoldsZero => Low <= 0 && High >= 0;

    /// <param name="formula">A formula in time and the parameters.</param>
    /// <param name="time">The stretch.</param>
    /// <param name="parameters">Their values.</param>
    public static Interval Of(Expression formula, Interval time, ImmutableArray<double> parameters) =>
        formula.Fold<Interval>((node, of) => node switch
        {
            Time => time,
            Negation negation => of(negation.Operand).Map(x => -x),
            Application call => Apply(call.Function, of(call.Argument)),
            Binary binary => Apply(binary.Operator, of(binary.Left), of(binary.Right)),
            Relation relation => Compare(relation, of(relation.Left), of(relation.Right)),
            Choice choice => of(choice.Condition) is var condition && condition.Width == 0
                ? of(condition.Low != 0 ? choice.Then : choice.Otherwise)
                : Around(of(choice.Then).Low, of(choice.Then).High, of(choice.Otherwise).Low, of(choice.Otherwise).High),
            Floor floor => of(floor.Argument).Map(Math.Floor),
            Lookup lookup => Look(lookup.Series, of(lookup.Argument)),
            _ => Around(node.Evaluate(0, [], parameters.AsSpan())),
        });

    private static Interval Around(params ReadOnlySpan<double> values)
    {
        var (low, high) = (values[0], values[0]);
        foreach (var value in values)
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return double.IsNaN(low) ? Anything : new(low, high);
    }

    private static Interval Apply(Function function, Interval x) => function switch
    {
        Function.Sin => x.Sine(),
        Function.Cos => x.Map(angle => angle + Math.PI / 2).Sine(),
        Function.Tan when x.Passes(Math.PI / 2, Math.PI) => Anything,
        Function.Cosh or Function.Abs => x.Size().Map(size => function.Apply(size)),
        _ => x.Map(value => function.Apply(value)),
    };

    private static Interval Apply(Operator op, Interval a, Interval b) => op switch
    {
        Operator.Multiply when a == default || b == default => default,
        Operator.Divide when b.HoldsZero => Anything,
        Operator.Power when b.Width == 0 && double.IsEvenInteger(b.Low) => Corners(op, a.Size(), b),
        Operator.Power when a.Low < 0 && (b.Width > 0 || (b.Low < 0 && a.HoldsZero)) => Anything,
        _ => Corners(op, a, b),
    };

    // For an operation that is monotonic in each operand.
    private static Interval Corners(Operator op, Interval a, Interval b) =>
        Around(op.Apply(a.Low, b.Low), op.Apply(a.Low, b.High), op.Apply(a.High, b.Low), op.Apply(a.High, b.High));

    private static Interval Compare(Relation relation, Interval left, Interval right)
    {
        var gap = Corners(Operator.Subtract, left, right);
        double Holds(double difference) => relation.Apply(difference, 0, 0);
        return Around(Holds(gap.Low), Holds(gap.High), Holds(Math.Clamp(0, gap.Low, gap.High)));
    }

    private static Interval Look(TimeSeries series, Interval time) => Around(
        [series.At(time.Low), series.At(time.High), .. series.Values[series.PieceAt(time.Low)..series.PieceAt(time.High)]]);

    private Interval Map(Func<double, double> monotonic) => Around(monotonic(Low), monotonic(High));

    private Interval Size() => HoldsZero ? new(0, Math.Max(-Low, High)) : Map(Math.Abs);

    private Interval Sine() => Around(
        Passes(-Math.PI / 2, Math.Tau) ? -1 : Math.Sin(Low),
        Passes(Math.PI / 2, Math.Tau) ? 1 : Math.Sin(High),
        double.IsFinite(Low) ? Math.Sin(Low) : 0,
        double.IsFinite(High) ? Math.Sin(High) : 0);

    private bool Passes(double phase, double period) => Math.Ceiling((Low - phase) / period) <= (High - phase) / period;
}

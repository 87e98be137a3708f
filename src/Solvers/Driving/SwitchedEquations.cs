namespace PopVerify.Solvers;

/// <summary>Equations that jump at the request's stops. No step crosses one, and each sees its own side of the jump.</summary>
internal readonly struct SwitchedEquations<TInner>(SolveRequest request, TInner inner) : IEquations
    where TInner : struct, IEquations
{
    // The true jump may lie a few roundings to either side of its stop, so stages keep this relative distance from a stop.
    private const double Clearance = 1e-14;

    private readonly double[] edges = [.. request.Stops.Append(request.Times[0]).Append(request.Times[^1]).Order()];

    // The earliest and the latest time at which the current step evaluates the equations.
    private readonly double[] window = new double[2];

    public double LongestStep => inner.LongestStep;

    public double NextBreak(double t, double end)
    {
        var found = Array.BinarySearch(edges, t);
        var next = end > t ? (found < 0 ? ~found : found + 1) : (found < 0 ? ~found : found) - 1;
        var isBetween = next >= 0 && next < edges.Length && (edges[next] - end) * (end - t) < 0;
        return inner.NextBreak(t, isBetween ? edges[next] : end);
    }

    public void Begin(double t, double h)
    {
        var found = Array.BinarySearch(edges, t);
        var above = Math.Clamp(found < 0 ? ~found : h > 0 ? found + 1 : found, 1, edges.Length - 1);
        window[0] = edges[above - 1] + Distance(edges[above - 1]);
        window[1] = edges[above] - Distance(edges[above]);
        inner.Begin(t, h);
    }

    public double Inside(double t) => Math.Min(Math.Max(t, window[0]), window[1]);

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> derivative) => inner.Evaluate(Inside(t), y, derivative);

    public void Record(Stepper stepper, double t, double h) => inner.Record(stepper, t, h);

    private static double Distance(double edge) => Math.Max(Clearance * Math.Abs(edge), 1e-300);
}

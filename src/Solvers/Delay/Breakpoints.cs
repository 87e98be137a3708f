namespace PopVerify.Solvers;

/// <summary>
/// The times at which a derivative of a delay equation's solution may jump: the start, or a stop, plus sums of lags.
/// Each lag passed moves the jump to the next derivative, so a sum of more lags than the method's order need not be listed.
/// </summary>
internal sealed class Breakpoints
{
    private readonly double[] times;

    // Sums of lags that differ by rounding alone are one breakpoint.
    private readonly double slack;

    public Breakpoints(double start, double end, IEnumerable<double> stops, double[] lags, int order)
    {
        slack = 1e-13 * Math.Max(Math.Abs(start), Math.Abs(end));
        var all = new SortedSet<double>();
        HashSet<double> generation = [start, .. stops];
        for (var depth = 0; depth < order; depth++)
        {
            generation = [.. generation.SelectMany(time => lags.Select(lag => time + lag)).Where(time => time < end)];
            all.UnionWith(generation);
        }

        times = [.. all];
    }

    /// <summary>The first breakpoint clearly between <paramref name="t"/> and <paramref name="end"/>, or else the end.</summary>
    public double Next(double t, double end)
    {
        var found = Array.BinarySearch(times, t + slack);
        var index = found >= 0 ? found + 1 : ~found;
        return index < times.Length && times[index] < end - slack ? times[index] : end;
    }
}

namespace PopVerify.Solvers;

/// <summary>
/// Delay equations by the method of steps: the past is the given history, then each accepted step's dense output.
/// </summary>
internal readonly struct DelayEquations : IEquations
{
    private readonly SolveRequest request;
    private readonly Breakpoints breakpoints;
    private readonly List<StepPolynomial> steps = [];
    private readonly double[] delayed;
    private readonly bool[] beforeStart;

    public DelayEquations(SolveRequest request, int order)
    {
        if (request.Times[^1] < request.Times[0] || request.Delays.Any(delay => !(delay.Lag >= 0)))
        {
            throw new ArgumentException("A delay equation needs increasing times and lags that are not negative.");
        }

        this.request = request;
        double[] lags = [.. request.Delays.Select(delay => delay.Lag).Where(lag => lag > 0).Distinct()];
        LongestStep = lags.DefaultIfEmpty(double.PositiveInfinity).Min();
        breakpoints = new(request.Times[0], request.Times[^1], request.Stops, lags, order);
        delayed = new double[request.Delays.Count];
        beforeStart = new bool[delayed.Length];
    }

    public double LongestStep { get; }

    public double NextBreak(double t, double end) => breakpoints.Next(t, end);

    public void Begin(double t, double h)
    {
        for (var k = 0; k < beforeStart.Length; k++)
        {
            beforeStart[k] = t + h / 2 - request.Delays[k].Lag < request.Times[0];
        }
    }

    public double Inside(double t) => t;

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> derivative)
    {
        for (var k = 0; k < delayed.Length; k++)
        {
            var (variable, lag) = request.Delays[k];
            delayed[k] = lag == 0 ? y[variable]
                : beforeStart[k] ? request.History(variable, Math.Min(t - lag, request.Times[0]))
                : StepAround(t - lag).At(t - lag, variable);
        }

        request.Evaluate(t, y, delayed, derivative);
    }

    public void Record(Stepper stepper, double t, double h) => steps.Add(stepper.Polynomial(t, h));

    private StepPolynomial StepAround(double t)
    {
        var (low, high) = (0, steps.Count - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = steps[middle].Start <= t ? (middle, high) : (low, middle - 1);
        }

        return steps[low];
    }
}

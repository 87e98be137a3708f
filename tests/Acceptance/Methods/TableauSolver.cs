using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>Any explicit tableau as a solver, with the habits that make real libraries' calls hard to read.</summary>
internal sealed record TableauSolver(string Name, SolverClaims Claims, ButcherTableau Tableau) : ISolver
{
    /// <summary>The weights of the error estimate. An adaptive solver without them doubles its steps.</summary>
    public double[]? ErrorWeights { get; init; }

    public double[]? CoarseErrorWeights { get; init; }

    /// <summary>The power of the step in the estimate.</summary>
    public int ErrorPower { get; init; } = Claims.Order ?? 1;

    /// <summary>What the tolerances are multiplied by.</summary>
    public (double Rtol, double Atol) Laxness { get; init; } = (1, 1);

    public double AcceptsUpTo { get; init; } = 1;

    public double Safety { get; init; } = 0.9;

    /// <summary>The first step as a share of the span.</summary>
    public double FirstStep { get; init; } = 1e-3;

    public bool ReusesLastSlope { get; init; }

    public bool GuessesFirstStep { get; init; }

    public bool PreparesDenseOutput { get; init; }

    public bool DifferencesJacobian { get; init; }

    public bool RepeatsSlopes { get; init; }

    public bool ExtrapolatesDoubling { get; init; }

    /// <summary>How many times max_step its first step, and each later one, may be.</summary>
    public (double First, double Later) Overrun { get; init; } = (1, 1);

    /// <summary>How far it stretches a step to land on the end.</summary>
    public double Stretch { get; init; } = 1;

    public static TableauSolver Fixed(MethodForm form) => new(form.Title, SolverClaims.FixedStep(form.Order), form.Tableau);

    public static TableauSolver Fixed(string title) => Fixed(MethodCatalogue.Forms.First(form => form.Title == title));

    public static TableauSolver Adaptive(string title) => Adaptive(MethodCatalogue.All.Single(method => method.Title == title));

    public static TableauSolver Adaptive(PublishedMethod method)
    {
        double[]? Error(double[]? lower) => lower?.Zip(method.Tableau.B, (low, high) => high - low).ToArray();
        return new(method.Title, SolverClaims.Adaptive(method.Order), method.Tableau)
        {
            ErrorWeights = Error(method.EmbeddedWeights),
            CoarseErrorWeights = Error(method.CoarseWeights),
            ErrorPower = method.Order + (method.EmbeddedWeights is null ? 1 : 0),
        };
    }

    public TableauSolver With(string coefficient, Func<double, double> change) =>
        this with { Tableau = Tableau.Map((place, value) => place.ToString() == coefficient ? change(value) : value) };

    public TableauSolver InSinglePrecision() => this with { Claims = Claims with { SinglePrecision = true } };

    public double[][] Solve(SolveRequest request)
    {
        double[] Derivative(double t, double[] y) => Vectors.Map(request.Derivative(Round(t), y), Round);
        var (t, y) = (Round(request.Times[0]), Vectors.Map(request.Initial, Round));
        var (slope, size) = (Derivative(t, y), Claims.IsAdaptive ? FirstStep * (request.Times[^1] - t) : request.Step);
        _ = GuessesFirstStep ? Derivative(t + size / 7, Advance(y, size / 7, [1], [slope])) : null;
        List<double[]> rows = [y];
        for (var (isFirst, isRetry) = (true, false); rows.Count < request.Times.Length; isFirst = false)
        {
            for (var i = 0; DifferencesJacobian && i < y.Length; i++)
            {
                Derivative(t, [.. y.Select((value, j) => j == i ? value + 1e-8 * (1e-3 + Math.Abs(value)) : value)]);
            }

            var stop = Round(request.Times[rows.Count]);
            size = Math.Min(size, request.MaxStep * (isFirst ? Overrun.First : Overrun.Later));
            var end = t + size * (!Claims.IsAdaptive ? 1.5 : isRetry ? 1 : Stretch) >= stop ? stop : Round(t + size);
            var (next, error, last) = Attempt(Derivative, t, y, end - t, slope, request);
            size = Claims.IsAdaptive ? (end - t) * Math.Clamp(Safety * Math.Pow(error, -1.0 / ErrorPower), 0.2, 5) : size;
            if (!(size > 1e-14 * Math.Abs(t)))
            {
                throw new ArithmeticException("The step is too small.");
            }

            isRetry = !(error <= AcceptsUpTo);
            if (!isRetry)
            {
                _ = PreparesDenseOutput ? Derivative(t + (end - t) / 3, Vectors.Linear(y, next, 1 / 3.0)) : null;
                var endSlope = ReusesLastSlope ? last : Derivative(end, next);
                _ = PreparesDenseOutput
                    ? Derivative((t + end) / 2, Vectors.Hermite(y, slope, next, endSlope, end - t, 0.5)) : null;
                (t, y, slope) = (end, next, endSlope);
                rows.AddRange(end == stop ? [y] : []);
            }
        }

        return [.. rows];
    }

    private (double[] Next, double Error, double[] LastSlope) Attempt(
        Field f, double t, double[] y, double h, double[] slope, SolveRequest request)
    {
        var (next, slopes) = Step(f, t, y, h, slope);
        double Norm(IEnumerable<double> errors) => errors.Select((error, i) => Math.Abs(error)
            / (Laxness.Atol * request.AbsoluteTolerance + Laxness.Rtol * request.RelativeTolerance * Math.Abs(y[i]))).Max();
        double Estimate(double[] weights) => Norm(Vectors.Advance(new double[y.Length], h, weights, slopes));
        if (!Claims.IsAdaptive)
        {
            return (next, 0, slopes[^1]);
        }

        if (ErrorWeights is not null)
        {
            var error = Estimate(ErrorWeights);
            var damping = CoarseErrorWeights is null || error == 0
                ? 1 : error / double.Hypot(error, Estimate(CoarseErrorWeights) / 10);
            return (next, damping * error, slopes[^1]);
        }

        var middle = Step(f, t, y, h / 2, slope).Next;
        var (fine, fineSlopes) = Step(f, t + h / 2, middle, h / 2, f(t + h / 2, middle));
        var better = Vectors.Linear(next, fine, 1 + 1 / (Math.Pow(2, ErrorPower - 1) - 1));
        return (ExtrapolatesDoubling ? better : fine, Norm(better.Zip(fine, (a, b) => a - b)), fineSlopes[^1]);
    }

    private (double[] Next, List<double[]> Slopes) Step(Field f, double t, double[] y, double h, double[] first)
    {
        List<double[]> slopes = [RepeatsSlopes ? f(t, y) : first];
        for (var stage = 1; stage < Tableau.Stages; stage++)
        {
            slopes.Add(f(t + Tableau.C[stage] * h, Advance(y, h, Tableau.A[stage], slopes)));
        }

        _ = RepeatsSlopes ? f(t + Tableau.C[^1] * h, Advance(y, h, Tableau.A[^1], slopes)) : null;
        return (Advance(y, h, Tableau.B, slopes), slopes);
    }

    private double[] Advance(double[] y, double h, double[] weights, List<double[]> slopes) =>
        Vectors.Map(Vectors.Advance(y, h, [.. weights.Select(Round)], slopes), Round);

    private double Round(double value) => Claims.SinglePrecision ? (float)value : value;
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace PopVerify.Tests.Acceptance;

/// <summary>The Jacobian that an implicit test solver uses, at a time and a state.</summary>
internal delegate Matrix<double> Linearisation(SolveRequest request, double t, double[] y);

/// <summary>
/// Hairer and Wanner's L-stable SDIRK method of order 4 from parts, adaptive or at a fixed step. The defaults are sound.
/// </summary>
internal sealed record Sdirk(string Name, bool IsAdaptive = true) : ISolver
{
    private const double Gamma = 0.25;

    private static readonly double[] C = [0.25, 0.75, 0.55, 0.5, 1];
    private static readonly double[] Error = [25 / 24.0 - 59 / 48.0, -49 / 48.0 + 17 / 96.0, 125 / 16.0 - 225 / 32.0, 0, 0.25];

    private static readonly double[][] A =
    [
        [], [0.5], [17 / 50.0, -1 / 25.0], [371 / 1360.0, -137 / 2720.0, 15 / 544.0],
        [25 / 24.0, -49 / 48.0, 125 / 16.0, -85 / 12.0],
    ];

    public SolverClaims Claims => (IsAdaptive ? SolverClaims.Adaptive(4) : SolverClaims.FixedStep(4)) with { Stiff = true };

    public Linearisation Jacobian { get; init; } = Exact;

    /// <summary>The shortest step, as a share of the span.</summary>
    public double LeastStep { get; init; }

    /// <summary>Whether an iteration that has not converged is taken as the stage all the same.</summary>
    public bool IgnoresFailure { get; init; }

    public static Matrix<double> Exact(SolveRequest request, double t, double[] y)
    {
        var elements = new double[y.Length * y.Length];
        request.Jacobian(t, y, elements);
        return Matrix<double>.Build.DenseOfRowMajor(y.Length, y.Length, elements);
    }

    /// <summary>Forward differences, with an increment that depends on the variable's value.</summary>
    public static Linearisation Differenced(Func<double, double> increment) => (request, t, y) =>
    {
        var slope = request.Derivative(t, y);
        return Matrix<double>.Build.DenseOfColumnArrays(y.Select((value, j) =>
        {
            var (nudged, delta) = (y.ToArray(), increment(value));
            nudged[j] += delta;
            return request.Derivative(t, nudged).Zip(slope, (a, b) => (a - b) / delta).ToArray();
        }));
    };

    public double[][] Solve(SolveRequest request)
    {
        var (t, y, span) = (request.Times[0], request.Initial.ToArray(), request.Times[^1] - request.Times[0]);
        var (size, attempts) = (IsAdaptive ? span / 100 : request.Step, 0);
        List<double[]> rows = [];
        foreach (var output in request.Times)
        {
            while (t < output)
            {
                if (attempts++ > 50_000 || !(size > Math.Max(LeastStep * span, 1e-15 * Math.Abs(t))))
                {
                    throw new ArithmeticException("The step is too small.");
                }

                var end = size * 1.001 >= output - t ? output : t + size;
                var (next, error) = Step(request, t, y, end - t);
                if (IsAdaptive)
                {
                    size = (end - t) * (double.IsNaN(error) ? 0.25 : Math.Clamp(0.9 * Math.Pow(error, -0.25), 0.2, 5));
                }
                else if (double.IsNaN(error))
                {
                    throw new ArithmeticException("Newton's method did not converge.");
                }

                (t, y) = error <= 1 || !IsAdaptive ? (end, next) : (t, y);
            }

            rows.Add(y);
        }

        return [.. rows];
    }

    private static double[] Solve(LU<double> matrix, IEnumerable<double> right) =>
        matrix.Solve(Vector<double>.Build.DenseOfEnumerable(right)).ToArray();

    // The error is NaN if the iteration failed.
    private (double[] Next, double Error) Step(SolveRequest request, double t, double[] y, double h)
    {
        var matrix = (Matrix<double>.Build.DenseIdentity(y.Length) - h * Gamma * Jacobian(request, t, y)).LU();
        var (stage, slopes) = (y, new List<double[]>());
        double Norm(double[] change) => Math.Sqrt(change.Select((e, i) => e == 0 ? 0 : e / (IsAdaptive
            ? request.AbsoluteTolerance + request.RelativeTolerance * Math.Max(Math.Abs(y[i]), Math.Abs(stage[i]))
            : 1e-300 + 1e-10 * (Math.Abs(y[i]) + Math.Abs(stage[i])))).Average(e => e * e));
        for (var i = 0; i < C.Length; i++)
        {
            var known = Vectors.Advance(y, h, A[i], slopes);
            var (size, iterations, most) = (double.PositiveInfinity, 0, IsAdaptive ? 10 : 50);
            for (; !(size < 0.003 && iterations > 1) && !(IgnoresFailure && iterations == most); iterations++)
            {
                if (iterations == most)
                {
                    return (y, double.NaN);
                }

                var target = Vectors.Advance(known, h * Gamma, request.Derivative(t + C[i] * h, stage));
                var change = Solve(matrix, target.Zip(stage, (a, b) => a - b));
                stage = Vectors.Advance(stage, 1, change);
                size = Norm(change);
            }

            slopes.Add([.. stage.Zip(known, (a, b) => (a - b) / (h * Gamma))]);
        }

        return (stage, Norm(Solve(matrix, Vectors.Advance(new double[y.Length], h, Error, slopes))));
    }
}

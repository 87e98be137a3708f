using MathNet.Numerics.LinearAlgebra;
using PopVerify.Solvers;

namespace PopVerify.Tests.Acceptance;

/// <summary>An adaptive, diagonally implicit method that stops its iteration within the tolerance, as libraries do.</summary>
/// <param name="Name">The solver's name.</param>
/// <param name="Tableau">Each row of A ends with its diagonal element.</param>
internal sealed record Dirk(string Name, Tableau Tableau) : ISolver
{
    // Libraries keep Newton's matrix while the step changes by a fifth, so one iteration is not exact even on linear equations.
    private const double StaleStep = 0.8;

    private static readonly double D = 1 - Math.Sqrt(2) / 2, W = Math.Sqrt(2) / 4;

    /// <summary>TR-BDF2 with the estimate of Hosea and Shampine, which is of order 3 and so vanishes on quadratics.</summary>
    public static Tableau TrBdf2 { get; } = new(2, [0, 2 * D, 1], [[0], [D, D], [W, W, D]], [W, W, D])
    {
        Error = [(4 * W - 1) / 3, -1 / 3.0, 2 * D / 3],
    };

    /// <summary>The five stages of order 4 in Hairer and Wanner, with their estimate of order 3.</summary>
    public static Tableau FiveStage { get; } = new(
        4,
        [0.25, 0.75, 0.55, 0.5, 1],
        [
            [0.25], [0.5, 0.25], [17 / 50.0, -1 / 25.0, 0.25], [371 / 1360.0, -137 / 2720.0, 15 / 544.0, 0.25],
            [25 / 24.0, -49 / 48.0, 125 / 16.0, -85 / 12.0, 0.25],
        ],
        [25 / 24.0, -49 / 48.0, 125 / 16.0, -85 / 12.0, 0.25])
    { Error = [-3 / 16.0, -27 / 32.0, 25 / 32.0, 0, 0.25] };

    public SolverClaims Claims { get; init; } = SolverClaims.Adaptive(Tableau.Order) with { RungeKutta = true };

    /// <summary>Whether it steps past the outputs and interpolates linearly, or lands on each.</summary>
    public bool Interpolates { get; init; }

    public double[][] Solve(SolveRequest request)
    {
        var (times, t, y) = (request.Times, request.Times[0], request.Initial.ToArray());
        var size = (times[^1] - t) / 100;
        List<double[]> rows = [y];
        while (rows.Count < times.Length)
        {
            var end = Math.Min(t + size, Interpolates ? times[^1] : times[rows.Count]);
            var h = end > t ? end - t : throw new ArithmeticException("The step is too small.");
            double Norm(IEnumerable<double> errors) => errors
                .Zip(y, (e, value) => Math.Abs(e) / (request.AbsoluteTolerance + request.RelativeTolerance * Math.Abs(value)))
                .Aggregate(Math.Max);
            var slopes = Slopes(request, t, y, h, Norm);
            var error = slopes is null ? double.NaN : Norm(Vectors.Advance(new double[y.Length], h, Tableau.Error, slopes));
            size = h * (double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -1.0 / Tableau.Order), 0.2, 5));
            if (error <= 1)
            {
                var next = Vectors.Advance(y, h, Tableau.B, slopes!);
                while (rows.Count < times.Length && times[rows.Count] <= end)
                {
                    rows.Add(times[rows.Count] == end ? next : Vectors.Linear(y, next, (times[rows.Count] - t) / h));
                }

                (t, y) = (end, next);
            }
        }

        return [.. rows];
    }

    // Null if the iteration does not converge.
    private List<double[]>? Slopes(SolveRequest request, double t, double[] y, double h, Func<IEnumerable<double>, double> norm)
    {
        var (n, jacobian) = (y.Length, new double[y.Length * y.Length]);
        request.Jacobian(t, y, jacobian);
        var newton = Matrix<double>.Build
            .Dense(n, n, (i, j) => (i == j ? 1 : 0) - StaleStep * h * Tableau.A[^1][^1] * jacobian[i * n + j]).LU();
        List<double[]> slopes = [];
        foreach (var (row, c) in Tableau.A.Zip(Tableau.C))
        {
            var known = Vectors.Advance(y, h, row[..^1], slopes);
            var stage = Vector<double>.Build.DenseOfArray(known);
            for (var (iteration, change) = (0, 1.0); row[^1] != 0 && !(change <= 0.1); iteration++)
            {
                if (iteration == 30)
                {
                    return null;
                }

                var image = Vectors.Advance(known, h * row[^1], request.Derivative(t + c * h, [.. stage]));
                var correction = newton.Solve(Vector<double>.Build.Dense(image) - stage);
                (stage, change) = (stage + correction, norm(correction));
            }

            slopes.Add(request.Derivative(t + c * h, [.. stage]));
        }

        return slopes;
    }
}

using MathNet.Numerics.Providers.LinearAlgebra;

namespace PopVerify.Solvers;

/// <summary>
/// Gauss collocation at a fixed step: symmetric, symplectic, A-stable, and of twice as high an order as it has stages.
/// </summary>
/// <remarks>Newton's method runs to round-off, because a looser stop would break the symmetry.</remarks>
internal sealed class GaussSolver(string name, double[] c, double[][] a, double[] b) : ISolver
{
    private const int MostIterations = 40;

    // The matrix is kept from step to step while it converges in a few iterations, since factoring it is most of the
    // work. A step that drags on gets a fresh one at each iteration.
    private const int FewIterations = 4, ManyIterations = 8;

    // The iteration ends when the next relative correction is expected to be too small to change a stage. It also ends when
    // the corrections are small and have stopped falling, because they are then round-off.
    private const double Converged = 1e-17, Noise = 1e-11;

    private static readonly double Offset = Math.Sqrt(3) / 6;

    public static GaussSolver Midpoint { get; } = new("implicit-midpoint", [0.5], [[0.5]], [1]);

    public static GaussSolver TwoStage { get; } =
        new("gauss4", [0.5 - Offset, 0.5 + Offset], [[0.25, 0.25 - Offset], [0.25 + Offset, 0.25]], [0.5, 0.5]);

    public string Name => name;

    public SolverClaims Claims { get; } = SolverClaims.FixedStep(2 * b.Length) with
    {
        RungeKutta = true,
        Symmetric = true,
        Backward = true,
        Stiff = true,
        Symplectic = true,
    };

    public double[][] Solve(SolveRequest request)
    {
        var grid = new FixedGrid(request);
        var newton = new Newton(request, c, a);
        double[] y = [.. request.Initial];
        var rows = new double[request.Times.Length][];
        var step = 0L;
        for (var output = 0; output < rows.Length; output++)
        {
            for (var last = grid.StepsTo(output); step < last; step++)
            {
                var slopes = newton.Slopes(grid.TimeAt(step), grid.Step, y);
                Advance(y, grid.Step, b, slopes);
            }

            rows[output] = [.. y];
        }

        return rows;
    }

    private static void Advance(double[] y, double h, double[] weights, double[] slopes)
    {
        for (var j = 0; j < weights.Length; j++)
        {
            for (var i = 0; i < y.Length; i++)
            {
                y[i] += h * weights[j] * slopes[j * y.Length + i];
            }
        }
    }

    /// <summary>Solves k_i = f(t + c_i h, y + h sum a_ij k_j) for the slopes k.</summary>
    private sealed class Newton(SolveRequest request, double[] c, double[][] a)
    {
        private readonly int n = request.Initial.Length;
        private readonly double[] slopes = new double[c.Length * request.Initial.Length];
        private readonly double[] correction = new double[c.Length * request.Initial.Length];
        private readonly int[] pivots = new int[c.Length * request.Initial.Length];
        private readonly double[] matrix = new double[c.Length * c.Length * request.Initial.Length * request.Initial.Length];
        private readonly double[] stage = new double[request.Initial.Length];
        private readonly double[] jacobian = new double[request.Initial.Length * request.Initial.Length];
        private bool stale = true;

        public double[] Slopes(double t, double h, double[] y)
        {
            // The last step's slopes are the first guess.
            var previous = double.PositiveInfinity;
            for (var iteration = 0; iteration < MostIterations; iteration++)
            {
                var size = Iterate(t, h, y, iteration == 0 ? stale : iteration >= ManyIterations);
                var next = iteration == 0 ? size : size * Math.Min(1, size / previous);
                if (next <= Converged || (size <= Noise && size >= previous))
                {
                    stale = iteration >= FewIterations;
                    return slopes;
                }

                previous = size;
            }

            throw new ArithmeticException($"Newton's method did not converge at t = {Figures.Brief(t, 8)}.");
        }

        private double Iterate(double t, double h, double[] y, bool refresh)
        {
            for (var i = 0; i < c.Length; i++)
            {
                y.CopyTo(stage, 0);
                Advance(stage, h, a[i], slopes);
                request.Evaluate(t + c[i] * h, stage, correction.AsSpan(i * n, n));
                if (refresh)
                {
                    FillRows(i, t + c[i] * h, h);
                }
            }

            for (var k = 0; k < slopes.Length; k++)
            {
                correction[k] -= slopes[k];
            }

            // The provider factors in place; Matrix.LU() would allocate at every step.
            if (refresh)
            {
                ManagedLinearAlgebraProvider.Instance.LUFactor(matrix, slopes.Length, pivots);
            }

            ManagedLinearAlgebraProvider.Instance.LUSolveFactored(1, matrix, slopes.Length, pivots, correction);
            var size = 0.0;
            for (var k = 0; k < slopes.Length; k++)
            {
                slopes[k] += correction[k];
                var change = Math.Abs(h * correction[k]);
                size = Math.Max(size, change == 0 ? 0 : change / (Math.Abs(y[k % n]) + Math.Abs(h * slopes[k]) + change));
            }

            return size;
        }

        // Stage i's rows of I - h (a x J), which is stored column by column.
        private void FillRows(int i, double t, double h)
        {
            request.Jacobian(t, stage, jacobian);

            // An infinite derivative, as of a root at zero, is left out: the iteration needs only an approximate matrix.
            foreach (ref var entry in jacobian.AsSpan())
            {
                entry = double.IsFinite(entry) ? entry : 0;
            }

            for (var j = 0; j < c.Length; j++)
            {
                for (var column = 0; column < n; column++)
                {
                    var rows = matrix.AsSpan((j * n + column) * slopes.Length + i * n, n);
                    for (var row = 0; row < n; row++)
                    {
                        rows[row] = (i == j && row == column ? 1 : 0) - h * a[i][j] * jacobian[row * n + column];
                    }
                }
            }
        }
    }
}

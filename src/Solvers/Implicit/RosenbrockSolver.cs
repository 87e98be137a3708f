using MathNet.Numerics.Providers.LinearAlgebra;

namespace PopVerify.Solvers;

/// <summary>
/// Hairer and Wanner's RODAS: an adaptive Rosenbrock method of order 4, L-stable and stiffly accurate. It solves linear
/// systems with the exact Jacobian, and so needs no iteration.
/// </summary>
/// <remarks>Stage i solves (I/(gamma h) - J) u_i = f(t + c_i h, y + sum a_ij u_j) + sum g_ij u_j/h + d_i h df/dt.</remarks>
internal sealed class RosenbrockSolver()
    : OneStepSolver("rodas4", SolverClaims.Adaptive(MethodOrder) with { Stiff = true, MaxStep = true }, delays: false)
{
    private const int MethodOrder = 4;
    private const double Gamma = 0.25;

    private static readonly double[] C = [0, 0.386, 0.21, 0.63, 1, 1], D = [0.25, -0.1043, 0.1035, -0.0362, 0, 0];

    // The last stage starts from the embedded solution, and adds to it its own u, which is therefore the error estimate.
    private static readonly double[][] A =
    [
        [],
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1],
    ];

    private static readonly double[][] G =
    [
        [],
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ];

    protected override double[][] Integrate<TEquations>(SolveRequest request, TEquations equations) =>
        AdaptiveRun.Integrate(request, equations, new Pair(request, equations, request.Initial.Length));

    private sealed class Pair(SolveRequest request, IEquations equations, int n)
        : EmbeddedPair(MethodOrder, [.. request.Initial], new double[n])
    {
        private readonly double[] slope = new double[n], byTime = new double[n];
        private readonly double[] jacobian = new double[n * n], matrix = new double[n * n];
        private readonly double[][] u = [.. C.Select(_ => new double[n])];
        private readonly int[] pivots = new int[n];
        private bool isStale;

        public override ReadOnlySpan<double> Slope => slope;

        public override void Restart(double t)
        {
            equations.Evaluate(t, State, slope);
            request.Jacobian(equations.Inside(t), State, jacobian);
            request.TimeDerivative(equations.Inside(t), State, byTime);

            // An infinite derivative, as of a root at zero, is left out. The error control makes up for it with a short step.
            foreach (var derivatives in (double[][])[jacobian, byTime])
            {
                foreach (ref var entry in derivatives.AsSpan())
                {
                    entry = double.IsFinite(entry) ? entry : 0;
                }
            }

            isStale = false;
        }

        public override double Attempt(double t, double end)
        {
            if (isStale)
            {
                Restart(t);
            }

            var h = end - t;
            Factor(h);
            for (var stage = 0; stage < C.Length; stage++)
            {
                State.CopyTo(Next, 0);
                Add(Next, A[stage]);
                if (stage == 0)
                {
                    slope.CopyTo(u[0], 0);
                }
                else
                {
                    equations.Evaluate(t + C[stage] * h, Next, u[stage]);
                }

                // Both sides are multiplied by h, so that the shortest steps do not overflow.
                for (var i = 0; i < n; i++)
                {
                    u[stage][i] = h * (u[stage][i] + D[stage] * h * byTime[i]);
                }

                Add(u[stage], G[stage]);
                ManagedLinearAlgebraProvider.Instance.LUSolveFactored(1, matrix, n, pivots, u[stage]);
            }

            var sum = 0.0;
            for (var i = 0; i < n; i++)
            {
                Next[i] += u[^1][i];
                var size = Math.Max(Math.Abs(State[i]), Math.Abs(Next[i]));
                sum += Math.Pow(u[^1][i] / (LeastTolerance + request.AbsoluteTolerance + request.RelativeTolerance * size), 2);
            }

            return sum / n;
        }

        public override void Accept(double t, double end)
        {
            Next.CopyTo(State, 0);
            isStale = true;
        }

        // I/gamma - hJ, stored column by column.
        private void Factor(double h)
        {
            for (var row = 0; row < n; row++)
            {
                for (var column = 0; column < n; column++)
                {
                    matrix[column * n + row] = (row == column ? 1 / Gamma : 0) - h * jacobian[row * n + column];
                }
            }

            ManagedLinearAlgebraProvider.Instance.LUFactor(matrix, n, pivots);
        }

        private void Add(double[] target, double[] weights)
        {
            for (var j = 0; j < weights.Length; j++)
            {
                for (var i = 0; i < n; i++)
                {
                    target[i] += weights[j] * u[j][i];
                }
            }
        }
    }
}

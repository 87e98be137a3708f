using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using PopVerify.Solvers;

namespace PopVerify.Tests.Acceptance;

/// <summary>
/// Twenty defects re-created from public bug reports, each named after its report. docs/detection.md lists them.
/// </summary>
internal static class ReportedSolvers
{
    private static readonly double Root19 = Math.Sqrt(19);

    // McLachlan (1995), the symmetric composition of order 4 with five pairs of a method and its adjoint.
    private static readonly double[] McLachlan =
        [(146 + 5 * Root19) / 540, (10 * Root19 - 2) / 135, 0.2, (-23 - 20 * Root19) / 270, (14 - Root19) / 108];

    /// <summary>
    /// The repaired twins, besides the defaults of <see cref="Watcher"/>, <see cref="Sdirk"/> and <see cref="Lagger"/>.
    /// </summary>
    public static IEnumerable<ISolver> Sound() =>
    [
        Separable("verlet", 2, Verlet(1, 0.5)),
        Separable("mclachlan4", 4, Composition([.. McLachlan.Reverse()], McLachlan)),
        new Stopper("rk4-stopping", StepsInside: true),
        KuttaPair("kutta3-midpoint", [1 / 6.0, -1 / 3.0, 1 / 6.0]),
    ];

    /// <summary>Each solver with a check that catches it, or null if none does.</summary>
    public static IEnumerable<(ISolver Solver, string? Check)> Faulty() =>
    [
        (new Watcher("scipy-15262")
            {
                Root = (g, from, to) => Math.Abs(to - from) < 8.9e-16 ? from : Watcher.Bisect(g, from, to),
            },
            null),
        (new Watcher("openmodelica-10389") { ShortensInterpolant = true }, "resets"),
        (new Sdirk("ordinarydiffeq-3933") { Jacobian = (_, _, y) => Matrix<double>.Build.DenseDiagonal(y.Length, -1e200) },
            "tolerance"),
        (new Sdirk("futility-272", IsAdaptive: false) { Jacobian = EveryTwentySteps() }, "stiff"),
        (new Watcher("ordinarydiffeq-4504") { Growth = (h, error, _) => h < 0 && error > 1 ? 1 : Watcher.UsualGrowth(error) },
            "backward"),
        (new Sdirk("pounce-153", IsAdaptive: false) { IgnoresFailure = true }, null),
        (new Watcher("memilio-1125") { Limit = (_, h, _) => h }, "max-step"),
        (new Watcher("odeint-40")
            {
                FirstStep = r => Math.Abs(r.Times[1] - r.Times[0]),
                Accepts = (error, isFirst) => isFirst || error <= 1,
            },
            "tolerance"),
        (Separable("jorbit-85", 2, (f, t, y, h) => Verlet(1, 0.5)(f, t, y, Math.Abs(h))), "backward"),
        (Separable("odeint-150", 2, Verlet(0.5, 1)), "order"),
        (Separable("geometricintegrators-220", 4, Composition(McLachlan, [.. McLachlan.Reverse()])), "order"),
        (new Stopper("ordinarydiffeq-3392", StepsInside: false), "switches"),
        (new Watcher("differentialequations-747")
            {
                Land = (t, stop) => Math.Abs(t + (stop - t) - stop) <= 10 * (Math.BitIncrement(Math.Abs(stop)) - Math.Abs(stop))
                    ? stop
                    : throw new InvalidOperationException("It stepped past a stop."),
            },
            "switches"),
        (new Lagger("ordinarydiffeq-4559", Tableaux.Rk4)
            {
                Delays = (r, k) => r.Delays[k] with { Lag = r.Delays[k].Lag + r.Step },
                History = (r, variable, t) => r.History(variable, Math.Min(t + r.Step, r.Times[0])),
            },
            "lag"),
        (new Watcher("torchdiffeq-38") { FirstStep = r => 0.01 * TimeScales(r).Aggregate(Math.Max) }, "zero-start"),
        (new Watcher("quokka-2065") { FirstStep = r => 0.1 * TimeScales(r).Aggregate(Math.Min) }, "zero-start"),
        (new Watcher("ordinarydiffeq-1703")
            {
                Growth = (_, error, before) => 1 + Math.Atan(0.9 * Math.Pow(1 / error, 0.14) * Math.Pow(1 / before, -0.04) - 1),
            },
            "zero-start"),
        (new Watcher("jax-40510")
            {
                Growth = (_, error, _) => double.IsNaN(error) ? error : Watcher.UsualGrowth(error),
                ExtrapolatesAfterNaN = true,
            },
            null),
        (new Watcher("athenapk-170") { Growth = (_, error, _) => 0.95 * Math.Pow(1 / error, 5) }, "tolerance"),
        (KuttaPair("drake-10633", [-5 / 6.0, 4 / 6.0, 1 / 6.0]), null),
    ];

    private static IEnumerable<double> TimeScales(SolveRequest request) =>
        request.Initial.Zip(request.Derivative(request.Times[0], request.Initial), (y, slope) => Math.Abs(y / slope));

    private static Linearisation EveryTwentySteps()
    {
        ConditionalWeakTable<SolveRequest, Queue<Matrix<double>>> kept = [];
        return (request, t, y) =>
        {
            var queue = kept.GetOrCreateValue(request);
            foreach (var matrix in queue.Count == 0 ? Enumerable.Repeat(Sdirk.Exact(request, t, y), 20) : [])
            {
                queue.Enqueue(matrix);
            }

            return queue.Dequeue();
        };
    }

    private static Adapter KuttaPair(string name, double[] error) => Adapter.Of(Methods.Kutta3 with { Error = error }, name) with
    {
        Claims = SolverClaims.Adaptive(3) with { RungeKutta = true },
    };

    private static Marcher Separable(string name, int order, Step step) => new(
        name,
        SolverClaims.FixedStep(order) with { Symplectic = true, Backward = true, Models = ["canonical-oscillator"] },
        () => step);

    // In Newton's case the position gains drift h p + kick h^2 F.
    private static Step Verlet(double drift, double kick) => (f, t, y, h) =>
    {
        var force = f(t, y)[1];
        var position = y[0] + drift * h * f(t, [y[0], y[1] + kick / drift * h * force])[0];
        return [position, y[1] + h / 2 * (force + f(t, [position, y[1]])[1])];
    };

    // Symplectic Euler and its adjoint in turn.
    private static Step Composition(double[] first, double[] second) => (f, t, y, h) =>
    {
        double[] state = [.. y];
        foreach (var (a, b) in first.Zip(second))
        {
            foreach (var (variable, weight) in new[] { (0, a), (1, a + b), (0, b) })
            {
                state[variable] += weight * h * f(t, state)[variable];
            }
        }

        return state;
    };

    /// <summary>The classical Runge-Kutta method, with its steps split at the stops.</summary>
    private sealed record Stopper(string Name, bool StepsInside) : ISolver
    {
        public SolverClaims Claims => SolverClaims.FixedStep(4) with { Switches = true };

        public double[][] Solve(SolveRequest request)
        {
            var rk4 = Marcher.RungeKutta(Tableaux.Rk4);
            double[] Split(Field f, double t, double[] y, double h)
            {
                double[] ends = [t, .. request.Stops.Where(stop => stop > t && stop < t + h), t + h];
                return ends.Zip(ends.Skip(1)).Aggregate(y, (state, part) => rk4(
                    StepsInside && request.Stops.Count > 0
                        ? (s, x) => f(Math.Min(Math.Max(s, Math.BitIncrement(part.First)), Math.BitDecrement(part.Second)), x)
                        : f,
                    part.First,
                    state,
                    ends.Length == 2 ? h : part.Second - part.First));
            }

            return new Marcher(Name, Claims, () => Split).Solve(request);
        }
    }
}

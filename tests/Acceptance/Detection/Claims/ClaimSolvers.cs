using MathNet.Numerics.LinearAlgebra;
using PopVerify.Solvers;

namespace PopVerify.Tests.Acceptance;

/// <summary>
/// Solvers that claim stiffness, events, stops, a step limit or symplecticity. Each faulty one is a sound one with one part
/// replaced, so the sound ones are their repaired twins.
/// </summary>
internal static class ClaimSolvers
{
    private static readonly SolverClaims Splitting = SolverClaims.FixedStep(1) with { Symplectic = true };

    public static IEnumerable<ISolver> Sound() =>
    [
        new Sdirk("sdirk4"),
        new Sdirk("sdirk4-differenced") { Jacobian = Sdirk.Differenced(y => 1.5e-8 * Math.Max(1, Math.Abs(y))) },
        new Sdirk("fixed-sdirk4", IsAdaptive: false),
        new Watcher("dp5-watching"),
        new Watcher("dp5-watching-landed") { LandsOnOutputs = true },
        new Watcher("dp5-scalar")
        {
            Claims = new Watcher("").Claims with { MaxVariables = 1 },
            FirstStep = r => r.Initial is [_] ? Watcher.Guess(r, true, true)
                : throw new ArgumentException("It takes one equation."),
        },
        new Marcher("volterra-splitting", Splitting with { Models = ["lotka-volterra"] }, () => InTurn(usesNewValue: true)),
        new Marcher("iterated-midpoint", SolverClaims.FixedStep(2) with { Symplectic = true },
            () => Methods.IteratedMidpoint(40)),
    ];

    public static IEnumerable<Defect> Faulty() => [.. Stiff(), .. Events(), .. Limits(), .. Extremes(), .. Symplectic()];

    private static IEnumerable<Defect> Stiff() =>
    [
        new(new Sdirk("jacobian-transposed") { Jacobian = Transposed }, "stiff", "transposed"),
        new(new Sdirk("fixed-jacobian-transposed", IsAdaptive: false) { Jacobian = Transposed }, "stiff", "transposed"),
        new(new Sdirk("jacobian-diagonal")
            {
                Jacobian = (r, t, y) => Matrix<double>.Build.DenseOfDiagonalVector(Sdirk.Exact(r, t, y).Diagonal()),
            },
            "stiff", "partial"),
        new(new Sdirk("jacobian-from-start") { Jacobian = (r, _, _) => Sdirk.Exact(r, r.Times[0], r.Initial) }, "stiff", "stale"),
        new(new Sdirk("jacobian-coarse-increment") { Jacobian = Sdirk.Differenced(y => 1e-3 * Math.Max(1, Math.Abs(y))) },
            "stiff", "tiny or zero"),
        new(new Sdirk("stiff-least-step") { LeastStep = 1e-7 }, "stiff", "least step"),
        new(new Watcher("dp5-boasts") { Claims = SolverClaims.Adaptive(5) with { Stiff = true } }, "stiff", "explicit"),
        new(Marcher.Of(Tableaux.Rk4, "rk4-boasts") with { Claims = SolverClaims.FixedStep(4) with { Stiff = true } },
            "stiff", "explicit"),
    ];

    private static IEnumerable<Defect> Events() =>
    [
        new(new Watcher("event-on-chord") { Root = (g, from, to) => from + (to - from) * g(from) / (g(from) - g(to)) },
            "events", "chord"),
        new(new Watcher("event-direction-ignored") { Crosses = (_, before, after) => before != 0 && before * after <= 0 },
            "events", "direction"),
        new(new Watcher("event-upward-only") { Crosses = (_, before, after) => before < 0 && after >= 0 }, "events", "misses"),
        new(new Watcher("one-event-a-step") { Order = found => found.OrderBy(one => one.Fraction).Take(1) },
            "events", "only one event"),
        new(new Watcher("event-zero-twice")
            {
                LandsOnOutputs = true,
                Crosses = (direction, before, after) => before * after <= 0 && direction * (after - before) >= 0,
            },
            "events", "exactly zero"),
        new(new Watcher("reset-at-step-end") { Reset = (happening, _, end, state) => (end, happening.Reset(end, state(end))) },
            "resets", "end of the step"),
        new(new Watcher("reset-after-outputs") { OutputsFirst = true }, "resets", "discarded part"),
        new(new Watcher("resets-in-listed-order") { Order = found => found }, "resets", "order of time"),
        new(new Watcher("reset-keeps-slope") { KeepsSlopeAfterReset = true }, "resets", "slope or history"),
    ];

    private static IEnumerable<Defect> Limits() =>
    [
        new(new Watcher("max-step-ignored") { Limit = (_, h, _) => h }, "max-step", "ignored"),
        new(new Watcher("max-step-signed") { Limit = (r, h, _) => Math.Min(h, r.MaxStep) }, "max-step", "negative step"),
        new(new Watcher("max-step-not-first")
            {
                FirstStep = r => Math.Abs(r.Times[^1] - r.Times[0]) / 10,
                Limit = (r, h, isFirst) => isFirst ? h : Math.CopySign(Math.Min(Math.Abs(h), r.MaxStep), h),
            },
            "max-step", "first or its last"),
        new(new Watcher("stops-ignored") { Stops = _ => [] }, "switches", "ignores the stops"),
        new(new Watcher("stops-on-outputs-dropped") { Stops = r => r.Stops.Except(r.Times) }, "switches", "also an output"),
    ];

    private static IEnumerable<Defect> Extremes() =>
    [
        new(new Watcher("tolerance-shrinks")
            {
                AbsoluteTolerance = (r, y) => r.AbsoluteTolerance * (y == 0 ? 1 : Math.Min(1, Math.Abs(y))),
            },
            "underflow", "shrinks with the state"),
        new(new Watcher("first-step-from-zero") { FirstStep = r => Watcher.Guess(r, limitsProbe: true, guardsZero: false) },
            "zero-start", "start at zero"),
        new(new Watcher("first-step-past-end") { FirstStep = r => Watcher.Guess(r, limitsProbe: false, guardsZero: true) },
            "last-time", "beyond the end"),
        new(new Lagger("lag-two-steps-short", Tableaux.Euler)
            {
                LinearPast = true,
                Delays = (r, k) => r.Delays[k] with { Lag = Math.Max(0, r.Delays[k].Lag - 2 * r.Step) },
            },
            "lag", "another lag"),
        new(new Lagger("lag-rounded", Tableaux.Heun)
            {
                LinearPast = true,
                Delays = (r, k) => r.Delays[k] with { Lag = Math.Round(r.Delays[k].Lag / r.Step) * r.Step },
            },
            "lag", "rounded"),
    ];

    private static IEnumerable<Defect> Symplectic() =>
    [
        new(new Marcher("splitting-with-old-value", Splitting with { Models = ["lotka-volterra"] },
                () => InTurn(usesNewValue: false)),
            "symplectic", "old values"),
        new(new Marcher("trapezoid-claims-symplectic", SolverClaims.FixedStep(2) with { Symplectic = true },
            () => Methods.Trapezoid),
            "symplectic", "merely symmetric"),
        new(new Marcher("midpoint-four-iterations", SolverClaims.FixedStep(2) with { Symplectic = true },
                () => Methods.IteratedMidpoint(4)),
            "symplectic", "stops early"),
    ];

    private static Matrix<double> Transposed(SolveRequest request, double t, double[] y) =>
        Sdirk.Exact(request, t, y).Transpose();

    // Each species grows exactly, at the rate that the other gives it. In logarithms these are two shears.
    private static Step InTurn(bool usesNewValue) => (f, t, y, h) =>
    {
        var prey = y[0] == 0 ? 0 : y[0] * Math.Exp(h * f(t, y)[0] / y[0]);
        return [prey, y[1] == 0 ? 0 : y[1] * Math.Exp(h * f(t, [usesNewValue ? prey : y[0], y[1]])[1] / y[1])];
    };
}

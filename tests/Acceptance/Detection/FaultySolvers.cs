using PopVerify.Solvers;

namespace PopVerify.Tests.Acceptance;

/// <summary>A solver with one defect.</summary>
/// <param name="Solver">The solver.</param>
/// <param name="Check">A check that must catch it.</param>
/// <param name="Cause">Words that the likely cause of that failure must contain; null where nothing should be said.</param>
internal sealed record Defect(ISolver Solver, string Check, string? Cause);

/// <summary>The defects that a default run must catch, of the kinds that real libraries have shipped.</summary>
internal static class FaultySolvers
{
    private static readonly Tableau Rk4 = Tableaux.Rk4, Dp5 = Tableaux.DormandPrince5;
    private static readonly SolverClaims Order2 = SolverClaims.FixedStep(2), Order4 = SolverClaims.FixedStep(4);

    public static IEnumerable<Defect> All() =>
    [
        .. Formulas(), .. Bookkeeping(), .. Components(), .. ErrorControl(),
        .. State(), .. Precision(), .. Structure(), .. Delays(), .. ClaimSolvers.Faulty(), .. RecordedDefects.All(),
    ];

    private static IEnumerable<Defect> Formulas() =>
    [
        new(Marcher.Of(Rk4 with { C = [0, 0.5, 0.5, 0.5] }, "rk4-last-stage-early"), "order", "wrong time"),
        new(Marcher.Of(Tableaux.Heun with { C = [0, 0] }, "heun-frozen-time"), "order", "wrong time"),
        new(Adapter.Of(Dp5 with { C = [0, 0, 0, 0, 0, 0] }, "dp5-frozen-time"), "tolerance", "wrong time"),
        new(Kutta(Adapter.Of(Dp5 with { C = [0, 0.2, 0.3, 0.8, 0.8888889, 1] }, "dp5-short-stage-time")),
            "order-conditions", "c[5] has only 8 correct digits"),
        new(Marcher.Of(Rk4 with { B = [0.25, 0.25, 0.25, 0.25] }, "rk4-equal-weights"), "order", "b[1] is 1/4"),
        new(Marcher.Of(Rk4 with { A = [[], [0.5], [0.5, 0], [0, 0, 1]] }, "rk4-wrong-slope"), "order", "a[3,1] is 1/2"),
        new(Marcher.Of(Rk4 with { B = [0.166667, 0.333333, 0.333333, 0.166667] }, "rk4-six-digits"),
            "order-conditions", "coefficient"),
        new(Marcher.Of(Rk4 with { B = [1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 5.0] }, "rk4-inconsistent"), "order", "not consistent"),
        new(new Marcher("heun-missing-h", Order2,
                () => (f, t, y, h) => Vectors.Advance(y, h, [0.5, 0.5], [f(t, y), f(t + h, Vectors.Advance(y, 1, f(t, y)))])),
            "order", "not consistent"),
        new(Kutta(Adapter.Of(Dp5 with { A = [.. Dp5.A[..3], [44 / 45.0, -56 / 15.0, 3.5555555556], .. Dp5.A[4..]] },
                "dp5-ten-digits")),
            "order-conditions", "coefficient"),
        new(Adapter.Of(Dp5 with { A = [.. Dp5.A[..3], [44 / 45.0, -56 / 15.0, 23 / 9.0], .. Dp5.A[4..]] }, "dp5-swapped-digits")
                with { MostSteps = 3000 },
            "tolerance", "a[4,3] is 23/9"),
        new(Marcher.Of(Methods.Kutta3 with { Order = 4 }, "kutta3-claims-4"), "order", "which has order 3"),
        new(Marcher.Of(Dp5 with { Order = 6 }, "fixed-dp5-claims-6"), "order", "which has order 5"),
        new(Adapter.Of(Methods.BogackiShampine, "bs3-claims-4") with { Claims = SolverClaims.Adaptive(4) },
            "order", "which has order 3"),
        new(new Marcher("ab3-euler-start", SolverClaims.FixedStep(3),
                () => Methods.AdamsBashforth(Methods.Bashforth3, Tableaux.Euler)),
            "order", "multistep start"),
        new(new Marcher("ab4-heun-start", Order4, () => Methods.AdamsBashforth(Methods.Bashforth4, Tableaux.Heun)),
            "order", "multistep start"),
        new(new Marcher("ab4-claims-one-step", Order4 with { RungeKutta = true },
                () => Methods.AdamsBashforth(Methods.Bashforth4, Rk4)),
            "one-step", "multistep"),
    ];

    private static IEnumerable<Defect> Bookkeeping() =>
    [
        new(Marcher.Of(Rk4, "rk4-truncated-count") with { CountSteps = (interval, h) => (long)(interval / h) },
            "output-times", "whole step"),
        new(Marcher.Of(Tableaux.Euler, "euler-extra-step")
                with { CountSteps = (interval, h) => (long)Math.Ceiling(interval / h) },
            "output-times", "whole step"),
        new(Marcher.Of(Tableaux.Euler, "euler-late-rows") with { AfterSolve = (_, rows) => [rows[0], .. rows[..^1]] },
            "output-times", null),
        new(Marcher.Of(Rk4, "rk4-even-outputs") with { AfterSolve = (r, _) => Marcher.Of(Rk4).Solve(Evened(r)) },
            "output-spacing", null),
        new(Adapter.Of(Dp5, "dp5-overshoots") with { Outputs = Outputs.Overshot }, "output-times", null),
        new(Adapter.Of(Dp5, "dp5-quadratic-outputs") with { Outputs = Outputs.Quadratic }, "output-spacing", "interpolation"),
        new(Adapter.Of(Dp5, "dp5-linear-outputs") with { Outputs = Outputs.Linear }, "output-spacing", "interpolation"),
        new(Adapter.Of(Tableaux.DormandPrince8, "dp8-cubic-outputs") with { Outputs = Outputs.Hermite },
            "output-spacing", "interpolation"),
        new(Marcher.Of(Rk4, "rk4-clock-from-zero") with { Equations = (f, r) => (t, y) => f(t - r.Times[0], y) },
            "start-time", "ignores the start"),
        new(Adapter.Of(Dp5, "dp5-clock-from-zero") with { Equations = (f, r) => (t, y) => f(t - r.Times[0], y) },
            "start-time", "ignores the start"),
        new(Marcher.Of(Rk4, "rk4-always-forward") with { SignedStep = r => r.Step }, "backward", "time increases"),
        new(Adapter.Of(Dp5, "dp5-clock-forward")
                with { Equations = (f, r) => (t, y) => f(r.Times[0] + Math.Abs(t - r.Times[0]), y) },
            "backward", "time increases"),
        new(Adapter.Of(Methods.BogackiShampine, "bs3-linear-outputs") with { Outputs = Outputs.Linear },
            "output-spacing", "interpolation"),
        new(Adapter.Of(Dp5, "dp5-ends-early") with { EndMargin = 1e-6 }, "output-times", null),
        new(Adapter.Of(Dp5, "dp5-hides-step-limit") with { HidesFailure = true, MostSteps = 2000 },
            "step-limit", "limit of steps"),
        new(Adapter.Of(Dp5, "dp5-hides-failure") with { HidesFailure = true }, "blow-up", "not passed on"),
        new(Adapter.Of(Dp5, "dp5-saturates") with { AfterStep = y => Vectors.Map(y, v => Math.Min(v, 1e12)) }, "scale", null),
    ];

    private static IEnumerable<Defect> Components() =>
    [
        new(Marcher.Of(Rk4, "rk4-swaps-ends") with { Equations = (f, _) => (t, y) => SwapEnds(f, t, y) },
            "species", "components"),
        new(Marcher.Of(Rk4, "rk4-sixteen-species")
                with { Equations = (f, _) => (t, y) => [.. f(t, y).Select((v, i) => i < 16 ? v : 0)] },
            "species", "components"),
        new(Adapter.Of(Dp5, "dp5-drops-remainder") with { Equations = (f, _) => (t, y) => DropRemainder(f, t, y) },
            "species", "components"),
        new(new Marcher("euler-in-place", SolverClaims.FixedStep(1), () => Methods.InPlace), "reorder", "overwrites"),
        new(Marcher.Of(Rk4, "rk4-clamps") with { AfterStep = CutAtZero }, "scale", "clamps"),
        new(Marcher.Of(Rk4, "rk4-flushes-tiny") with { AfterStep = y => Vectors.Map(y, v => Math.Abs(v) < 1e-14 ? 0 : v) },
            "scale", "clamps"),
        new(Adapter.Of(Dp5, "dp5-floors") with { AfterStep = y => Vectors.Map(y, v => Math.Abs(v) < 1e-12 ? 1e-12 : v) },
            "scale", "clamps"),
    ];

    private static IEnumerable<Defect> ErrorControl() =>
    [
        new(Adapter.Of(Dp5, "dp5-default-tolerances") with { Tolerances = _ => (1e-3, 1e-6) },
            "each-tolerance", "changes nothing"),
        new(Adapter.Of(Dp5, "dp5-own-tight-tolerances") with { Tolerances = _ => (1e-12, 1e-40) },
            "each-tolerance", "changes nothing"),
        new(Adapter.Of(Dp5, "dp5-ignores-atol") with { Tolerances = r => (r.RelativeTolerance, 1e-100) },
            "each-tolerance", "changes nothing"),
        new(Adapter.Of(Dp5, "dp5-fixed-atol") with { Tolerances = r => (r.RelativeTolerance, 1e-12) }, "each-tolerance", "fixed"),
        new(Adapter.Of(Dp5, "dp5-ignores-rtol") with { Tolerances = r => (0, r.AbsoluteTolerance) },
            "each-tolerance", "changes nothing"),
        new(Adapter.Of(Dp5, "dp5-swapped-tolerances") with { Tolerances = r => (r.AbsoluteTolerance, r.RelativeTolerance) },
            "each-tolerance", "swapped"),
        new(Adapter.Of(Dp5, "dp5-tolerance-floor")
                with { Tolerances = r => (Math.Max(r.RelativeTolerance, 1e-6), r.AbsoluteTolerance) },
            "tolerance", "floored"),
        new(Adapter.Of(Dp5, "dp5-lax") with { Tolerances = r => (r.RelativeTolerance * 1e4, r.AbsoluteTolerance * 1e4) },
            "tolerance", null),
        new(Adapter.Of(Dp5, "dp5-first-component") with { Norm = e => Math.Abs(e[0]) }, "error-norm", "error norm"),
        new(Adapter.Of(Dp5, "dp5-skips-last-component") with { Norm = e => e.Take(Math.Max(1, e.Length - 1)).Max(Math.Abs) },
            "error-norm", "error norm"),
        new(Adapter.Of(Dp5, "dp5-signed-norm") with { Norm = e => e.Max() }, "tolerance", null),
        new(Adapter.Of(Dp5, "dp5-no-size-below-zero") with { Sizes = (y, _) => Vectors.Map(y, v => v < 0 ? 1 : v) },
            "scale", null),
        new(Adapter.Of(Dp5, "dp5-estimate-without-h") with { ErrorFactor = _ => 1 }, "time-unit", "factor of the step"),
        new(Adapter.Of(Dp5, "dp5-estimate-h-twice") with { ErrorFactor = h => h * h }, "time-unit", "factor of the step"),
        new(Adapter.Of(Dp5, "dp5-never-rejects") with { AcceptsUpTo = double.MaxValue }, "rejected-steps", "should reject"),
    ];

    private static IEnumerable<Defect> State()
    {
        List<double[]> history = [];
        Field? first = null;
        return
        [
            new(Adapter.Of(Dp5, "dp5-stale-slope") with { KeepsRejectedSlope = true }, "rejected-steps", "rejected step"),
            new(Kutta(Adapter.Of(Methods.BogackiShampine, "bs3-stale-slope")) with { KeepsRejectedSlope = true },
                "rejected-steps", "rejected step"),
            new(Adapter.Of(Dp5, "dp5-remembers-step") with { RemembersStep = true }, "repeat", "solve before"),
            new(new Marcher("ab2-keeps-history", Order2,
                    () => Methods.AdamsBashforth(Methods.Bashforth2, Tableaux.Heun, history)),
                "repeat", "solve before"),
            new(Marcher.Of(Rk4, "rk4-keeps-equations")
                    with { Equations = (f, r) => r.Model == "lotka-volterra" ? first ??= f : f },
                "order", null),
            new(Marcher.Of(Rk4, "rk4-keeps-first-slope") with { Equations = CacheFirstSlope() }, "repeat", "solve before"),
        new(Marcher.Of(Rk4, "rk4-overwrites-start")
                    with { AfterSolve = (r, rows) => { rows[^1].CopyTo(r.Initial, 0); return rows; } },
                "repeat", "writes to"),
            new(Marcher.Of(Rk4, "rk4-one-row") with { AfterSolve = (_, rows) => [.. rows.Select(_ => rows[^1])] },
                "output-times", "share one array"),
        ];
    }

    private static IEnumerable<Defect> Precision() =>
    [
        new(Marcher.Of(Tableaux.Euler, "euler-single-state") with { AfterStep = SoundSolvers.Single }, "precision", "float"),
        new(Marcher.Of(Tableaux.Heun, "heun-single-slopes") with { Equations = (f, _) => (t, y) => SoundSolvers.Single(f(t, y)) },
            "precision", "float"),
        new(Marcher.Of(Rk4, "rk4-single-time") with { Equations = (f, _) => (t, y) => f((float)t, y) }, "precision", "float"),
        new(Marcher.Of(Rk4, "rk4-single-step") with { SignedStep = r => (float)r.Step * Math.Sign(r.Times[^1] - r.Times[0]) },
            "precision", "float"),
        new(Adapter.Of(Dp5, "dp5-single-slopes") with { Equations = (f, _) => (t, y) => SoundSolvers.Single(f(t, y)) },
            "precision", "float"),
        new(Adapter.Of(Dp5, "dp5-single-time") with { Equations = (f, _) => (t, y) => f((float)t, y) },
            "start-time", "single precision"),
    ];

    private static IEnumerable<Defect> Structure() =>
    [
        new(Marcher.Of(Rk4, "rk4-claims-symmetry") with { Claims = Order4 with { Symmetric = true } }, "long-run", null),
        new(new Marcher("midpoint-three-iterations", Order2 with { Symmetric = true, Backward = true },
                () => Methods.IteratedMidpoint(3)),
            "symmetry", null),
        new(Marcher.Of(Tableaux.Heun, "heun-claims-positivity") with { Claims = Order2 with { Positive = true } },
            "positivity", null),
        new(Marcher.Of(Tableaux.Euler, "euler-cut-at-zero")
                with { Claims = SolverClaims.FixedStep(1) with { Positive = true }, AfterStep = CutAtZero },
            "positivity", "setting negative"),
        new(Adapter.Of(Dp5, "dp5-claims-positivity") with { Claims = SolverClaims.Adaptive(5) with { Positive = true } },
            "positivity", null),
        new(Marcher.Of(Rk4, "rk4-damped") with { Equations = (f, _) => (t, y) => Vectors.Advance(f(t, y), -0.01, y) },
            "invariant", "not consistent"),
        new(Marcher.Of(Rk4, "rk4-fast-clock") with { Equations = (f, _) => (t, y) => Vectors.Map(f(t, y), v => 1.2 * v) },
            "brackets", "not consistent"),
        new(Marcher.Of(Rk4, "rk4-immigration") with { Equations = (f, _) => (t, y) => Vectors.Map(f(t, y), v => v + 0.01) },
            "attractor", "not consistent"),
        new(new Marcher("euler-leaks", SolverClaims.FixedStep(1),
                () => (f, t, y, h) => Vectors.Advance(y, h, [1, -h / 10], [f(t, y), y])),
            "equilibrium", null),
        new(new Marcher("euler-dead-band", SolverClaims.FixedStep(1),
                () => (f, t, y, h) => f(t, y).Max(Math.Abs) < 1e-5 * y.Max(Math.Abs) ? y : Vectors.Advance(y, h, f(t, y))),
            "false-rest", null),
    ];

    private static IEnumerable<Defect> Delays() =>
    [
        new(new Lagger("delay-linear-past", Rk4) { LinearPast = true }, "order", "the past"),
        new(new Lagger("delay-constant-history", Rk4) { History = (r, variable, _) => r.Initial[variable] }, "order", "the past"),
        new(new Lagger("delay-frozen-in-step", Rk4) { LookUpFrom = (step, _) => step }, "order", "the past"),
        new(new Lagger("delay-first-lag-only", Tableaux.Euler) { Delays = (r, k) => r.Delays[k] with { Lag = r.Delays[0].Lag } },
            "order", "the past"),
        new(new Lagger("delay-own-variable", Tableaux.Heun) { Delays = (r, k) => r.Delays[k] with { Variable = k } },
            "order", "the past"),
        new(new Lagger("delay-history-from-zero", Rk4) { History = (r, variable, t) => r.History(variable, t - r.Times[0]) },
            "start-time", "ignores the start"),
        new(new Lagger("delay-one-step-late", Tableaux.Heun)
                { Delays = (r, k) => r.Delays[k] with { Lag = r.Delays[k].Lag + r.Step } },
            "delay-identity", "the past"),
        new(new Lagger("delay-half-lag", Tableaux.Euler)
                { Delays = (r, k) => r.Delays[k] with { Lag = Math.Max(r.Step, r.Delays[k].Lag / 2) } },
            "delay-stability", "the past"),
        new(new Lagger("delay-history-for-ever", Tableaux.Euler) { LookUpFrom = (_, _) => 0 }, "delay-envelope", "the past"),
    ];

    // Reuses the last solve's first slope when the start is the same, though the parameters may not be.
    private static Func<Field, SolveRequest, Field> CacheFirstSlope()
    {
        (double[] Start, double[] Slope) kept = ([], []);
        return (f, r) =>
        {
            kept = kept.Start.SequenceEqual(r.Initial) ? kept : (r.Initial, f(r.Times[0], r.Initial));
            return (t, y) => t == r.Times[0] ? kept.Slope : f(t, y);
        };
    }

    private static Adapter Kutta(Adapter adapter) => adapter with { Claims = adapter.Claims with { RungeKutta = true } };

    private static double[] SwapEnds(Field f, double t, double[] y) =>
        f(t, y) is [var a, .. var rest, var z] and { Length: > 2 } ? [z, .. rest, a] : f(t, y);

    // A loop unrolled by four that forgets the components left over.
    private static double[] DropRemainder(Field f, double t, double[] y) =>
        [.. f(t, y).Select((v, i) => y.Length > 4 && i >= y.Length / 4 * 4 ? 0 : v)];

    private static double[] CutAtZero(double[] y) => Vectors.Map(y, v => Math.Max(v, 0));

    private static SolveRequest Evened(SolveRequest request) =>
        new(request.Problem.WithIntervals(request.Times.Length - 1), Models.StepControl.Fixed(request.Step));
}

using PopVerify.Solvers;

namespace PopVerify.Tests.Acceptance;

/// <summary>Sound solvers that are unlike the built-in ones: multistep, implicit, extrapolating, interpolating, modest.</summary>
internal static class SoundSolvers
{
    public static IEnumerable<ISolver> All() =>
    [
        .. ClaimSolvers.Sound().Where(solver => solver.Claims is { Models: null, MaxVariables: null }),
        Marcher.Of(Methods.Midpoint, "midpoint"),
        Marcher.Of(Methods.Kutta3, "kutta3") with { Claims = Fixed(3) with { RungeKutta = true } },
        Marcher.Of(Tableaux.Rk4, "modest-rk4") with { Claims = Fixed(2) with { RungeKutta = true } },
        Marcher.Of(Methods.Fehlberg4, "fixed-fehlberg"),
        Marcher.Of(Tableaux.DormandPrince5, "fixed-dp5") with { Claims = Fixed(5) with { RungeKutta = true } },
        Marcher.Of(Tableaux.DormandPrince8, "fixed-dp8") with { Claims = Fixed(8) with { RungeKutta = true } },
        Marcher.Of(Tableaux.Rk4, "declared-single-rk4") with
        {
            Claims = Fixed(4) with { RungeKutta = true, SinglePrecision = true },
            Equations = (f, _) => (t, y) => Single(f((float)t, Single(y))),
            AfterStep = Single,
        },
        new Marcher("ab2-euler-start", Fixed(2), () => Methods.AdamsBashforth(Methods.Bashforth2, Tableaux.Euler)),
        new Marcher("ab3-heun-start", Fixed(3), () => Methods.AdamsBashforth(Methods.Bashforth3, Tableaux.Heun)),
        new Marcher("ab4", Fixed(4), () => Methods.AdamsBashforth(Methods.Bashforth4, Tableaux.Rk4)),
        new Marcher("leapfrog", Fixed(2), Methods.Leapfrog),
        new Marcher("bdf2", Fixed(2), Methods.Bdf2),
        new Marcher("backward-euler", Fixed(1) with { RungeKutta = true }, () => Methods.BackwardEuler),
        new Marcher("trapezoid", SolverClaims.FixedStep(2) with { RungeKutta = true, Symmetric = true }, () => Methods.Trapezoid),
        new Marcher("rosenbrock", Fixed(2) with { RungeKutta = true }, () => Methods.Rosenbrock),
        new Marcher("gragg6", Fixed(6) with { RungeKutta = true }, () => Methods.Extrapolation(3)),
        new Marcher("gragg10", Fixed(10) with { RungeKutta = true }, () => Methods.Extrapolation(5)),
        new Marcher("patankar", SolverClaims.FixedStep(1) with { Positive = true }, () => Methods.Patankar),
        new Marcher("log-rk4", SolverClaims.FixedStep(4) with { Positive = true }, () => Methods.InLogarithms(Tableaux.Rk4)),
        Adapter.Of(Methods.HeunEuler, "heun-euler"),
        Adapter.Of(Methods.BogackiShampine, "bs3-hermite") with { Outputs = Outputs.Hermite, Claims = Adaptive(3) },
        Adapter.Of(Methods.Fehlberg4, "fehlberg4") with
        {
            Claims = Adaptive(4),
            Norm = errors => errors.Max(Math.Abs),
            FirstStep = 0.1,
        },
        Adapter.Of(Tableaux.DormandPrince5, "dp5-hermite") with
        {
            Outputs = Outputs.Hermite,
            Claims = Adaptive(5),
            FirstStep = 1e-6,
        },
        Adapter.Of(Methods.Fehlberg4, "fehlberg4-hermite") with { Outputs = Outputs.Hermite, Claims = Adaptive(4) },
        Adapter.Of(Tableaux.DormandPrince5, "dp5-whole-state") with { Sizes = (y, _) => Vectors.Map(y, _ => y.Max(Math.Abs)) },
        Adapter.Of(Tableaux.DormandPrince5, "dp5-step-limit") with { MostSteps = 3000 },
        Adapter.Of(Tableaux.DormandPrince5, "dp5-capped") with { LongestStep = 0.25, Claims = SolverClaims.Adaptive() },
        Adapter.Of(Tableaux.DormandPrince5, "dp5-cautious") with
        {
            Tolerances = r => (r.RelativeTolerance / 100, r.AbsoluteTolerance / 100),
        },
        Adapter.Of(Tableaux.DormandPrince5, "declared-single-dp5") with
        {
            Claims = Adaptive(5) with { SinglePrecision = true },
            Equations = (f, _) => (t, y) => Single(f((float)t, Single(y))),
            AfterStep = Single,
        },
        new Lagger("delay-euler", Tableaux.Euler) { LinearPast = true },
        new Lagger("delay-heun", Tableaux.Heun) { LinearPast = true },
        new Lagger("delay-rk4-hermite", Tableaux.Rk4),
    ];

    public static double[] Single(double[] y) => Vectors.Map(y, value => (float)value);

    private static SolverClaims Fixed(int order) => SolverClaims.FixedStep(order) with { Backward = true };

    private static SolverClaims Adaptive(int order) => SolverClaims.Adaptive(order) with { Backward = true, RungeKutta = true };
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// On a reversible system a symmetric method's Hamiltonian oscillates but does not drift (Hairer, Lubich and Wanner).
/// </summary>
internal sealed class LongRunCheck : Check
{
    // Steps this long make an unsymmetric method drift visibly within 200 periods. Eight steps to an output is no divisor of
    // a period, so the outputs sample the whole orbit. The first and the last fifth of the run are compared.
    private const int Periods = 200, StepsPerPeriod = 20, StepsPerOutput = 8, Parts = 5;

    // A bounded oscillation is as large in the last fifth as in the first; a steady drift is five times larger.
    private const double MostGrowth = 2;

    public override string Id => "long-run";

    public override string Summary => "A symmetric method keeps the Hamiltonian bounded over two hundred periods.";

    public override string Advice =>
        "Look for an iteration that stops before it has converged. "
        + "An explicit Runge-Kutta method is never symmetric, and should not claim to be.";

    // Each is reversed by a reflection, which is what a symmetric method needs. Lotka-Volterra is not, in general.
    public override ImmutableArray<Model> Models { get; } = [HonglerFilliger.Model, Oscillator.Canonical];

    public override bool Accepts(Model model) =>
        base.Accepts(model) || model.Is(Oscillator.Model) || model.Is(AsymmetricGame.Model);

    public override string? Exemption(SolverClaims claims) =>
        Exemptions.Unless(claims.Symmetric, "to be symmetric") ?? Exemptions.UnlessFixed(claims);

    public override bool IsCostly => true;

    public override Finding Judge(Subject solver, Problem period)
    {
        const int TotalSteps = Periods * StepsPerPeriod;
        var control = StepControl.Fixed(period.Span / StepsPerPeriod);
        var problem = period.WithTimes(Problem.Grid(0, Periods * period.Span, TotalSteps / StepsPerOutput));
        var invariant = period.Model.Invariants[0];
        double[] drift = [.. new Drift(period, invariant).Along(solver.Solve(problem, control).Trajectory)];
        var early = drift[..(drift.Length / Parts)].Aggregate(Math.Max);
        var late = drift[^(drift.Length / Parts)..].Aggregate(Math.Max);

        // An iteration that stops short is not quite symmetric, and may leave its error floor in each period.
        var allowed = MostGrowth * early + Periods * solver.ErrorFloor;
        var message = $"At {control}, {invariant.Name} strays by {Figures.Brief(early, 2)} "
            + $"in the first fifth of {Periods} periods, and by {Figures.Brief(late, 2)} in the last.";
        return Finding.Within(late, allowed, message) with
        {
            Request = new(problem, control),
            Charts = () =>
                [Plots.UnderAllowance($"Drift of {invariant.Name}", new("t"), "relative drift", problem.Times, drift, allowed)],
        };
    }
}

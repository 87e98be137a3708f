using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>A quantity that the equations conserve drifts no more than the step or the tolerance explains.</summary>
internal sealed class InvariantCheck : Check
{
    public override string Id => "invariant";

    public override string Summary =>
        "The drift of the Hamiltonian, or another invariant, falls at the claimed order or with the tolerance.";

    public override string Advice =>
        "Mend any failure of order or tolerance first. "
        + "Then look for anything that changes the state outside the formula, such as a filter or a clamp.";

    public override ImmutableArray<Model> Models { get; } =
        [HonglerFilliger.Model, LotkaVolterra.Model, AsymmetricGame.Model, Oscillator.Canonical, FoodChain.Model];

    public override bool Accepts(Model model) => !model.Invariants.IsEmpty;

    public override bool SharesCases => true;

    public override Finding Judge(Subject solver, Problem original)
    {
        var problem = solver.Claims.IsAdaptive ? original : Steps.Coarsest(OrderStudy.Stretched(solver, original)).Problem;
        var findings = problem.Model.Invariants.Select(invariant => Judge(solver, problem, invariant));
        var balanced = problem.Model.Is(FoodChain.Model)
            ? [problem.With("F", problem["A"] * problem["G"] / problem["B"])]
            : Array.Empty<Problem>();
        return Finding.Worst(findings.Concat(balanced.Select(chain => Judge(solver, chain, FoodChain.BalancedInvariant))));
    }

    private static Finding Judge(Subject solver, Problem problem, Invariant invariant) =>
        new Residual("drift", $"Drift of {invariant.Name}", problem.Times, new Drift(problem, invariant).Along)
            .Judge(solver, problem).Under($"For {invariant.Name}");
}

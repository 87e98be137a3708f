using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// Raises the stiffness k of problems whose solution does not depend on it. Neither the error nor the work may follow k.
/// </summary>
internal sealed class StiffCheck : Check
{
    /// <summary>
    /// The k at which nothing is stiff yet. It gives the true solution, and the solver's ordinary error and work.
    /// </summary>
    public const double Mild = 1;

    /// <summary>Only a start away from the slow solution goes wrong.</summary>
    public static Symptom Transient { get; } = new("transient");

    /// <summary>It goes wrong before the problem is stiff, so stiffness is not the reason.</summary>
    public static Symptom NotYetStiff { get; } = new("not-yet-stiff");

    public override string Id => "stiff";

    public override string Summary => "As a problem grows stiff, it stays accurate and stable, and its work does not grow.";

    public override string Advice =>
        "Compare the Jacobian that it uses with the exact one, element by element, at the start and late in the run. "
        + "An explicit method should not claim to be stiff.";

    public override ImmutableArray<Model> Models { get; } = [ProtheroRobinson.Model, .. FastRelaxation.All];

    public override bool IsCostly => true;

    public override string? Exemption(SolverClaims claims) => Exemptions.Unless(claims.Stiff, "to take stiff problems");

    /// <summary>
    /// The greatest k. It magnifies each rounding of the state in the slope, which must stay well below the tolerance.
    /// </summary>
    public static double Stiffest(Subject solver) => solver.Claims.SinglePrecision ? 1e4 : 1e6;

    public override Finding Judge(Subject solver, Problem problem) => solver.Claims.IsAdaptive
        ? StiffWork.Judge(solver, problem.With("k", Mild))
        : StiffSteps.Judge(solver, problem.With("k", Mild));

    // Each model adds one feature to the Jacobian of those before it, so the first to fail points to the cause.
    public override IEnumerable<Cause> Diagnose(Pattern pattern)
    {
        var failures = pattern.Failures<StiffCheck>().ToList();
        var judged = pattern.Of<StiffCheck>().Select(result => result.Model).ToHashSet();
        var first = Models.TakeWhile(model => judged.Contains(model.Name) || model.Size > pattern.Claims.MaxVariables)
            .FirstOrDefault(model => failures.Exists(failure => failure.Model == model.Name && failure.Symptom != Transient));
        var text = failures.Exists(failure => failure.Symptom == NotYetStiff) ? null
            : failures.TrueForAll(failure => failure.Symptom == Transient)
                ? "It follows a stiff solution, but not from a start away from it, so it probably has a least step, "
                    + "accepts its first step unchecked, or magnifies fast modes."
            : first == ProtheroRobinson.Model
                ? "It fails on a single linear equation, so it is probably explicit, iterates without a Jacobian, "
                    + "or gives the Jacobian a wrong sign or factor."
            : first == FastRelaxation.Mixing
                ? "It copes with one stiff equation but not with coupled ones, "
                    + "so its Jacobian is probably partial: a diagonal, a band or a part of the rows."
            : first == FastRelaxation.Cycle
                ? "It copes with symmetric coupling but not with one-way coupling, so its Jacobian is probably transposed."
            : first == FastRelaxation.Crowding
                ? "It copes while the Jacobian is constant but not when it changes, "
                    + "so its Jacobian is probably stale, or is evaluated at the wrong state."
            : first == FastRelaxation.Intermediate
                ? "It copes until a species is tiny or zero, so the increments of its differenced Jacobian, "
                    + "or the test that ends its iteration, probably do not suit such sizes."
            : null;

        // With a sound Jacobian, ARKODE's implicit tables fail first on any of these models, so the order proves nothing.
        var otherwise = first is null || !pattern.Claims.IsAdaptive
            ? ""
            : " If the Jacobian is right, look for a slope that is evaluated again after Newton's iteration: "
                + "that multiplies the iteration's error by the stiffness.";
        return text is null ? [] : [new(SolverPart.Formula, text + otherwise)];
    }
}

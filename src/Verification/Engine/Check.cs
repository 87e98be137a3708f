using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// Holds a solver against an oracle on generated problems. A new check is a subclass and a line in <see cref="CheckCatalogue"/>.
/// </summary>
/// <remarks>
/// A check keeps no state. Whatever it asks of the solver must follow from the problem and the solver's replies
/// alone, so that a saved problem replays.
/// </remarks>
internal abstract class Check
{
    /// <summary>The name that <c>--check</c> takes and files keep. Code names a check by its type.</summary>
    public abstract string Id { get; }

    /// <summary>What the check holds a solver to, in one line.</summary>
    public abstract string Summary { get; }

    /// <summary>For someone whose solver has just failed: where to look in it, in a sentence or two.</summary>
    public abstract string Advice { get; }

    /// <summary>The models of a default run. The first that a solver takes is the one that its plots show.</summary>
    public abstract ImmutableArray<Model> Models { get; }

    /// <summary>Whether a larger <see cref="Finding.Measured"/> is the better one. The worst case is the one reported.</summary>
    public virtual bool HigherIsBetter => false;

    /// <summary>Whether the check can judge on a model that the user named. By default, only on its own.</summary>
    public virtual bool Accepts(Model model) => Models.Any(model.Is);

    /// <summary>The models of a default run for a solver with these claims.</summary>
    public virtual IEnumerable<Model> ModelsFor(SolverClaims claims) => Models;

    /// <summary>Why a solver with these claims is not held to this check, as a sentence; null if it is.</summary>
    public virtual string? Exemption(SolverClaims claims) => null;

    /// <summary>For an exempt solver, something worth knowing that is no verdict.</summary>
    public virtual Finding? Observe(Subject solver, Problem problem) => null;

    /// <summary>Whether one case is a long run, or has many variants. Such a check takes a third of the cases.</summary>
    public virtual bool IsCostly => false;

    /// <summary>Whether a defect that spoils the solver's accuracy would fail this check too, and so may explain it.</summary>
    public virtual bool DependsOnAccuracy => true;

    /// <summary>
    /// Whether it takes the cases of <c>order</c>, or of <c>tolerance</c> if the solver adapts. It then holds their solves
    /// against another oracle, and asks little more of the solver.
    /// </summary>
    public virtual bool SharesCases => false;

    /// <summary>
    /// Whether another check tests the same claim exactly. This one then ends after a third of its cases, if those all pass.
    /// </summary>
    public virtual bool OnlyConfirms(SolverClaims claims) => false;

    /// <summary>Generates one case. Baselines rely on it: the same numbers must give the same problem in every version.</summary>
    public virtual Problem Draw(Model model, CaseRandom random) => Problems.Draw(model, random);

    /// <summary>
    /// Judges one problem. A <see cref="SolverFailure"/> that escapes is a failure, and an oracle's refusal is
    /// inconclusive. <see cref="VerdictPolicy"/> decides what a failed case means for the result.
    /// </summary>
    public abstract Finding Judge(Subject solver, Problem problem);

    /// <summary>The causes that a solver's results support. It is called only for a solver that fails this check.</summary>
    /// <remarks>A guess needs evidence on both sides: something that fails, and something similar that passes.</remarks>
    public virtual IEnumerable<Cause> Diagnose(Pattern pattern) => [];
}

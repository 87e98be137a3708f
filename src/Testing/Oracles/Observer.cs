using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>
/// An observer of Gamez, Lopez and Varga, (3.5). It estimates two competitors, at one level of their iterative scheme, from a
/// single measurement such as their total.
/// </summary>
public sealed class Observer
{
    private readonly Problem problem;
    private readonly LevelObserver inner;

    private Observer(Problem problem, LevelObserver inner) => (this.problem, this.inner) = (problem, inner);

    /// <summary>The level's equilibrium, which both the state and its estimate approach.</summary>
    public ImmutableArray<double> Equilibrium => inner.Equilibrium;

    /// <summary>Near the equilibrium, the error of the estimate falls at least as fast as exp(-Rate t).</summary>
    public double Rate => inner.Rate;

    /// <summary>The observer of one level.</summary>
    /// <param name="problem">Two Lotka-Volterra competitors, in any algebraic form.</param>
    /// <param name="level">The level, from 1. Odd levels lie above the competitors' equilibrium, and even ones below.</param>
    /// <param name="gain1">The paper's k1.</param>
    /// <param name="gain2">The paper's k2.</param>
    /// <param name="measured">A formula in the model's two variables that increases in both. By default, their sum.</param>
    /// <exception cref="RefusalException">The species are not competitors that coexist, which is the paper's (C1).</exception>
    /// <exception cref="ModelException">The formula cannot be read.</exception>
    public static Observer Of(Problem problem, int level, double gain1 = 0.5, double gain2 = 0.5, string? measured = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentOutOfRangeException.ThrowIfLessThan(level, 1);
        var (k1, k2) = (Arguments.Positive(gain1), Arguments.Positive(gain2));
        var formula = measured is null
            ? null
            : ModelException.Wrap(() => new ExpressionParser(problem.Model.Variables, []).Parse(measured, FormulaKind.OfState));
        return RefusalException.Wrap(() =>
        {
            var competitors = Competitors.Of(LotkaVolterraSystem.Of(KolmogorovSystem.Of(problem.Inner)));
            return new Observer(problem, new(competitors, level, formula is null ? Observation.Total : new(formula), k1, k2));
        });
    }

    /// <summary>
    /// The level and its observer as a problem for a solver, over the same times. Its variables are the state x1 and x2, which
    /// starts where the competitors do, and the estimate z1 and z2.
    /// </summary>
    /// <param name="z1">The first guess at the first species.</param>
    /// <param name="z2">The first guess at the second.</param>
    /// <exception cref="RefusalException">A species starts at zero.</exception>
    public Problem EstimatingFrom(double z1, double z2)
    {
        double[] guess = [Arguments.Positive(z1), Arguments.Positive(z2)];
        return new(RefusalException.Wrap(() => inner.ToProblem(problem.Initial, guess, problem.Times)));
    }
}

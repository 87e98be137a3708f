using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>A formula in time and the variables that is constant along a problem's solution.</summary>
public sealed class Invariant
{
    private readonly Expression formula;

    private Invariant(Problem problem, string? name, Expression formula)
    {
        (Problem, this.formula) = (problem, formula);
        Formula = ExpressionPrinter.ToText(formula, problem.Inner.Model);
        Name = name ?? Formula;
        Value = At(problem.Times[0], problem.Initial);

        // The value itself may be zero by chance, so drift is measured against the change that the variables could make.
        double Slope(int i) =>
            formula.Derivative(new Variable(i)).Evaluate(problem.Times[0], problem.Initial.AsSpan(), problem.Parameters.AsSpan());
        var terms = problem.Initial.Select((y, i) => Math.Abs(y * Slope(i)));
        Scale = Math.Max(Math.Abs(Value), terms.Where(double.IsFinite).Sum()) is > 0 and var size ? size : 1;
    }

    /// <summary>The name that the model gives it, or else its formula.</summary>
    public string Name { get; }

    /// <summary>The formula, as a model file would spell it.</summary>
    public string Formula { get; }

    /// <summary>Its value on the problem's solution.</summary>
    public double Value { get; }

    internal Problem Problem { get; }

    internal double Scale { get; }

    /// <summary>
    /// The invariants that the model states, and then any other sum of multiples of the variables, their logarithms, their
    /// squares and time that is constant.
    /// </summary>
    /// <param name="problem">Some invariants exist only for certain values of the parameters.</param>
    /// <exception cref="RefusalException">None is known.</exception>
    public static ImmutableArray<Invariant> Of(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var (inner, pinned) = (problem.Inner, problem.AsDefaults());
        var search = OracleResult.Of(() => InvariantSearch.Find(inner, Truth.Of(inner)));
        ImmutableArray<Invariant> all =
        [
            .. inner.Model.Invariants.Where(stated => StatedInvariant.Refute(pinned, stated.Formula) is null)
                .Select(stated => new Invariant(problem, stated.Name, stated.Formula))
                .Concat((search.Value ?? []).Select(found => new Invariant(problem, null, found)))
                .Where(invariant => double.IsFinite(invariant.Value)),
        ];
        return all.IsEmpty
            ? throw new RefusalException($"No invariant of {problem.Model.Name} is known here. {search.Refusal}".Trim())
            : all;
    }

    /// <summary>The formula's value at a state.</summary>
    /// <param name="t">The time.</param>
    /// <param name="state">A value for each variable.</param>
    public double At(double t, IEnumerable<double> state) =>
        formula.Evaluate(t, Arguments.State(state, Problem.Initial.Length), Problem.Parameters.AsSpan());

    /// <summary>The largest change of the invariant in a solver's rows, as a share of its size.</summary>
    /// <param name="rows">A state for each of the problem's times.</param>
    /// <returns>Infinity if the formula has no value in some row.</returns>
    /// <remarks>
    /// Its size is its value at the start or, if that is larger, the sum over the variables of |y dH/dy| there. So an
    /// invariant that happens to be zero has a size too.
    /// </remarks>
    public double DriftOf(IEnumerable<IEnumerable<double>> rows) => Problem.Times.Zip(Problem.Read(rows).Rows, At)
        .Max(value => double.IsNaN(value) ? double.PositiveInfinity : Math.Abs(value - Value) / Scale);

    /// <inheritdoc/>
    public override string ToString() => $"{Formula} = {Figures.Exact(Value)}";
}

using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A problem's equations at its start time, as functions of the state followed by the delayed values.</summary>
internal sealed class FrozenField
{
    private readonly ImmutableArray<Delay> delays;
    private readonly ImmutableArray<(int Row, int Column, Expression Formula)> slopes;

    public FrozenField(Problem problem)
    {
        (Problem, delays) = (problem, problem.Delays);
        var field = problem.Model.Field;
        Equations =
        [
            .. field.Equations.Select(equation => equation.ReplaceLeaves(
                leaf => leaf is Delayed delayed ? new Variable(problem.Size + field.Delays.IndexOf(delayed)) : leaf)),
        ];
        slopes =
        [
            .. Equations.SelectMany((equation, row) => equation.Nodes().OfType<Variable>().Distinct()
                .Select(variable => (row, variable.Index, equation.Derivative(variable)))),
        ];
    }

    public Problem Problem { get; }

    /// <summary>The equations, with delayed value j written as variable n + j.</summary>
    public ImmutableArray<Expression> Equations { get; }

    public double Evaluate(Expression formula, double[] arguments) =>
        formula.Evaluate(Problem.Start, arguments, Problem.Parameters.AsSpan());

    /// <summary>The arguments for a state whose past is <paramref name="past"/> at every lag.</summary>
    public double[] Arguments(IReadOnlyList<double> state, IReadOnlyList<double> past) =>
        [.. state, .. delays.Select(delay => past[delay.Variable])];

    /// <summary>The derivative of a state that has been constant.</summary>
    public double[] Derivative(IReadOnlyList<double> state)
    {
        var arguments = Arguments(state, state);
        return [.. Equations.Select(equation => Evaluate(equation, arguments))];
    }

    /// <summary>The linear system that small deviations from a constant state follow.</summary>
    /// <param name="state">The state.</param>
    /// <param name="dropsRoundOff">Whether a slope that is only round-off counts as zero. That takes longer.</param>
    public LinearDelaySystem Linearise(IReadOnlyList<double> state, bool dropsRoundOff = false)
    {
        var (n, arguments) = (Problem.Size, Arguments(state, state));
        var byLag = delays.Select(delay => delay.Lag).Append(0).Distinct()
            .ToDictionary(lag => lag, _ => Matrix<double>.Build.Dense(n, n));
        foreach (var (row, column, formula) in slopes)
        {
            var (variable, lag) = column < n ? new Delay(column, 0) : delays[column - n];
            var slope = dropsRoundOff
                ? RoundedValue.Of(formula, leaf => Evaluate(leaf, arguments)).ValueOrZero
                : Evaluate(formula, arguments);
            byLag[lag][row, variable] += double.IsNaN(slope) && !Problem.Model.IsSmooth
                ? SlopeOfBranch(Equations[row], new(column), arguments)
                : slope;
        }

        return new(
            byLag[0], [.. byLag.Where(pair => pair.Key != 0).OrderBy(pair => pair.Key).Select(pair => (pair.Key, pair.Value))]);
    }

    /// <summary>
    /// The slope of the branches in force. For sqrt(max(x, 0)) at a negative x it is 0, where the chain rule multiplies
    /// infinity by 0.
    /// </summary>
    private double SlopeOfBranch(Expression equation, Variable by, double[] arguments)
    {
        Expression Chosen(Expression node) =>
            node is not Choice choice ? node : Evaluate(choice.Condition, arguments) != 0 ? choice.Then : choice.Otherwise;
        return Evaluate(Formulas.Rewrite([equation], Chosen)[0].Derivative(by), arguments);
    }
}

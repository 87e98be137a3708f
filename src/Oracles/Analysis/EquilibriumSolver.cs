using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Newton's method for a state at which the equations vanish. It also finds a member of a line or plane of them.
/// </summary>
/// <param name="field">Autonomous equations.</param>
/// <param name="scales">Each variable's typical size, above zero.</param>
internal sealed class EquilibriumSolver(FrozenField field, double[] scales)
{
    /// <summary>Each step of a larger model, which may need a singular value decomposition, takes too long.</summary>
    public const int MostVariables = 100;

    /// <summary>Enough for the linear convergence at a triple root.</summary>
    private const int MostIterations = 100;

    /// <summary>A step of this share of a variable's size has converged.</summary>
    private const double Converged = 1e-13;

    /// <summary>An equation vanishes when it is below this share of its terms.</summary>
    private const double Vanishing = 1e-12;

    /// <summary>A value below this share of its scale is tried as zero, and a singular value below it counts as zero.</summary>
    private const double Negligible = 1e-10;

    /// <summary>How far along a singular direction another equilibrium is looked for, in scales.</summary>
    private const double Probe = 0.01;

    /// <summary>Beyond this many scales, Newton's method may have run along an asymptote.</summary>
    private const double Remote = 1e3;

    /// <summary>The equilibrium that Newton's method reaches from a guess, if any.</summary>
    public double[]? From(IEnumerable<double> guess)
    {
        double[] state = [.. guess];
        for (var k = 0; k < MostIterations && !IsAtRest(state, tolerance: 0); k++)
        {
            if (Step(state) is not { } step)
            {
                break;
            }

            var units = Units(state);
            state = [.. state.Select((x, i) => x - step[i] * units[i])];
            if (step.AbsoluteMaximum() < Converged)
            {
                break;
            }
        }

        double[] tidy = [.. state.Select((x, i) => Math.Abs(x) < Negligible * scales[i] ? 0 : x)];
        var rest = IsAtRest(tidy, Vanishing) ? tidy : IsAtRest(state, Vanishing) ? state : null;
        return rest is null || IsAsymptote(rest) ? null : rest;
    }

    /// <summary>In how many independent directions an equilibrium has others next to it.</summary>
    public int Freedom(double[] state)
    {
        var units = Units(state);
        var neighbours = SingularDirections(state)
            .Select(direction => From(state.Select((x, i) => x + Probe * direction[i] * units[i]))).OfType<double[]>()
            .Where(other => Distance(state, other) is > Probe / 2 and < 2 * Probe)
            .ToList();

        // Where two families cross, there are neighbours in more directions than either family has.
        return neighbours.Select(other => Math.Max(1, SingularDirections(other).Count)).Append(neighbours.Count).Min();
    }

    /// <summary>
    /// Whether the equations also vanish between two equilibria, as they do to round-off all around a multiple root.
    /// </summary>
    public bool RestsBetween(double[] state, double[] other)
    {
        // No simple fraction, at which a third equilibrium might lie.
        const double Share = 1 / Math.E;
        return IsAtRest([.. state.Zip(other, (a, b) => a + Share * (b - a))], Vanishing);
    }

    /// <summary>The Euclidean distance, with each variable in its own unit.</summary>
    public double Distance(IReadOnlyList<double> state, IReadOnlyList<double> other) =>
        Math.Sqrt(Units(state).Select((unit, i) => Math.Pow((state[i] - other[i]) / unit, 2)).Sum());

    private double[] Units(IReadOnlyList<double> state) => [.. state.Select((x, i) => Math.Max(Math.Abs(x), scales[i]))];

    /// <summary>The directions, in units, along which the equations do not change to first order.</summary>
    private List<Vector<double>> SingularDirections(double[] state) => ScaledJacobian(state)?.Jacobian.Svd() is { } svd
        ? [.. svd.VT.EnumerateRows().Where((_, k) => svd.S[k] <= Negligible)]
        : [];

    /// <summary>The shortest step that solves the linearised equations, in units.</summary>
    private Vector<double>? Step(double[] state)
    {
        if (ScaledJacobian(state) is not var (jacobian, rowSizes))
        {
            return null;
        }

        // A variable with no rate is a setting that only events change, and the search must leave it alone.
        jacobian.ClearColumns([.. Enumerable.Range(0, state.Length).Where(i => field.Equations[i].IsZero())]);
        var residual = Vector<double>.Build.Dense(field.Derivative(state)).PointwiseDivide(rowSizes);
        var factors = jacobian.LU();
        var step = factors.U.Diagonal().AbsoluteMinimum() > Negligible
            ? factors.Solve(residual)
            : jacobian.PseudoInverse() * residual;
        return step.ForAll(double.IsFinite) ? step : null;
    }

    /// <summary>The Jacobian in units, with rows of length 1, and what the rows were divided by.</summary>
    private (Matrix<double> Jacobian, Vector<double> RowSizes)? ScaledJacobian(double[] state)
    {
        var units = Units(state);
        var jacobian = field.Linearise(state).Total.MapIndexed((_, j, slope) => slope * units[j]);
        var sizes = jacobian.RowAbsoluteSums().Map(size => size == 0 ? 1 : size, Zeros.Include);
        return sizes.ForAll(double.IsFinite) ? (jacobian.MapIndexed((i, _, slope) => slope / sizes[i]), sizes) : null;
    }

    /// <summary>
    /// Whether the equations only tend to zero as a variable grows, as 1 - x/(1 + x) and 1 - tanh(x) do. Along a true family of
    /// equilibria they vanish for small values of that variable too.
    /// </summary>
    private bool IsAsymptote(double[] state) => Enumerable.Range(0, state.Length).Any(i =>
    {
        bool RestsAt(double factor) => IsAtRest([.. state[..i], factor * state[i], .. state[(i + 1)..]], Vanishing);
        return state[i] != 0 && RestsAt(Math.E) && (Math.Abs(state[i]) > Remote * scales[i] || !RestsAt(Negligible));
    });

    private bool IsAtRest(double[] state, double tolerance)
    {
        var arguments = field.Arguments(state, state);
        return Array.TrueForAll(state, double.IsFinite) && (tolerance > 0 || field.Derivative(state).All(rate => rate == 0))
            && Formulas.Fold<Term>(field.Equations, (node, of) => Measure(node, of, arguments))
                .All(term => (term.Value == 0 || Math.Abs(term.Value) < tolerance * term.Size) && !term.Underflows);
    }

    private Term Measure(Expression node, Func<Expression, Term> of, double[] arguments)
    {
        if (node is not Compound compound)
        {
            var leaf = field.Evaluate(node, arguments);
            return new(leaf, Math.Abs(leaf), false);
        }

        Term Operand(int k) => k < node.Operands.Length ? of(node.Operands[k]) : default;
        var (a, b, c) = (Operand(0), Operand(1), Operand(2));
        var value = compound.Apply(a.Value, b.Value, c.Value);
        var size = node switch
        {
            Negation => a.Size,
            Binary { Operator: Operator.Add or Operator.Subtract } => a.Size + b.Size,
            Binary { Operator: Operator.Multiply } => a.Size * b.Size,
            Binary { Operator: Operator.Divide } => a.Size / Math.Abs(b.Value),
            Binary { Operator: Operator.Power } when b.Value > 0 => Math.Pow(a.Size, b.Value),
            Application { Function: Function.Log } => 1 + Math.Abs(value),
            Application { Function: not (Function.Exp or Function.Cosh or Function.Sqrt) } =>
                Math.Abs(value) + Math.Min(1, a.Size),
            _ => Math.Abs(value),
        };
        var underflows = a.Underflows || b.Underflows
            || (node is Application { Function: Function.Exp } && !double.IsNormal(value));
        return node is Choice ? a.Value != 0 ? b : c : new(value, size, underflows);
    }

    /// <param name="Value">A formula's value.</param>
    /// <param name="Size">What it would be if none of its terms cancelled.</param>
    /// <param name="Underflows">Whether it holds an exponential that has left the range of a double.</param>
    private readonly record struct Term(double Value, double Size, bool Underflows);
}

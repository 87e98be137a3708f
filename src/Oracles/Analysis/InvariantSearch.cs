using MathNet.Numerics.LinearAlgebra;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// Finds every invariant that is a sum of multiples of the variables, their logarithms, their squares and time. That covers
/// conserved totals, the first integrals of Lotka-Volterra systems and food chains, and a linear oscillator's energy.
/// </summary>
/// <remarks>
/// The derivative of such a sum is linear in its coefficients, so they are the null space of a matrix of samples.
/// Samples can mislead, so each sum is then tested exactly as it will be printed, and more widely than a stated invariant is.
/// </remarks>
internal static class InvariantSearch
{
    private const int MostVariables = 30, SamplesPerTerm = 4;

    /// <summary>A gradient that is within this share of the span of the others adds nothing to them.</summary>
    private const double Absent = 1e-8;

    /// <summary>A sum is tested at states up to this many powers of ten from the start.</summary>
    private const double Decades = 6;

    /// <summary>The coefficients are rounded to the fewest of these digits with which the sum passes.</summary>
    private static readonly int[] Digits = [6, 10, 13, 14, 15, 17];

    /// <summary>The invariants that say something which the model's stated ones do not.</summary>
    /// <exception cref="OracleRefusal">The model has delays, is too large, or is not defined around its solution.</exception>
    public static IReadOnlyList<Expression> Find(Problem problem, Trajectory path)
    {
        if (problem.Model.HasDelays || problem.Size > MostVariables)
        {
            throw new OracleRefusal(
                $"Invariants are searched for only without delays, and for at most {MostVariables} variables.");
        }

        var (model, terms) = (Pinned(problem), Terms(problem));
        var rates = Matrix<double>.Build.DenseOfRowArrays(Rates(problem, path, terms).Concat(Jumps(model, terms)));
        Expression? Proven(Vector<double> coefficients) =>
            Digits.Select(digits => Sum(terms, coefficients, digits)).Distinct().FirstOrDefault(sum => Holds(model, sum));
        return Independent(problem, path, ColumnRelations.Of(rates).Select(Proven).OfType<Expression>());
    }

    /// <summary>The model with the problem's values and no ranges, since the coefficients found are for those values.</summary>
    private static Model Pinned(Problem problem) => problem.Model with
    {
        Parameters = [.. problem.Model.Parameters.Zip(problem.Parameters, (old, value) => new Quantity(old.Name, value))],
        Variables = [.. problem.Model.Variables.Zip(problem.Initial, (old, value) => new Quantity(old.Name, value))],
    };

    /// <summary>
    /// A branch of the equations may hold at no state probed, so each condition on the state is forced both ways.
    /// </summary>
    private static bool Holds(Model model, Expression sum)
    {
        const int MostForced = 16;
        var forced = from condition in model.Field.Switches.Where(node => node is Relation { Kind: FormulaKind.OfState })
                     from truth in (double[])[0, 1]
                     select Formulas.Rewrite(model.Field.Equations, node => node == condition ? truth : node);
        return StatedInvariant.Refute(model, sum) is null
            && forced.Take(2 * MostForced).Select(equations => model with { Field = new(equations) }).Prepend(model)
                .All(variant => StatedInvariant.Refute(variant, sum, Decades) is null);
    }

    /// <summary>
    /// Those that are not functions of the stated invariants and each other, judged by their gradients at one state.
    /// </summary>
    private static List<Expression> Independent(Problem problem, Trajectory path, IEnumerable<Expression> candidates)
    {
        double[] state = [.. Scales(problem, path).Select((scale, i) => scale * (1 - 0.1 / Math.Sqrt(2 + i)))];
        var directions = new List<Vector<double>>();
        bool IsNew(Expression formula)
        {
            var gradient = Vector<double>.Build.DenseOfEnumerable(state.Select((x, i) =>
                x * formula.Derivative(new Variable(i)).Evaluate(problem.Start, state, problem.Parameters.AsSpan())));
            var rest = directions.Aggregate(gradient, (part, direction) => part - part * direction * direction);
            var isNew = rest.L2Norm() > Absent * gradient.L2Norm();
            directions.AddRange(isNew ? [rest.Normalize(2)] : []);
            return isNew;
        }

        var stated = problem.Model.Invariants.Select(invariant => invariant.Formula).ToList();
        return [.. stated.Concat(candidates).Where(IsNew).Except(stated)];
    }

    private static double[] Scales(Problem problem, Trajectory path) =>
        [.. problem.Initial.Select((x, i) => x != 0 ? x : path.Column(i).MaxBy(Math.Abs) is not 0 and var peak ? peak : 1)];

    /// <summary>
    /// Time comes first and the variables last, so that the plainest invariants are found first.
    /// </summary>
    private static List<Expression> Terms(Problem problem)
    {
        var variables = problem.Initial.Select((_, i) => new Variable(i)).ToList();
        var moving = variables.FindAll(variable => !problem.Model.Field.Equations[variable.Index].IsZero());
        return
        [
            Expression.Time, .. moving.Select(x => Expression.Pow(x, 2)),
            .. moving.Where(x => problem.Initial[x.Index] > 0).Select(Expression.Log), .. variables,
        ];
    }

    /// <summary>
    /// Each term's rate of change at random states around the path, during every pulse too; a row for each state.
    /// </summary>
    private static List<double[]> Rates(Problem problem, Trajectory path, List<Expression> terms)
    {
        var (random, scales, slope) = (new Random(Seed: 1), Scales(problem, path), new double[problem.Size]);
        var slopes = terms.ConvertAll(term =>
            term.Nodes().OfType<Variable>().FirstOrDefault() is { } x ? (x.Index, term.Derivative(x)) : (-1, term));
        double[] Row(double t)
        {
            double[] state = [.. scales.Select(scale => scale * Math.Pow(10, 4 * random.NextDouble() - 3))];
            problem.Model.Field.Compiled.Evaluate(t, state, problem.Parameters.AsSpan(), [], slope);
            return [.. slopes.Select(by => by.Item1 < 0 ? 1 : by.Item2.Evaluate(t, state, []) * slope[by.Item1])];
        }

        var needed = SamplesPerTerm * terms.Count;
        var rows = Enumerable.Range(0, 100 * terms.Count).Select(_ => Row(path.Times[random.Next(path.Times.Length)]))
            .Where(IsFinite).Take(needed).ToList();
        return rows.Count == needed
            ? [.. rows, .. ProbePoint.Landmarks(problem.Model).Select(Row).Where(IsFinite)]
            : throw new OracleRefusal("Invariants cannot be searched for, because the equations have no value around the start.");
    }

    /// <summary>Each term's jump at each event; a row for each state.</summary>
    private static IEnumerable<double[]> Jumps(Model model, List<Expression> terms) => (
        from happening in model.Events
        let jumps = terms.ConvertAll(term => StatedInvariant.Jump(term, happening))
        from point in ProbePoint.Of(happening, model, decades: 1).DistinctBy(point => point[new Variable(0)])
        select jumps.Select(point.Evaluate).Select(jump => jump.ValueOrZero).ToArray()).Where(IsFinite);

    private static bool IsFinite(double[] row) => Array.TrueForAll(row, double.IsFinite);

    /// <summary>Variables first and time last, scaled so that the first coefficient is 1.</summary>
    private static Expression Sum(List<Expression> terms, Vector<double> coefficients, int digits)
    {
        var parts = terms.Zip(coefficients).Where(part => part.Second != 0)
            .OrderBy(part => part.First switch { Variable => 0, Time => 2, _ => 1 }).ToList();
        return parts.Skip(1).Aggregate(parts[0].First, (sum, part) =>
        {
            var factor = Figures.Round(part.Second / parts[0].Second, digits);
            var term = Math.Abs(factor) == 1 ? part.First : Math.Abs(factor) * part.First;
            return factor > 0 ? sum + term : sum - term;
        });
    }
}

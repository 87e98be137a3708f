using System.Numerics;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The lags at which an equilibrium of any model with one lag gains or loses stability.</summary>
internal sealed class DelayScan
{
    /// <summary>The scan starts near no delay at all, and runs to this multiple of the model's own lag in equal steps.</summary>
    private const double Farthest = 8, Nearest = 1e-3;

    private const int Intervals = 40;

    /// <summary>
    /// A real part below this share of the largest root is zero. The round-off of an undamped mode must not pass for a change.
    /// </summary>
    private const double RootError = 1e-12;

    private readonly Problem problem;
    private readonly int parameter;
    private readonly double[] scales;

    /// <summary>
    /// If the lag is a parameter, that parameter is varied wherever it appears, and the equilibrium is followed.
    /// </summary>
    /// <exception cref="OracleRefusal">The model has several lags or none, or the equilibrium is not isolated.</exception>
    public DelayScan(EquilibriumSearch search, Equilibrium equilibrium)
    {
        if (equilibrium.Freedom > 0)
        {
            throw new OracleRefusal("Critical delays are found for isolated equilibria only.");
        }

        ((problem, parameter), scales) = (WithLagAsParameter(search.Field.Problem), [.. search.Scales]);
        var lag = problem.Parameters[parameter];
        var longer = Follow(equilibrium.State, Problem.Grid(lag, Farthest * lag, Intervals));
        var shorter = Follow(equilibrium.State, Problem.Grid(lag, Nearest * lag, Intervals / 4));
        Points = [.. shorter.Skip(1).Reverse(), .. longer];
        Switches =
        [
            .. Points.Zip(Points.Skip(1)).Where(cell => cell.First.Growth > 0 != cell.Second.Growth > 0)
                .Select(cell => (CriticalLag(cell.First, cell.Second), cell.Second.Growth > 0)),
        ];
    }

    public string Name => problem.Model.Parameters[parameter].Name;

    /// <summary>By rising lag, as far as the equilibrium could be followed.</summary>
    public ImmutableArray<Point> Points { get; }

    public ImmutableArray<(double Lag, bool ToUnstable)> Switches { get; }

    private static (Problem, int) WithLagAsParameter(Problem problem)
    {
        var model = problem.Model;
        if (model.Field.Delays.Select(delayed => delayed.Lag).Distinct().ToList() is not [var lag])
        {
            throw new OracleRefusal("Critical delays are found for a model with exactly one lag.");
        }

        if (lag is Parameter named)
        {
            return (problem, named.Index);
        }

        var added = new Parameter(model.Parameters.Length);
        var varied = model with
        {
            Parameters = model.Parameters.Add(new("the lag", problem.Delays[0].Lag)),
            Field = new(model.Field.Equations.Select(equation =>
                equation.ReplaceLeaves(leaf => leaf is Delayed delayed ? delayed with { Lag = added } : leaf))),
        };
        return (new(varied, problem.Parameters.Add(problem.Delays[0].Lag), problem.Initial, problem.Times), added.Index);
    }

    private double CriticalLag(Point from, Point to)
    {
        // If neither end has an undamped mode, the real part's own sign gives the most digits.
        var rootError = from.Growth == 0 || to.Growth == 0 ? RootError : 0;
        return SignChange.Between(lag => (At(lag, from.State, rootError) ?? to).Growth, from.Lag, to.Lag);
    }

    private List<Point> Follow(double[] state, double[] lags)
    {
        var points = new List<Point>();
        while (points.Count < lags.Length && At(lags[points.Count], state) is { } point)
        {
            points.Add(point);
            state = point.State;
        }

        return points;
    }

    /// <summary>Null where the equilibrium has ceased to exist, or a variable of it has changed sign.</summary>
    private Point? At(double lag, double[] guess, double rootError = RootError)
    {
        double Growth(ImmutableArray<Complex> roots) =>
            Math.Abs(roots[0].Real) <= rootError * roots.Max(Complex.Abs) ? 0 : roots[0].Real;
        var field = new FrozenField(problem.WithParameters(problem.Parameters.SetItem(parameter, lag)));
        return new EquilibriumSolver(field, scales).From(guess) is { } state
            && state.Select(Math.Sign).SequenceEqual(guess.Select(Math.Sign))
            ? OracleResult.Of(() => new Point(lag, state, Growth(field.Linearise(state).Roots()))).Value
            : null;
    }

    /// <summary>The equilibrium at a lag, and the real part of its rightmost root.</summary>
    internal sealed record Point(double Lag, double[] State, double Growth);
}

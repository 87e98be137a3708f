namespace PopVerify.Models;

/// <summary>Finds when formulas in time alone pass from one smooth piece to the next.</summary>
/// <remarks>
/// The span is sampled, and each change is narrowed down by bisection. Inner switches come first and add their times to the
/// samples, so every change is found wherever an argument is monotonic between them, as in mod(t, 7) &lt; 0.001. Otherwise a
/// piece shorter than the samples' spacing may be missed.
/// </remarks>
internal sealed class TimeSwitches
{
    private const int Samples = 4096, MostChanges = 200_000;

    private readonly Problem problem;
    private readonly SortedSet<double> samples;
    private readonly Dictionary<Expression, List<(double Before, double After)>> changes = [];

    /// <exception cref="InputException">There are too many changes to list.</exception>
    public TimeSwitches(Problem problem, IEnumerable<Expression> formulas)
    {
        this.problem = problem;
        samples = [.. Problem.Grid(problem.Start, problem.End, Samples)];
        foreach (var node in Formulas.BottomUp(formulas).Where(node => node.Kind == FormulaKind.OfTime))
        {
            if (Switches.IsSwitch(node))
            {
                changes[node] = Find(node);
            }
            else if (node is Application(Function.Abs, var argument))
            {
                Find(argument > 0);
            }
        }
    }

    /// <summary>The time of every change, in no order.</summary>
    public IEnumerable<double> All => changes.SelectMany(node => node.Value.Select(change => TimeOf(node.Key, change)));

    /// <summary>When a condition, made of the formulas that were given, turns true.</summary>
    public IEnumerable<double> Onsets(Expression condition) =>
        Find(condition).Where(change => Piece(condition, change.After) == 1).Select(change => TimeOf(condition, change));

    /// <summary>A node that takes whole values as a staircase, which holds over the problem's span.</summary>
    public Expression Staircase(Expression node)
    {
        double[] times = [Math.Min(problem.Start, problem.End), .. changes[node].Select(change => change.After)];
        return new Lookup(new("steps", [.. times], [.. times.Select(t => Piece(node, t))], isStaircase: true), Expression.Time);
    }

    // A change lies between two neighbouring doubles. It is told as the one at which a comparison's sides are equal, so that
    // t > 50 has its stop at 50, or else as the one that is shorter to write.
    private double TimeOf(Expression node, (double Before, double After) change) =>
        new[] { change.After, change.Before }.MinBy(t =>
            (node is Relation(_, var left, var right) && Piece(left - right, t) != 0, Figures.Exact(t).Length));

    private double Piece(Expression node, double t) => node is Lookup lookup
        ? lookup.Series.PieceAt(lookup.Argument.Evaluate(t, [], problem.Parameters.AsSpan()))
        : node.Evaluate(t, [], problem.Parameters.AsSpan());

    private List<(double Before, double After)> Find(Expression node)
    {
        List<(double Before, double After)> found = [];
        var (t, piece) = (samples.Min, Piece(node, samples.Min));
        foreach (var sample in samples)
        {
            for (var last = Piece(node, sample); !piece.Equals(last); piece = Piece(node, t))
            {
                var after = sample;
                for (double middle; (middle = t + (after - t) / 2) > t && middle < after;)
                {
                    (t, after) = Piece(node, middle).Equals(piece) ? (middle, after) : (t, middle);
                }

                found.Add((t, after));
                t = found.Count <= MostChanges
                    ? after
                    : throw new InputException($"The model switches more than {MostChanges} times.");
            }

            t = sample;
        }

        samples.UnionWith(found.SelectMany(change => new[] { change.Before, change.After }));
        return found;
    }
}

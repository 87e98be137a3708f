namespace PopVerify.Models;

/// <summary>Keeps derived parameters and starts in step with what they derive from.</summary>
/// <remarks>
/// A problem holds only numbers, and does not record which of them a user has set. So a value counts as following its
/// <see cref="Quantity.Formula"/> if it equals that formula's value, and as set on purpose if it does not. With r = "1/days",
/// changing days changes r, unless r was given another value first. A position counts the parameters and then the starts.
/// </remarks>
internal static class Derivation
{
    /// <summary>The model with the default value of each derived quantity computed from the others.</summary>
    /// <param name="model">Its derived quantities may have any values.</param>
    /// <param name="refuse">Makes the error for the names in a cycle.</param>
    public static Model Settled(Model model, Func<List<string>, Exception>? refuse = null)
    {
        // This is called only so that a cycle is refused in the caller's words.
        Order(model, refuse);
        var values = Recomputed(model.At([0]), _ => true);
        ImmutableArray<Quantity> Revalued(ImmutableArray<Quantity> all, ImmutableArray<double> numbers) =>
        [
            .. all.Zip(numbers, (old, value) => old.Formula is null ? old
                : old.Low < old.High ? old with { Value = value }
                : old with { Value = value, Low = value, High = value }),
        ];
        return model with
        {
            Parameters = Revalued(model.Parameters, values.Parameters),
            Variables = Revalued(model.Variables, values.Initial),
        };
    }

    /// <summary>The changed problem, with each value recomputed that followed its formula and was not itself changed.</summary>
    public static Problem Follow(Problem before, Problem after) =>
        Recomputed(after, position => Follows(before, position) && ValueAt(before, position) == ValueAt(after, position));

    /// <inheritdoc cref="Problem.WithDerivedParameters"/>
    public static Problem WithDerivedParameters(Problem problem) => Recomputed(
        problem, position => position < problem.Parameters.Length && At(problem.Model, position) is var q && q.Low == q.High);

    /// <inheritdoc cref="Problem.ExactValues"/>
    public static Expression[] ExactValues(Problem problem)
    {
        Expression[] values = [.. problem.Parameters.Concat(problem.Initial).Select(value => new Number(value))];
        foreach (var position in Order(problem.Model).Where(position => Follows(problem, position)))
        {
            values[position] = At(problem.Model, position).Formula!
                .ReplaceLeaves(leaf => PositionOf(problem.Model, leaf) is { } used ? values[used] : leaf);
        }

        return values;
    }

    private static Problem Recomputed(Problem problem, Func<int, bool> follows)
    {
        var (model, count, order) = (problem.Model, problem.Parameters.Length, Order(problem.Model));
        if (order.Count == 0)
        {
            return problem;
        }

        double[] values = [.. problem.Parameters, .. problem.Initial];
        foreach (var position in order.Where(follows))
        {
            values[position] = At(model, position).Formula!.Evaluate(0, values.AsSpan(count), values);
        }

        return new(model, values[..count], values[count..], problem.Times);
    }

    private static List<int> Order(Model model, Func<List<string>, Exception>? refuse = null)
    {
        bool IsDerived(int position) => At(model, position).Formula is not null;
        return Dependencies.Order(
            Enumerable.Range(0, model.Parameters.Length + model.Size).Where(IsDerived),
            position =>
                At(model, position).Formula!.Nodes().Select(leaf => PositionOf(model, leaf)).OfType<int>().Where(IsDerived),
            cycle => (refuse ?? Cycle)(cycle.ConvertAll(position => At(model, position).Name)));
    }

    private static InputException Cycle(List<string> names) =>
        new($"These values derive from one another: {Dependencies.Describe(names)}.");

    private static bool Follows(Problem problem, int position) => ValueAt(problem, position)
        == At(problem.Model, position).Formula!.Evaluate(0, problem.Initial.AsSpan(), problem.Parameters.AsSpan());

    private static int? PositionOf(Model model, Expression leaf) => leaf switch
    {
        Parameter parameter => parameter.Index,
        Variable variable => model.Parameters.Length + variable.Index,
        _ => null,
    };

    private static Quantity At(Model model, int position) =>
        position < model.Parameters.Length ? model.Parameters[position] : model.Variables[position - model.Parameters.Length];

    private static double ValueAt(Problem problem, int position) =>
        position < problem.Parameters.Length
            ? problem.Parameters[position]
            : problem.Initial[position - problem.Parameters.Length];
}

namespace PopVerify.Models;

/// <summary>The numbers of a model that may not be exactly what the user typed.</summary>
/// <param name="Rounded">The doubles read from literals with more digits than a double keeps.</param>
/// <param name="Computed">Formulas in numbers, such as 1/3, of which the model keeps only the double: a series' values.</param>
internal sealed record TypedNumbers(ImmutableHashSet<double> Rounded, ImmutableArray<Expression> Computed)
{
    public static TypedNumbers None { get; } = new([], []);

    public TypedNumbers WithRounded(IEnumerable<double> values) => this with { Rounded = Rounded.Union(values.Select(Math.Abs)) };

    public TypedNumbers WithComputed(Expression formula) =>
        formula is Number ? this : this with { Computed = Computed.Add(formula) };
}

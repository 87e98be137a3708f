namespace PopVerify.Models;

/// <summary>A parameter, or a variable's start: its default value and the range from which cases are generated.</summary>
internal sealed record Quantity(string Name, double Value, double Low, double High)
{
    /// <summary>A quantity that generated cases leave at its value.</summary>
    public Quantity(string name, double value)
        : this(name, value, value, value)
    {
    }

    /// <summary>
    /// What its value derives from, if anything: a formula in other parameters and in variables, which stand for their starts.
    /// <see cref="Value"/> is this formula in double precision.
    /// </summary>
    public Expression? Formula { get; init; }
}

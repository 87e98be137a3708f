using System.Collections;

namespace PopVerify.Testing;

/// <summary>A list of rows: the state of a problem at each of its times, the start included.</summary>
/// <remarks>Whatever takes rows takes a trajectory, and equally a <c>double[][]</c> or a <c>List&lt;double[]&gt;</c>.</remarks>
public sealed class Trajectory : IReadOnlyList<IReadOnlyList<double>>
{
    private readonly Models.Trajectory inner;
    private readonly ImmutableArray<string> variables;

    internal Trajectory(Problem problem, Models.Trajectory inner) => (this.inner, variables) = (inner, problem.Model.Variables);

    /// <summary>The time of each row.</summary>
    public ImmutableArray<double> Times => inner.Times;

    /// <summary>The number of rows.</summary>
    public int Count => inner.Rows.Count;

    /// <summary>The state at one of the times, in the order of <see cref="Model.Variables"/>.</summary>
    /// <param name="index">The row, counted from 0.</param>
    public IReadOnlyList<double> this[int index] => inner.Rows[index].AsReadOnly();

    /// <summary>One variable's value at each time.</summary>
    /// <param name="variable">Its name.</param>
    public ImmutableArray<double> Column(string variable) =>
        [.. inner.Column(Arguments.Position(variable, variables, "variable"))];

    /// <inheritdoc/>
    public IEnumerator<IReadOnlyList<double>> GetEnumerator() => Enumerable.Range(0, Count).Select(k => this[k]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The rows as CSV with a header, time first, and every digit.</summary>
    public override string ToString() => ToString(Figures.Exact);

    /// <summary>The rows as CSV, rounded so that a snapshot of them is the same on every machine.</summary>
    /// <param name="digits">The significant digits of each number, from 1 to 17.</param>
    public string ToString(int digits)
    {
        const int DigitsOfADouble = 17;
        ArgumentOutOfRangeException.ThrowIfLessThan(digits, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(digits, DigitsOfADouble);
        return ToString(value => Figures.Exact(Figures.Round(value, digits)));
    }

    private string ToString(Func<double, string> format) => string.Concat(
        Times.Zip(inner.Rows, (t, row) => row.Prepend(t).Select(format)).Prepend(variables.Prepend("t"))
            .Select(cells => string.Join(',', cells) + '\n'));
}

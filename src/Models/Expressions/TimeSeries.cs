namespace PopVerify.Models;

/// <summary>
/// Measured values as a function of time: linear between its points or a staircase, and constant beyond its ends.
/// </summary>
/// <remarks>
/// Piece k holds from Times[k - 1], inclusive, to Times[k]. Piece 0 lies before the first time, and one more after the last.
/// Times and values mean their shortest decimals, as a <see cref="Number"/> does. The name plays no part in equality.
/// </remarks>
internal sealed class TimeSeries : IEquatable<TimeSeries>
{
    private TimeSeries? slopes;

    /// <exception cref="InputException">The times do not rise, or do not match the values.</exception>
    public TimeSeries(string name, ImmutableArray<double> times, ImmutableArray<double> values, bool isStaircase)
    {
        (Name, Times, Values, IsStaircase) = (name, times, values, isStaircase);
        if (times.IsEmpty || times.Length != values.Length || !times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second))
        {
            throw new InputException($"The series {Excerpt.Quoted(name)} needs rising times, and a value for each.");
        }
    }

    public string Name { get; }

    public ImmutableArray<double> Times { get; }

    public ImmutableArray<double> Values { get; }

    /// <summary>Whether each value holds from its time until the next.</summary>
    public bool IsStaircase { get; }

    /// <summary>The slope on each piece, in double precision.</summary>
    public TimeSeries Slopes => slopes ??= new(
        $"{Name}.slope",
        [double.NegativeInfinity, .. Times],
        [.. Enumerable.Range(0, Times.Length + 1).Select(SlopeOn)],
        isStaircase: true);

    /// <summary>The number of the piece that holds at a time.</summary>
    public int PieceAt(double time)
    {
        var found = Times.BinarySearch(time);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>The smooth formula that holds on one piece.</summary>
    public Expression Piece(int k, Expression time) => IsLevel(k)
        ? Values[Math.Max(k - 1, 0)]
        : Values[k - 1] + ((Expression)Values[k] - Values[k - 1]) / ((Expression)Times[k] - Times[k - 1]) * (time - Times[k - 1]);

    public double At(double time)
    {
        var k = PieceAt(time);
        return double.IsNaN(time) ? time
            : IsLevel(k) ? Values[Math.Max(k - 1, 0)]
            : Values[k - 1] + SlopeOn(k) * (time - Times[k - 1]);
    }

    /// <summary>The series as a balanced tree of choices between its pieces.</summary>
    public Expression Expand(Expression time)
    {
        Expression Among(int first, int last) => first == last
            ? Piece(first, time)
            : new Choice(time < Times[(first + last) / 2], Among(first, (first + last) / 2), Among((first + last) / 2 + 1, last));
        return Among(0, Times.Length);
    }

    public bool Equals(TimeSeries? other) => ReferenceEquals(this, other)
        || (IsStaircase == other?.IsStaircase && Times.SequenceEqual(other.Times) && Values.SequenceEqual(other.Values));

    public override bool Equals(object? obj) => Equals(obj as TimeSeries);

    public override int GetHashCode() => HashCode.Combine(Times.Length, Times[^1], Values[0], Values[^1]);

    private bool IsLevel(int k) => IsStaircase || k == 0 || k == Times.Length;

    private double SlopeOn(int k) => IsLevel(k) ? 0 : (Values[k] - Values[k - 1]) / (Times[k] - Times[k - 1]);
}

namespace PopVerify.Models;

/// <summary>A model with parameter values, a start and output times. The first time is the start.</summary>
/// <remarks>Two problems are equal when their equations, pasts and numbers are.</remarks>
internal sealed class Problem : IEquatable<Problem>
{
    public Problem(Model model, IEnumerable<double> parameters, IEnumerable<double> initial, IEnumerable<double> times)
    {
        (Model, Parameters, Initial, Times) = (model, [.. parameters], [.. initial], [.. times]);
        ArgumentOutOfRangeException.ThrowIfNotEqual(Parameters.Length, model.Parameters.Length, nameof(parameters));
        ArgumentOutOfRangeException.ThrowIfNotEqual(Initial.Length, model.Size, nameof(initial));
        ArgumentOutOfRangeException.ThrowIfZero(Times.Length, nameof(times));
    }

    public Model Model { get; }

    public ImmutableArray<double> Parameters { get; }

    public ImmutableArray<double> Initial { get; }

    public ImmutableArray<double> Times { get; }

    public int Size => Initial.Length;

    public double Start => Times[0];

    public double End => Times[^1];

    /// <summary>The length of the interval, positive in either direction.</summary>
    public double Span => Math.Abs(End - Start);

    /// <summary>The model's delayed values, with their lags evaluated.</summary>
    public ImmutableArray<Delay> Delays =>
        [.. Model.Field.Delays.Select(delayed => new Delay(delayed.Index, delayed.Lag.Evaluate(0, [], Parameters.AsSpan())))];

    /// <summary>Each variable before the start, as a formula in t and the parameters only.</summary>
    public ImmutableArray<Expression> History => Model.History.IsEmpty
        ? [.. Initial.Select(value => new Number(value))]
        : [.. Model.History.Select(formula => formula.ReplaceLeaves(leaf => leaf switch
        {
            Variable variable => Initial[variable.Index],
            Time when Start != 0 => leaf - Start,
            _ => leaf,
        }))];

    /// <summary>A parameter's value, or a variable's initial value.</summary>
    public double this[string name] => Parameters.Concat(Initial).ElementAt(Position(name));

    /// <summary>
    /// Equally spaced times: <paramref name="intervals"/> + 1 of them, ending exactly on <paramref name="end"/>.
    /// </summary>
    public static double[] Grid(double start, double end, int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(k => k == intervals ? end : start + (end - start) * k / intervals)];

    public Problem WithTimes(IEnumerable<double> times) => new(Model, Parameters, Initial, times);

    /// <summary>The same interval, cut into equal parts.</summary>
    public Problem WithIntervals(int intervals) => WithTimes(Grid(Start, End, intervals));

    public Problem WithInitial(IEnumerable<double> initial) => new(Model, Parameters, initial, Times);

    /// <summary>Other parameters. A derived value that followed its formula, and is not changed here, follows it still.</summary>
    public Problem WithParameters(IEnumerable<double> parameters) =>
        Derivation.Follow(this, new(Model, parameters, Initial, Times));

    /// <summary>This problem with each derived parameter that has no range of its own computed from the others.</summary>
    public Problem WithDerivedParameters() => Derivation.WithDerivedParameters(this);

    /// <summary>
    /// The parameters and then the starts, each as a formula in numbers alone. A value that follows its
    /// <see cref="Quantity.Formula"/> is that formula, of which the double is only a rounding. Any other is a number.
    /// </summary>
    public Expression[] ExactValues() => Derivation.ExactValues(this);

    /// <summary>Sets a parameter, or a variable's initial value.</summary>
    public Problem With(string name, double value)
    {
        var position = Position(name);
        return position < Parameters.Length
            ? WithParameters(Parameters.SetItem(position, value))
            : Derivation.Follow(this, WithInitial(Initial.SetItem(position - Parameters.Length, value)));
    }

    public bool Equals(Problem? other) =>
        other is not null
        && Times.SequenceEqual(other.Times)
        && Initial.SequenceEqual(other.Initial)
        && Parameters.SequenceEqual(other.Parameters)
        && Model.Is(other.Model)
        && Model.History.SequenceEqual(other.Model.History);

    public override bool Equals(object? obj) => Equals(obj as Problem);

    public override int GetHashCode() =>
        HashCode.Combine(Model.Name, Initial[0], Parameters.FirstOrDefault(), Start, End, Times.Length);

    /// <summary>The problem in one line, as reports show it.</summary>
    public override string ToString()
    {
        var values = Model.Parameters.Concat(Model.Variables)
            .Zip(Parameters.Concat(Initial), (quantity, value) => $"{quantity.Name} = {Figures.Exact(value)}");
        return $"{string.Join(", ", values)}; t from {Figures.Exact(Start)} to {Figures.Exact(End)}";
    }

    private int Position(string name)
    {
        var names = Model.Parameters.Concat(Model.Variables).Select(quantity => quantity.Name).ToList();
        var position = names.IndexOf(name);
        return position >= 0
            ? position
            : throw new InputException(
                $"The model {Model.Name} has no parameter or variable {Excerpt.Quoted(name)}. {Spelling.Suggest(name, names)}");
    }
}

using PopVerify.Models;

namespace PopVerify.Testing;

/// <summary>A model with values for its parameters, a start, and the times at which the state is wanted.</summary>
/// <remarks>Get one from <see cref="Model.Until"/> or from <see cref="Problems"/>.</remarks>
public sealed class Problem
{
    internal Problem(Model model, Models.Problem inner) => (Model, Inner) = (model, inner);

    internal Problem(Models.Problem inner)
        : this(new(inner.Model, []), inner)
    {
    }

    /// <summary>The equations.</summary>
    public Model Model { get; }

    /// <summary>The parameters' values, in the order of <see cref="Model.Parameters"/>.</summary>
    public ImmutableArray<double> Parameters => Inner.Parameters;

    /// <summary>The state at the first time, in the order of <see cref="Model.Variables"/>.</summary>
    public ImmutableArray<double> Initial => Inner.Initial;

    /// <summary>The output times. The first is the start.</summary>
    public ImmutableArray<double> Times => Inner.Times;

    internal Models.Problem Inner { get; }

    /// <summary>A parameter's value, or a variable's start.</summary>
    /// <param name="name">Its name.</param>
    public double this[string name] => Inner[Known(name)];

    /// <summary>The problem with another value. Any value that the model derives from it follows.</summary>
    /// <param name="name">A parameter, or a variable for its start.</param>
    /// <param name="value">The new value.</param>
    /// <exception cref="ArgumentException">The name is unknown, or the value or one derived from it is not finite.</exception>
    public Problem With(string name, double value)
    {
        var changed = new Problem(Model, Inner.With(Known(name), Arguments.Finite(value)));
        var lost = Model.Parameters.Concat(Model.Variables).Zip(changed.Parameters.Concat(changed.Initial))
            .FirstOrDefault(quantity => !double.IsFinite(quantity.Second)).First;
        return lost is null
            ? changed
            : throw new ArgumentOutOfRangeException(nameof(value), value, $"With this {name}, {lost} is not finite.");
    }

    /// <summary>The problem at other times, with <see cref="Initial"/> as the state at the first of them.</summary>
    /// <param name="times">At least two, all rising or all falling.</param>
    public Problem WithTimes(params IEnumerable<double> times)
    {
        ArgumentNullException.ThrowIfNull(times);
        double[] all = [.. times.Select(t => Arguments.Finite(t, nameof(times)))];
        return all.Zip(all.Skip(1), (earlier, later) => Math.Sign(later - earlier)).Distinct().ToList() is [not 0]
            ? new(Model, Inner.WithTimes(all))
            : throw new ArgumentException("There must be at least two times, all rising or all falling.", nameof(times));
    }

    /// <summary>The right-hand side f(t, y), in a new array.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">A value for each variable: an array, <see cref="Initial"/>, a row of a trajectory, or the like.</param>
    /// <exception cref="InvalidOperationException">
    /// The model has delays or events, so f is not all that a solver needs. An <see cref="ISolver"/> is told the rest.
    /// </exception>
    public double[] Derivative(double t, IEnumerable<double> y)
    {
        var state = Arguments.State(y, Inner.Size);
        if (Inner.Model.HasDelays || !Inner.Model.Events.IsEmpty)
        {
            throw new InvalidOperationException(
                $"The model {Model.Name} has delays or events. Implement ISolver, whose request holds them, and call SolveWith.");
        }

        var derivative = new double[Inner.Size];
        Inner.Model.Field.Compiled.Evaluate(t, state, Parameters.AsSpan(), [], derivative);
        return derivative;
    }

    /// <summary>Runs a fixed-step solver. Whatever it throws reaches the caller.</summary>
    /// <param name="solver">Your own, or one from <see cref="Solver.BuiltIn"/>.</param>
    /// <param name="step">
    /// The longest step. Between equally spaced times it is shortened to fit them, and any lag. Other times must each be a
    /// whole number of steps from the start.
    /// </param>
    /// <exception cref="ArgumentException">The solver is adaptive, or its claims do not cover this problem.</exception>
    public Trajectory SolveWith(ISolver solver, double step) =>
        Solver.Run(solver, this, StepControl.Fixed(Solver.Fit(Inner, Arguments.Positive(step))));

    /// <summary>Runs an adaptive solver. Whatever it throws reaches the caller.</summary>
    /// <param name="solver">Your own, or one from <see cref="Solver.BuiltIn"/>.</param>
    /// <param name="rtol">The relative tolerance.</param>
    /// <param name="atol">The absolute tolerance.</param>
    /// <exception cref="ArgumentException">The solver takes fixed steps, or its claims do not cover this problem.</exception>
    public Trajectory SolveWith(ISolver solver, double rtol, double atol)
    {
        ArgumentOutOfRangeException.ThrowIfZero(Arguments.NotNegative(rtol) + Arguments.NotNegative(atol), nameof(rtol));
        return Solver.Run(solver, this, StepControl.Tolerances(rtol, atol));
    }

    /// <summary>The model's name, every value and the span, in one line.</summary>
    public override string ToString() => $"{Model.Name}: {Inner}";

    /// <summary>A copy of a solver's rows, which must have this problem's shape.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="name">The user's argument that is blamed for a wrong shape.</param>
    internal Models.Trajectory Read(IEnumerable<IEnumerable<double>> rows, string name = "rows")
    {
        ArgumentNullException.ThrowIfNull(rows, name);
        double[][] copy = [.. rows.Select(row => Arguments.State(row, Inner.Size, name))];
        return copy.Length == Times.Length
            ? new(Times, copy)
            : throw new ArgumentException(
                $"There must be a row for each of the {Times.Length} times, the start included, but there are {copy.Length}.",
                name);
    }

    /// <summary>The model with this problem's values as its only ones.</summary>
    internal Models.Model AsDefaults() => Inner.Model with
    {
        Parameters = [.. Model.Parameters.Zip(Parameters, (name, value) => new Quantity(name, value))],
        Variables = [.. Model.Variables.Zip(Initial, (name, value) => new Quantity(name, value))],
    };

    private string Known(string name)
    {
        Arguments.Position(name, [.. Model.Parameters, .. Model.Variables], "parameter or variable");
        return name;
    }
}

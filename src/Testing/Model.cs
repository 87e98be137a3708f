using System.Text;
using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>Equations with named variables and parameters, each with a default value and a range.</summary>
/// <example><c>Model.BuiltIn("lotka-volterra").Until(10).With("a", 2)</c></example>
public sealed class Model
{
    internal Model(Models.Model inner, ImmutableArray<string> notes) => (Inner, Notes) = (inner, notes);

    /// <summary>The names that <see cref="BuiltIn"/> takes.</summary>
    public static ImmutableArray<string> BuiltInNames { get; } = [.. ModelCatalogue.All.Select(model => model.Name)];

    /// <summary>The name under which results are reported.</summary>
    public string Name => Inner.Name;

    /// <summary>The variables' names, in the order of every state.</summary>
    public ImmutableArray<string> Variables => [.. Inner.Variables.Select(variable => variable.Name)];

    /// <summary>The parameters' names.</summary>
    public ImmutableArray<string> Parameters => [.. Inner.Parameters.Select(parameter => parameter.Name)];

    /// <summary>Anything that had to be assumed to read it, such as a file's encoding.</summary>
    public ImmutableArray<string> Notes { get; }

    internal Models.Model Inner { get; }

    /// <summary>A model of the catalogue.</summary>
    /// <param name="name">One of <see cref="BuiltInNames"/>.</param>
    public static Model BuiltIn(string name) => new(ModelCatalogue.All[Arguments.Position(name, BuiltInNames, "model")], []);

    /// <summary>Reads a model file, and tests the invariants and solutions that it states against its equations.</summary>
    /// <param name="path">A file in TOML or SBML.</param>
    /// <exception cref="ModelException">The file cannot be read, or states something false.</exception>
    public static Model Load(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return ReadAndTest(() => ModelFile.Read(path));
    }

    /// <summary>Reads a model from the text that a model file would hold.</summary>
    /// <param name="text">TOML or SBML.</param>
    /// <param name="name">The model's name, unless the text gives one.</param>
    /// <exception cref="ModelException">The text cannot be read, or states something false.</exception>
    public static Model Parse(string text, string name = "model")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);

        // The byte order mark tells the reader that this is UTF-8, so that it guesses no other encoding.
        var bytes = Encoding.UTF8.GetBytes($"\uFEFF{text.TrimStart('\uFEFF')}");
        return ReadAndTest(() => ModelFile.Read(new MemoryStream(bytes), name));
    }

    /// <summary>The problem with the model's default values, from t = 0 in equal intervals.</summary>
    /// <param name="end">The last time.</param>
    /// <param name="intervals">The number of intervals, which is one less than the number of times.</param>
    public Problem Until(double end, int intervals = 10)
    {
        ArgumentOutOfRangeException.ThrowIfZero(Arguments.Finite(end), nameof(end));
        ArgumentOutOfRangeException.ThrowIfLessThan(intervals, 1);
        return new Problem(this, Inner.At([0])).WithTimes(Models.Problem.Grid(0, end, intervals));
    }

    /// <summary>The model with another range for generated problems. A default outside it moves to its nearer end.</summary>
    /// <param name="name">A parameter, or a variable for its start.</param>
    /// <param name="low">The least value.</param>
    /// <param name="high">The greatest. If it equals <paramref name="low"/>, the value is fixed.</param>
    public Model WithRange(string name, double low, double high)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Arguments.Finite(high), Arguments.Finite(low), nameof(high));
        var defaults = new Problem(this, Inner.At([0]));
        var moved = defaults.With(name, Math.Clamp(defaults[name], low, high)).Inner;
        Quantity Ranged(Quantity old, double value) =>
            old.Name == name ? new(name, value, low, high)
            : old.Low == old.High ? old with { Value = value, Low = value, High = value }
            : old with { Value = value };
        var ranged = Inner with
        {
            Parameters = [.. Inner.Parameters.Zip(moved.Parameters, Ranged)],
            Variables = [.. Inner.Variables.Zip(moved.Initial, Ranged)],
            Resize = null,
        };
        return ModelFaults.BadLags(ranged).FirstOrDefault() is { } fault
            ? throw new ArgumentOutOfRangeException(nameof(low), fault.Reason)
            : new(ModelFaults.WithoutFalseStatements(ranged, out _), Notes);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    private static Model ReadAndTest(Func<ModelFile> read) => ModelException.Wrap(() =>
    {
        var file = read();
        return ModelFaults.Of(file.Model).FirstOrDefault() is { } fault
            ? throw file.Fault(fault.Table, fault.Key, fault.Reason)
            : new Model(file.Model with { IsPopulation = PositiveOrthant.Holds(file.Model) }, file.Notes);
    });
}

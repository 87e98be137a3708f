using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Cli;

/// <summary>A model that the user named, built in or from a file, tested and with any settings applied.</summary>
/// <param name="Model">Its default values include the settings.</param>
/// <param name="Typed">The numbers in it that may not be exactly what the user typed.</param>
/// <param name="Notes">What the user should be told about it.</param>
internal sealed record ModelSource(Model Model, TypedNumbers Typed, ImmutableArray<string> Notes)
{
    /// <summary>Loads the model, and shows any notes on standard error.</summary>
    public static ModelSource Load(string nameOrFile, IReadOnlyList<string> settings, Terminal terminal)
    {
        var source = Load(nameOrFile, settings);
        foreach (var note in source.Notes)
        {
            terminal.Complain(note);
        }

        return source;
    }

    /// <summary>Loads the model, and leaves its notes to the caller.</summary>
    /// <param name="nameOrFile">A built-in model's name, or else a path.</param>
    /// <param name="settings">Each as NAME=VALUE.</param>
    public static ModelSource Load(string nameOrFile, IReadOnlyList<string> settings)
    {
        if (ModelCatalogue.Find(nameOrFile) is { } builtIn)
        {
            return new ModelSource(builtIn, TypedNumbers.None, []).With(settings);
        }

        var file = Read(nameOrFile);
        if (ModelFaults.Of(file.Model).FirstOrDefault() is { } fault)
        {
            throw file.Fault(fault.Table, fault.Key, fault.Reason);
        }

        var source = new ModelSource(file.Model, file.Typed, file.Notes).With(settings);
        source = settings.Count > 0 ? source.WithoutFalseStatements() : source;
        return source with { Model = source.Model with { IsPopulation = PositiveOrthant.Holds(source.Model) } };
    }

    private static ModelFile Read(string path)
    {
        if (Path.Exists(path) || Path.HasExtension(path) || Path.GetFileName(path) != path)
        {
            return ModelFile.Read(path);
        }

        var known = ModelCatalogue.All.Select(model => model.Name);
        var advice = Spelling.Suggest(path, File.Exists($"{path}.toml") ? [$"{path}.toml"] : known);
        throw new InputException($"{Excerpt.Quoted(path)} is neither a built-in model nor a file. {advice}");
    }

    private ModelSource With(IReadOnlyList<string> settings)
    {
        var (values, typed) = (new List<(string, Expression)>(), Typed);
        foreach (var setting in settings)
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            {
                throw new InputException($"--set takes NAME=VALUE, not {Excerpt.Quoted(setting)}.");
            }

            var amount = Amount.Parse(value, $"--set {Excerpt.Of(name)}");
            values.Add((name, amount.Formula));
            typed = typed.WithRounded(amount.Rounded);
        }

        var model = Settings.Apply(Model, values, reason => new InputException($"--set: {reason}"));
        return ModelFaults.BadLags(model).FirstOrDefault() is { } fault
            ? throw new InputException(fault.Reason)
            : new(model, typed, Notes);
    }

    private ModelSource WithoutFalseStatements()
    {
        var model = ModelFaults.WithoutFalseStatements(Model, out var dropped);
        var notes =
            dropped.Select(fault => $"With these settings, '{fault.Key}' in [{fault.Table}] no longer holds and is not used.");
        return new(model, Typed, Notes.AddRange(notes));
    }
}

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

    /// <param name="nameOrFile">A built-in model's name, or else a path.</param>
    /// <param name="settings">Each as NAME=VALUE.</param>
    private static ModelSource Load(string nameOrFile, IReadOnlyList<string> settings)
    {
        if (ModelCatalogue.Find(nameOrFile) is { } builtIn)
        {
            return new ModelSource(builtIn, TypedNumbers.None, []).With(settings);
        }

        var file = Read(nameOrFile);
        if (BadLags(file.Model).Concat(FalseStatements(file.Model)).FirstOrDefault() is { } fault)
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

    private static IEnumerable<Fault> FalseStatements(Model model) =>
        (from invariant in model.Invariants
         let reason = StatedInvariant.Refute(model, invariant.Formula)
         where reason is not null
         select new Fault("invariants", invariant.Name, $"The invariant '{invariant.Name}' {reason}"))
        .Concat(
         from variable in model.Exact.Keys.Order()
         let name = model.Variables[variable].Name
         let reason = StatedSolution.Refute(model, variable)
         where reason is not null
         select new Fault("exact", name, $"The exact solution for '{name}' {reason}"));

    private static IEnumerable<Fault> BadLags(Model model)
    {
        var (delays, usual) = (Formulas.BottomUp(model.Formulas).OfType<Delayed>().ToList(), model.At([0]));
        Problem At(Func<Quantity, double> end) => usual.WithParameters(model.Parameters.Select(end));
        return
            from problem in delays.Count == 0 ? [] : new[] { usual, At(q => q.Low), At(q => q.High) }
            from delayed in delays
            let lag = delayed.Lag.Evaluate(0, [], problem.Parameters.AsSpan())
            where !(lag > 0 && double.IsFinite(lag))
            let users = model.Variables.Zip(model.Field.Equations, (x, f) => (Table: "equations", x.Name, Formula: f))
            let user = model.Definitions.Select(d => (Table: "definitions", d.Name, d.Formula)).Concat(users)
                .FirstOrDefault(entry => entry.Formula.Nodes().Contains(delayed), ("events", "", 0))
            select new Fault(
                user.Table,
                user.Name,
                $"The lag in {Excerpt.Of(ExpressionPrinter.ToText(delayed, model))} must be positive, "
                + $"and can be {Figures.Brief(lag)}.");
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
        return BadLags(model).FirstOrDefault() is { } fault ? throw new InputException(fault.Reason) : new(model, typed, Notes);
    }

    // What a file states is true of its own values. With others it may stop being so, through no fault of the file's.
    private ModelSource WithoutFalseStatements()
    {
        var faults = FalseStatements(Model).ToList();
        var model = Model with
        {
            Invariants = Model.Invariants.RemoveAll(kept => faults.Exists(f => (f.Table, f.Key) == ("invariants", kept.Name))),
            Exact = faults.Exists(fault => fault.Table == "exact") ? Model.Exact.Clear() : Model.Exact,
        };
        var notes =
            faults.Select(fault => $"With these settings, '{fault.Key}' in [{fault.Table}] no longer holds and is not used.");
        return new(model, Typed, Notes.AddRange(notes));
    }

    private sealed record Fault(string Table, string Key, string Reason);
}

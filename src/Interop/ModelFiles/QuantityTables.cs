using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Reads parameters and starts: each a number or a formula, with an optional range.</summary>
internal sealed class QuantityTables(TomlSource source, TomlFormulas formulas)
{
    private static readonly string[] Keys = ["value", "range", "unit", "description"];

    private readonly Dictionary<string, TomlEntry> entries = [];

    /// <summary>A quantity whose value, if it is a formula, is left for <see cref="Settle"/> to compute.</summary>
    public Quantity Read(TomlEntry entry, FormulaKind kind)
    {
        source.RefuseUnknownKeys(entry, Keys, " A name with a dot needs quotes.");
        var stated = entry.Value is null ? entry["value"] ?? throw source.Fault(entry, $"'{entry.Name}' has no value.") : entry;
        var formula = formulas.Read(stated, kind).ReplaceLeaves(leaf => leaf is Time ? 0 : leaf);
        var quantity = formula is Number(var value) ? new Quantity(entry.Name, value) : new(entry.Name, 0) { Formula = formula };
        entries[entry.Name] = entry;
        if (entry["range"] is not { } range)
        {
            return quantity;
        }

        return range.Items?.ConvertAll(formulas.Constant) is [var low, var high] && low <= high
            ? quantity with { Low = low, High = high }
            : throw source.Fault(range, "Write a range as [low, high].");
    }

    /// <summary>Computes the derived values, and adds a note on each value that lies outside its range.</summary>
    public Model Settle(Model model, List<string> notes)
    {
        var settled = Derivation.Settled(model, cycle => formulas.Cycle(cycle.ConvertAll(name => entries[name])));
        foreach (var quantity in settled.Parameters.Concat(settled.Variables))
        {
            var entry = entries[quantity.Name];
            if (!double.IsFinite(quantity.Value))
            {
                throw source.Fault(entry["value"] ?? entry, "This value is not finite.");
            }

            if (quantity.Value < quantity.Low || quantity.Value > quantity.High)
            {
                notes.Add(source.Fault(entry["range"]!, $"The value of '{entry.Name}' lies outside its range.").Message);
            }
        }

        return settled;
    }
}

using Tomlyn.Syntax;

namespace PopVerify.Interop;

/// <summary>A key of a TOML file, with either its value or the keys under it, however the table was written.</summary>
/// <param name="name">The key.</param>
/// <param name="offset">Where the key stands in the text.</param>
internal sealed class TomlEntry(string name, int offset)
{
    public string Name { get; } = name;

    public int Offset { get; } = offset;

    /// <summary>Null for a table.</summary>
    public ValueSyntax? Value { get; set; }

    public OrderedDictionary<string, TomlEntry> Children { get; } = [];

    /// <summary>Its tables, if it is an array of them.</summary>
    public List<TomlEntry>? Tables { get; set; }

    /// <summary>Whether a table has had its heading, of which TOML allows one.</summary>
    public bool IsHeaded { get; set; }

    /// <summary>Its value, if that is a string.</summary>
    public string? Text => (Value as StringValueSyntax)?.Value;

    /// <summary>Its values, each under this key, if it is an array of them.</summary>
    public List<TomlEntry>? Items =>
        (Value as ArraySyntax)?.Items.Select(item => new TomlEntry(Name, Offset) { Value = item.Value }).ToList();

    public TomlEntry? this[string key] => Children.GetValueOrDefault(key);
}

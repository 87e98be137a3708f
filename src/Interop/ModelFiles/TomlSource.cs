using System.Text.RegularExpressions;
using PopVerify.Models;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace PopVerify.Interop;

/// <summary>A TOML text as a tree of entries that can say where they stand.</summary>
/// <remarks>
/// It forgives what people type and TOML forbids: keys in any alphabet without quotes, and what pasting brings along.
/// Each repair keeps the length of the text, so places stay true.
/// </remarks>
internal sealed partial class TomlSource
{
    private readonly string text;

    public TomlSource(string name, string content)
    {
        Name = name;
        text = CodeFence().Replace(content.ReplaceLineEndings("\n").Replace('\u00a0', ' '), "###");
        text = CurlyString().Replace(text, "\"$1\"");
        var document = Parse(BareKey().Replace(text, key => new string('_', key.Length)));
        Add(Root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            Add(Open(table), table.Items);
        }
    }

    public string Name { get; }

    public TomlEntry Root { get; } = new("", 0);

    public void RefuseUnknownKeys(TomlEntry table, string[] keys, string advice = "")
    {
        if (table.Children.Values.FirstOrDefault(child => !keys.Contains(child.Name)) is { } unknown)
        {
            throw Fault(
                unknown.Offset, $"Unknown key {Excerpt.Quoted(unknown.Name)}. {Spelling.Suggest(unknown.Name, keys)}{advice}");
        }
    }

    public InputException Fault(int offset, string reason) => new($"{Name}, {TextPlace.Of(text, offset)}: {reason}");

    public InputException Fault(TomlEntry entry, string reason) => Fault(entry.Value?.Span.Offset ?? entry.Offset, reason);

    /// <summary>The same fault, placed in the file and not in the string that held the formula.</summary>
    public InputException Fault(StringValueSyntax formula, FormulaException fault)
    {
        var start = formula.Token!.Span.Offset;
        var opening = StringOpening().Match(text, start);
        var position = start + opening.Length;
        for (var decoded = 0; position < text.Length;)
        {
            var escape = opening.Value[0] == '"' ? Escape().Match(text, position) : Match.Empty;
            if (!escape.Groups["joinsLines"].Success && decoded++ == fault.Offset)
            {
                break;
            }

            position += Math.Max(escape.Length, 1);
        }

        return Fault(position, fault.Reason);
    }

    [GeneratedRegex("^```", RegexOptions.Multiline)]
    private static partial Regex CodeFence();

    [GeneratedRegex("(?<== {0,20})[\u201c\u201e]([^\"'\u201c\u201d\u201e\n]*)[\u201d\u201c]")]
    private static partial Regex CurlyString();

    [GeneratedRegex(
        @"(?<=^[ \t]{0,40}|[{,] ?|^\[\w{1,20}\.)(?>[\w\p{N}\p{Cs}]+)(?=[ \t]*=|\][ \t]*$)(?<=[^\0-\x7f]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex BareKey();

    [GeneratedRegex("\\G(\"\"\"\n?|'''\n?|.)")]
    private static partial Regex StringOpening();

    [GeneratedRegex(@"\G\\((?<joinsLines>\s+)|u.{4}|U.{8}|x..|.)")]
    private static partial Regex Escape();

    [GeneratedRegex(
        @"^\s*(?<derivative>\w+['\u2019]|d\w+ ?/ ?dt)\s*=|"
        + @"^[^=#]*=\s*((?<empty>(#.*)?$)|(?<comma>[-+]?\d+,\d)|(?<point>[-+]?(\.\d|\d+\.(\D|$)))|(?<bare>[^""'{\[\s]))")]
    private static partial Regex CommonSlip();

    private DocumentSyntax Parse(string toml)
    {
        try
        {
            var document = SyntaxParser.Parse(toml, Name, validate: false);
            var first = document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).MinBy(d => d.Span.Offset);
            return first is null ? document : throw SyntaxFault(first.Span.Offset, first.Message);
        }
        catch (TomlException exception)
        {
            throw SyntaxFault(exception.Span?.Offset ?? 0, exception.Diagnostics.FirstOrDefault()?.Message ?? exception.Message);
        }
        catch (ArgumentOutOfRangeException)
        {
            // Tomlyn fails in this way on some escapes that it does not know.
            throw Fault(
                text.IndexOf('\\'), "This is not valid TOML. A backslash here or below starts no valid escape; write it twice.");
        }
    }

    private InputException SyntaxFault(int offset, string message)
    {
        const int LongestMessage = 160;
        var slip = CommonSlip().Match(text.Split('\n')[TextPlace.Of(text, offset).Line - 1]).Groups;
        var advice = message.Contains("MaxDepth", StringComparison.Ordinal)
                ? "Its brackets or braces are nested too deeply; a model file needs three levels at most."
            : slip["derivative"].Success ? "An equation's key is its variable alone, as in x = \"r*x\"."
            : slip["empty"].Success ? "The value is missing."
            : slip["comma"].Success ? "Write a decimal with a point, as in 0.5."
            : slip["point"].Success ? "Write a digit on each side of a decimal point, as in 0.5."
            : slip["bare"].Success ? "A value is one number, or a formula in quotes."
            : string.Concat(message.Take(LongestMessage).Where(c => !char.IsControl(c))).TrimEnd('.') + ".";
        return Fault(offset, $"This is not valid TOML. {advice}");
    }

    private void Add(TomlEntry table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var entry = Descend(table, pair.Key!);
            if (pair.Value is InlineTableSyntax inline)
            {
                Fill(entry, inline);
            }
            else if (pair.Value is ArraySyntax { Items: var items } && items.All(item => item.Value is InlineTableSyntax)
                && (items.Any() || entry.Name == "events"))
            {
                entry.Tables = [.. items.Select(item => Fill(new(entry.Name, item.Span.Offset), (InlineTableSyntax)item.Value!))];
            }
            else
            {
                entry.Value = pair.Value;
            }
        }
    }

    private TomlEntry Fill(TomlEntry table, InlineTableSyntax inline)
    {
        Add(table, inline.Items.Select(item => item.KeyValue!));
        table.IsHeaded = true;
        return table;
    }

    private TomlEntry Open(TableSyntaxBase heading)
    {
        var (entry, offset) = (Descend(Root, heading.Name!), heading.Name!.Span.Offset);
        if (entry.IsHeaded || (heading is TableSyntax ? entry.Tables is not null : entry.Children.Count > 0))
        {
            throw Fault(
                offset,
                $"The table {Excerpt.Quoted(entry.Name)} already began on line {TextPlace.Of(text, entry.Offset).Line}, "
                + (entry.Name == "events"
                    ? "and each event begins with [[events]], in double brackets."
                    : "and TOML allows it once. Move these entries there."));
        }

        if (heading is TableSyntax)
        {
            entry.IsHeaded = true;
            return entry;
        }

        (entry.Tables ??= []).Add(new(entry.Name, offset));
        return entry.Tables[^1];
    }

    // Walks down a dotted key, making the tables on the way. What it ends on must be new.
    private TomlEntry Descend(TomlEntry table, KeySyntax key)
    {
        BareKeyOrStringValueSyntax[] parts = [key.Key!, .. key.DotKeys.Select(dotted => dotted.Key!)];
        foreach (var part in parts)
        {
            var offset = part.Span.Offset;
            var word = part is BareKeySyntax bare
                ? text.Substring(offset, bare.Key!.Text!.Length)
                : ((StringValueSyntax)part).Value ?? "";
            table = table.Tables?.LastOrDefault() ?? table;
            var isNew = table.Children.TryAdd(word, new(word, offset));
            table = table.Children[word];
            if (!isNew && (table.Value is not null || (part == parts[^1] && key.Parent is KeyValueSyntax)))
            {
                throw Fault(
                    offset, $"{Excerpt.Quoted(word)} is already defined on line {TextPlace.Of(text, table.Offset).Line}.");
            }
        }

        return table;
    }
}

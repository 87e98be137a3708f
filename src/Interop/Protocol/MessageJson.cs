using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace PopVerify.Interop;

/// <summary>The protocol's JSON. We write it strictly, and read whatever real programs write that has one meaning.</summary>
internal static partial class MessageJson
{
    private const string NonFinite = @"[-+]?(?i:nan(?:\([a-z]*\))?|infinity|inf|na)";

    // Relaxed, so that a formula's + is not escaped for the sake of HTML.
    private static readonly JsonWriterOptions Writing = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <exception cref="ProtocolException">The line is not a JSON object.</exception>
    public static JsonDocument Parse(byte[] line, string what)
    {
        try
        {
            return Utf8.IsValid(line) ? JsonDocument.Parse(line) : ParseRepaired(line, what);
        }
        catch (JsonException)
        {
            return ParseRepaired(line, what);
        }
    }

    /// <summary>A key's value, or null where it is absent or empty. R's jsonlite writes NULL as {}.</summary>
    public static JsonElement? Field(this JsonElement message, string key)
    {
        try
        {
            return !message.TryGetProperty(key, out var value) || IsNothing(value) ? null : value;
        }
        catch (InvalidOperationException)
        {
            throw new ProtocolException("A key of its message is not valid Unicode.");
        }
    }

    public static bool IsNothing(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Null || (value.ValueKind == JsonValueKind.Object && value.GetPropertyCount() == 0);

    /// <summary>A key's single value. R's jsonlite writes one as a list of one, unless told to unbox.</summary>
    public static JsonElement? Scalar(this JsonElement message, string key) => message.Field(key) switch
    {
        { ValueKind: JsonValueKind.Array } list when list.GetArrayLength() == 0 => null,
        { ValueKind: JsonValueKind.Array } list when list.GetArrayLength() == 1 => list[0],
        var value => value,
    };

    /// <summary>A list's items. When told to unbox, R's jsonlite writes a list of one as its item.</summary>
    public static JsonElement[] Items(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];

    /// <summary>A whole number, also when written as 4.0 or 1e+05. Null for anything else.</summary>
    public static long? AsWhole(this JsonElement value) =>
        value.AsNumber() is { } number && double.IsInteger(number) ? (long)number : null;

    /// <summary>A number, with NaN for one that is not finite. Null for anything else.</summary>
    public static double? AsNumber(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.TryGetDouble(out var number) && double.IsFinite(number) ? number : double.NaN,
        JsonValueKind.Null => double.NaN,
        JsonValueKind.String when QuotedNonFinite().IsMatch(value.GetRawText()) => double.NaN,
        _ => null,
    };

    /// <summary>A string. Null for anything else.</summary>
    public static string? AsText(this JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString() : null;
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair has no character, so the escapes stay as they were written.
            return value.GetRawText()[1..^1];
        }
    }

    /// <summary>A value as a message quotes it.</summary>
    public static string Shown(this JsonElement? value) =>
        value is { } present ? Excerpt.Line(present.GetRawText()) : "missing";

    /// <summary>One object and its line feed.</summary>
    public static byte[] Line(Action<Utf8JsonWriter> writeKeys)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Writing))
        {
            json.WriteStartObject();
            writeKeys(json);
            json.WriteEndObject();
        }

        buffer.Write("\n"u8);
        return buffer.WrittenSpan.ToArray();
    }

    public static void WriteList<T>(this Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes 1 as 1.0, so that Python and R do not compute with integers, and a non-finite number as null.</summary>
    public static void WriteReal(this Utf8JsonWriter json, double value)
    {
        var text = double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) : "null";
        json.WriteRawValue(text.AsSpan().ContainsAny('.', 'E', 'n') ? text : text + ".0", skipInputValidation: true);
    }

    public static void WriteReal(this Utf8JsonWriter json, string key, double value)
    {
        json.WritePropertyName(key);
        json.WriteReal(value);
    }

    // Python writes NaN and Infinity bare, and C writes nan and inf. Decoding mends text in another encoding.
    private static JsonDocument ParseRepaired(byte[] line, string what)
    {
        try
        {
            var text = Encoding.UTF8.GetString(line);
            return JsonDocument.Parse(
                StringOrNonFinite().Replace(text, match => match.ValueSpan[0] == '"' ? match.Value : "null"));
        }
        catch (JsonException)
        {
            throw new ProtocolException($"Its {what} is not one JSON object on one line: {Excerpt.Line(line)}");
        }
    }

    // A string that never closes matches too, so that no character is scanned twice.
    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|
        """ + NonFinite, RegexOptions.CultureInvariant)]
    private static partial Regex StringOrNonFinite();

    [GeneratedRegex($"^\"{NonFinite}\"$", RegexOptions.CultureInvariant)]
    private static partial Regex QuotedNonFinite();
}

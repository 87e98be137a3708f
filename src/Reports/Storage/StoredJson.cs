using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>What the stored files share: the format number, the layout, and the errors of a file that cannot be used.</summary>
internal static class StoredJson
{
    /// <summary>Raised only when an older version would misread a file. New keys need no new number.</summary>
    public const int Format = 1;

    private const int LongestError = 300;

    private static readonly JsonSerializerOptions Options = new()
    {
        TypeInfoResolver = StoredTypes.Default.WithAddedModifier(KeepPromisedKeys),
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { Words<Verdict>(), Words<SeriesStyle>(), Words<MetricKind>() },
    };

    /// <summary>
    /// Writes a line for each key, and for each object in a list, so that a diff shows what changed and no more.
    /// </summary>
    public static void Write<T>(string path, T content)
    {
        using var document = JsonSerializer.SerializeToDocument(content, TypeOf<T>());
        AtomicFile.Write(path, stream =>
        {
            using var text = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
            var separator = "{\n";
            foreach (var property in document.RootElement.EnumerateObject())
            {
                text.Write($"{separator}  \"{property.Name}\": ");
                WriteValue(text, property.Value);
                separator = ",\n";
            }

            text.Write("\n}\n");
        });
    }

    /// <param name="path">The file.</param>
    /// <param name="expected">What it should be, such as "a case file".</param>
    /// <param name="key">A key that every such file has, and no other kind.</param>
    /// <param name="convert">Checks the content, and throws an <see cref="InputException"/> that says what is wrong.</param>
    /// <exception cref="InputException">The file is missing, damaged, of another kind or of a newer format.</exception>
    public static TResult Read<T, TResult>(string path, string expected, string key, Func<T, TResult> convert)
    {
        using var document = Parse(path, expected);
        var root = document.RootElement;
        var format = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("format", out var number)
            && number.ValueKind == JsonValueKind.Number ? number.GetDouble() : 0;
        if (format > Format)
        {
            throw new InputException(
                $"{path} has format {Figures.Exact(format)}, from a newer PopVerify. "
                + $"This one reads format {Format}: upgrade it.");
        }

        if (format != Format || !root.TryGetProperty(key, out _))
        {
            throw new InputException(
                $"{path} is not {expected}: it has no {(format == Format ? $"\"{key}\"" : "valid \"format\"")}.");
        }

        try
        {
            return convert(root.Deserialize(TypeOf<T>())!);
        }
        catch (JsonException fault)
        {
            throw new InputException(
                $"{path} is damaged: a value is missing or wrong at {PlainText.Brief(fault.Path ?? "$", LongestError)}.", fault);
        }
        catch (InputException fault)
        {
            throw new InputException($"{path} is damaged. {fault.Message}", fault);
        }
    }

    /// <summary>The items of a list that was read. The deserialiser lets null through in a list.</summary>
    public static IEnumerable<T> Items<T>(IEnumerable<T?>? list)
        where T : class => (list ?? []).Select(item => item ?? throw new InputException("A list holds null."));

    private static JsonDocument Parse(string path, string expected)
    {
        try
        {
            return JsonDocument.Parse(Decode(File.ReadAllBytes(path)).TrimStart('\ufeff'));
        }
        catch (JsonException fault)
        {
            throw new InputException(
                $"{path} is damaged, or is not {expected}: line {fault.LineNumber + 1} is not valid JSON.", fault);
        }
        catch (DecoderFallbackException fault)
        {
            throw new InputException($"{path} is in neither UTF-8 nor UTF-16. Save it again as UTF-8.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = Directory.Exists(path) ? "It is a folder."
                : File.Exists(path) ? fault.Message
                : "There is no such file.";
            throw new InputException($"Cannot read {path}: {reason}", fault);
        }
    }

    // PowerShell's redirection writes UTF-16. JSON begins with an ASCII character, so its zero bytes show the encoding even
    // where there is no byte order mark.
    private static string Decode(byte[] bytes) => (bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => new UTF8Encoding(false, throwOnInvalidBytes: true),
    }).GetString(bytes);

    private static void WriteValue(StreamWriter text, JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array || value.GetArrayLength() == 0)
        {
            text.Write(value.GetRawText());
            return;
        }

        var separator = "[\n    ";
        foreach (var item in value.EnumerateArray())
        {
            text.Write(separator);
            text.Write(item.GetRawText());
            separator = ",\n    ";
        }

        text.Write("\n  ]");
    }

    private static JsonTypeInfo<T> TypeOf<T>() => (JsonTypeInfo<T>)Options.GetTypeInfo(typeof(T));

    // A results file has these keys even where they are null. A baseline, known by its lack of messages, leaves them out.
    private static void KeepPromisedKeys(JsonTypeInfo type)
    {
        var promised = type.Properties.Where(property => property.Name is "measured" or "case");
        foreach (var property in type.Type == typeof(StoredResult) ? promised : [])
        {
            property.ShouldSerialize = (result, value) => value is not null || ((StoredResult)result).Message is not null;
        }
    }

    private static JsonStringEnumConverter<T> Words<T>()
        where T : struct, Enum => new(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(StoredRun))]
[JsonSerializable(typeof(StoredCase))]
internal sealed partial class StoredTypes : JsonSerializerContext;

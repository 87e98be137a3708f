using System.Text;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>
/// A model as a file of TOML or SBML describes it. Its stated invariants and solutions have been read, not yet tested.
/// </summary>
internal sealed record ModelFile(Model Model)
{
    public const int MostBytes = 50 << 20, MostTomlBytes = 4 << 20, MostVariables = 5_000;

    // The second byte of a character in these code pages can be a backslash, which spoils a string that is read in another.
    private static readonly string[] TwoByteEncodings = ["shift_jis", "gb2312", "big5"];

    public required TypedNumbers Typed { get; init; }

    /// <summary>What the user should be told about how the file was read.</summary>
    public required ImmutableArray<string> Notes { get; init; }

    /// <summary>Makes the error for a table's name, a key in it and a reason, with the line and column of that key.</summary>
    public required Func<string, string, string, InputException> Fault { get; init; }

    public static ModelFile Read(string path) => Read(TextFile.Open(path), path);

    /// <param name="stream">The bytes, which are disposed of.</param>
    /// <param name="name">The file's path, for messages and for the files of its series.</param>
    public static ModelFile Read(Stream stream, string name)
    {
        var bytes = Named(name, () => TextFile.ReadBytes(stream, MostBytes));
        var (text, assumed) = Named(name, () => Decode(bytes, null));
        if (SbmlFile.Recognises(text))
        {
            return SbmlFile.Read(text, name);
        }

        if (bytes.Length > MostTomlBytes)
        {
            throw new InputException($"{name}: The file is larger than the limit of {MostTomlBytes >> 20} MB for TOML.");
        }

        return assumed is null ? FromToml(text, name) : FromCodePage(bytes, name, assumed);
    }

    private static ModelFile FromToml(string text, string name) => new ModelFileReader(new TomlSource(name, text)).Read();

    private static ModelFile FromCodePage(byte[] bytes, string name, string likeliest)
    {
        static string Advice(string encoding) =>
            $"The file is not in UTF-8 and was read as {encoding}; if that garbles it, save it as UTF-8.";
        InputException? first = null;
        foreach (var encoding in TwoByteEncodings.Prepend(likeliest).Distinct())
        {
            try
            {
                var file = FromToml(Decode(bytes, encoding).Text, name);
                var words = file.Model.Outputs.Select(output => output.Name).Concat([file.Model.Name, file.Model.Description]);
                return words.All(word => Ascii.IsValid(word))
                    ? file
                    : file with { Notes = file.Notes.Add($"{name}: {Advice(encoding)}") };
            }
            catch (InputException fault)
            {
                first ??= fault;
            }
        }

        throw new InputException($"{first!.Message} {Advice(likeliest)}", first);
    }

    private static (string Text, string? AssumedEncoding) Decode(byte[] bytes, string? encoding)
    {
        using var file = new TextFile(new MemoryStream(bytes), MostBytes, [], encoding);
        return (file.ReadToEnd(), file.IsEncodingAssumed ? file.Encoding.WebName : null);
    }

    private static T Named<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw new InputException($"{name}: {fault.Message}", fault);
        }
    }
}

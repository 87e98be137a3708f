using System.Text;
using System.Text.Unicode;

namespace PopVerify.Interop;

/// <summary>A user's text file, opened in the encoding that its first bytes show. It is read once, so it may be a pipe.</summary>
/// <remarks>Its messages leave it to the caller to name the file.</remarks>
internal sealed class TextFile : IDisposable
{
    private const int HeadBytes = 1 << 16;

    // Western first, since it wins a tie; then the other Windows code pages, the old Macintosh one and DOS.
    private static readonly int[] CodePages = [1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950, 10000, 850];

    private readonly Stream stream;
    private readonly long mostBytes;
    private readonly byte[] bytes = new byte[HeadBytes];
    private readonly char[] characters = new char[HeadBytes + 4];
    private readonly Decoder decoder;
    private int undecoded;
    private long bytesRead;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="stream">The bytes; disposed with this object.</param>
    /// <param name="mostBytes">The limit on its size.</param>
    /// <param name="expectedWords">Words that it probably holds, which tell one code page from another.</param>
    /// <param name="encoding">The name of its encoding, if the user gave one.</param>
    public TextFile(Stream stream, long mostBytes, IEnumerable<string> expectedWords, string? encoding = null)
    {
        (this.stream, this.mostBytes) = (stream, mostBytes);
        try
        {
            RefuseBeyondLimit(stream.CanSeek ? stream.Length : 0);
            Fill();
            var head = bytes.AsSpan(0, undecoded);
            var known = encoding is null ? Detected(head) : Named(encoding);
            Encoding = known ?? CodePages.Select(Encoding.GetEncoding).MaxBy(page => Likelihood(page, expectedWords))!;
            IsEncodingAssumed = known is null;
            decoder = Encoding.GetDecoder();
            RefuseBinary(head);
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
    }

    public Encoding Encoding { get; }

    /// <summary>Whether the encoding is a guess among code pages, which a file cannot state.</summary>
    public bool IsEncodingAssumed { get; }

    public static Stream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "it is a folder" : File.Exists(path) ? exception.Message : "there is no such file";
            throw new InputException($"Cannot read {path}: {cause.TrimEnd('.')}.", exception);
        }
    }

    /// <summary>All the bytes of a stream, which is then disposed of.</summary>
    public static byte[] ReadBytes(Stream stream, int mostBytes)
    {
        using var file = new TextFile(stream, mostBytes, []);
        using var all = new MemoryStream();
        for (; file.undecoded > 0; file.Fill())
        {
            all.Write(file.bytes, 0, file.undecoded);
        }

        return all.ToArray();
    }

    /// <summary>The next stretch of text, valid until the next call. Empty at the end.</summary>
    public ReadOnlyMemory<char> Read()
    {
        var isFirst = bytesRead == undecoded;
        var text = characters.AsMemory(0, decoder.GetChars(bytes, 0, undecoded, characters, 0, flush: undecoded == 0));
        Fill();
        return isFirst ? text.TrimStart('\ufeff') : text;
    }

    public string ReadToEnd()
    {
        var text = new StringBuilder();
        while (Read() is { IsEmpty: false } stretch)
        {
            text.Append(stretch);
        }

        return text.ToString();
    }

    public void Dispose() => stream.Dispose();

    private static Encoding? Detected(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,

        // Without a mark, UTF-16 shows in the zero byte that pads each digit and line end.
        _ when head.Count((byte)0) > head.Length / 4 =>
            head.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode,
        _ when Utf8.ToUtf16(head, new char[head.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false)
            != System.Buffers.OperationStatus.InvalidData => Encoding.UTF8,
        _ => null,
    };

    private static Encoding Named(string name)
    {
        try
        {
            return int.TryParse(name, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"Unknown encoding {Excerpt.Quoted(name)}. Try a name such as utf-8 or windows-1250.", exception);
        }
    }

    private (int Words, bool HasKana) Likelihood(Encoding page, IEnumerable<string> words)
    {
        const int ShiftJis = 932;
        var text = page.GetString(bytes, 0, undecoded);

        // Japanese text shows by its kana, whose first bytes are rare signs in the other code pages.
        var hasKana = page.CodePage == ShiftJis && text.Count(c => c is >= '\u3041' and <= '\u30f6') > 1;
        return (words.Count(word => text.Contains(word, StringComparison.OrdinalIgnoreCase)), hasKana);
    }

    private void Fill()
    {
        try
        {
            undecoded = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (IOException exception)
        {
            throw new InputException($"The file cannot be read: {exception.Message}", exception);
        }

        RefuseBeyondLimit(bytesRead += undecoded);
    }

    private void RefuseBeyondLimit(long size)
    {
        if (size > mostBytes)
        {
            throw new InputException($"The file is larger than the limit of {mostBytes >> 20} MB.");
        }
    }

    private void RefuseBinary(ReadOnlySpan<byte> head)
    {
        var kind = head switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => "a workbook or an archive",
            [0x1F, 0x8B, ..] => "compressed",
            _ when Encoding.GetString(head).Contains('\0') => "binary",
            _ => null,
        };
        if (kind is not null)
        {
            throw new InputException($"The file is not text: it is {kind}. Save or unpack it as plain text, such as CSV.");
        }
    }
}

using System.Text;

namespace PopVerify.Text;

/// <summary>A user's text as a message quotes it: short, on one line, and made safe by <see cref="PlainText"/>.</summary>
internal static class Excerpt
{
    private const int LongestPhrase = 60, LongestLine = 200;

    /// <summary>A name, a field or a formula.</summary>
    public static string Of(ReadOnlySpan<char> text) => Cut(text, LongestPhrase);

    public static string Quoted(ReadOnlySpan<char> text) => $"'{Of(text)}'";

    /// <summary>A command, or something that another program said.</summary>
    public static string Line(string text, int length = LongestLine) => Cut(text.AsSpan().Trim(), length);

    public static string Line(ReadOnlySpan<byte> utf8, int length = LongestLine) =>
        Line(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 4 * (length + 1))]), length);

    // The text may be megabytes long, so only what can show is copied.
    private static string Cut(ReadOnlySpan<char> text, int length) =>
        PlainText.Brief(text[..Math.Min(text.Length, 2 * length)].ToString(), length);
}

using System.Text;

namespace PopVerify.Text;

/// <summary>Makes a user's text safe to show, by escaping what would steer a terminal, reorder a line or break XML.</summary>
internal static class PlainText
{
    /// <summary>The text on one line.</summary>
    public static string Line(string text) => Lines(text).Replace('\n', ' ');

    /// <summary>The text with its line breaks.</summary>
    public static string Lines(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (var rune in text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\t', ' ').EnumerateRunes())
        {
            plain.Append(IsSafe(rune) ? rune.ToString() : $"\\u{rune.Value:x4}");
        }

        return plain.ToString();
    }

    /// <summary>The text on one line, cut to a length.</summary>
    public static string Brief(string text, int length)
    {
        var line = Line(text);
        return line.Length <= length ? line : $"{line[..(char.IsHighSurrogate(line[length - 4]) ? length - 4 : length - 3)]}...";
    }

    /// <summary>The text, which is not empty, with a capital first letter.</summary>
    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    // Whether a character only draws itself, or starts a new line.
    private static bool IsSafe(Rune rune) => rune.Value == '\n'
        || !(Rune.IsControl(rune) || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF);
}

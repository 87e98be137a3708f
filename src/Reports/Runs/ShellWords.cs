using System.Text;

namespace PopVerify.Reports;

/// <summary>Writes words as a command that a POSIX shell splits into the same words.</summary>
internal static class ShellWords
{
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static string Quote(string word)
    {
        if (word != "" && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./:,+@".Contains(c)))
        {
            return word;
        }

        if (PlainText.Line(word) == word)
        {
            return $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        }

        // Only this form of quoting can spell a character that must not be printed.
        var bytes = Encoding.UTF8.GetBytes(word)
            .Select(b => b is >= 32 and < 127 and not (byte)'\\' and not (byte)'\'' ? $"{(char)b}" : $"\\x{b:x2}");
        return $"$'{string.Concat(bytes)}'";
    }
}

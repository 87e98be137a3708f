namespace PopVerify.Interop;

/// <summary>Reads a file line by line, with any kind of line end, in constant memory and without making strings.</summary>
internal sealed class FileLines(TextFile file)
{
    public const int LongestLine = 1_000_000;

    private char[] line = new char[256];
    private ReadOnlyMemory<char> pending;
    private bool afterReturn;

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>The number of the last line if it has been read and has no line end, or else 0.</summary>
    public int UnendedLine { get; private set; }

    /// <param name="text">The line without its end, valid until the next call.</param>
    public bool Read(out ReadOnlySpan<char> text)
    {
        var length = 0;
        while (!pending.IsEmpty || !(pending = file.Read()).IsEmpty)
        {
            if (afterReturn && pending.Span[0] == '\n')
            {
                (pending, afterReturn) = (pending[1..], false);
                continue;
            }

            var end = pending.Span.IndexOfAny('\n', '\r');
            Append(end < 0 ? pending.Span : pending.Span[..end], ref length);
            afterReturn = end >= 0 && pending.Span[end] == '\r';
            pending = end < 0 ? default : pending[(end + 1)..];
            if (end >= 0)
            {
                Number++;
                text = WithoutBrackets(line.AsSpan(0, length));
                return true;
            }
        }

        UnendedLine = length > 0 ? ++Number : UnendedLine;
        text = WithoutBrackets(line.AsSpan(0, length));
        return length > 0;
    }

    // libRoadRunner prints its results as a list of lists, with rows such as " [[ 0, 10, 0]," under a header.
    private static ReadOnlySpan<char> WithoutBrackets(ReadOnlySpan<char> text) =>
        text.TrimStart() is ['[', ..] && text.TrimEnd() is [.., ']', ']' or ','] && text.Trim("[], ") is var row
        && row is [(>= '0' and <= '9') or '-', ..] && !row.ContainsAny('[', ']')
            ? row
            : text;

    private void Append(ReadOnlySpan<char> part, ref int length)
    {
        if (length + part.Length > LongestLine)
        {
            throw new InputException($"Line {Number + 1} is longer than the limit of {LongestLine} characters.");
        }

        if (length + part.Length > line.Length)
        {
            Array.Resize(ref line, 2 * (length + part.Length));
        }

        part.CopyTo(line.AsSpan(length));
        length += part.Length;
    }
}

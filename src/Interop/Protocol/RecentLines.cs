namespace PopVerify.Interop;

/// <summary>The last lines of a stream, the unfinished one included. One thread adds to them while another reads.</summary>
/// <remarks>.NET, Java and Node print the cause before the stack, so only the first of several "at ..." lines is kept.</remarks>
internal sealed class RecentLines(int count)
{
    private const int LongestLine = 200;

    // Bytes for LongestLine characters of any kind. The slots are reused, so a flood allocates nothing.
    private const int SlotSize = 4 * LongestLine;

    private readonly Lock gate = new();
    private readonly byte[] slots = new byte[count * SlotSize];
    private readonly int[] lengths = new int[count];
    private int next;
    private bool unfinished;
    private bool afterFrame;

    public void Add(LineReader reader)
    {
        var line = reader.Line.Trim("\r\t "u8);
        if (line.IsEmpty)
        {
            return;
        }

        lock (gate)
        {
            var isFrame = line.StartsWith("at "u8);
            var isKept = !(isFrame && afterFrame);
            lengths[next] = isKept ? Math.Min(line.Length, SlotSize) : 0;
            line[..lengths[next]].CopyTo(slots.AsSpan(next * SlotSize));
            unfinished = !reader.IsComplete;
            if (reader.IsComplete && isKept)
            {
                (next, afterFrame) = ((next + 1) % count, isFrame);
            }
        }
    }

    /// <summary>The lines, oldest first, as one line of text. Empty if there were none.</summary>
    public override string ToString()
    {
        lock (gate)
        {
            var lines = Enumerable.Range(unfinished ? next + 1 : next, count)
                .Select(slot => Excerpt.Line(slots.AsSpan(slot % count * SlotSize, lengths[slot % count]), LongestLine));
            return string.Join(" | ", lines.Where(line => line.Length > 0));
        }
    }
}

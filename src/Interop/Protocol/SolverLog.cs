using System.Text;

namespace PopVerify.Interop;

/// <summary>Passes a solver's chatter and standard error to the log, up to a limit that covers all its restarts.</summary>
internal sealed class SolverLog(TextWriter writer, string label)
{
    public const int MostCharacters = 64 * 1024;

    private const int LongestLine = 1000;

    private int room = MostCharacters;

    /// <summary>What each line begins with: the program until it has said hello, then the solver's name.</summary>
    public string Label { get; set; } = label;

    public void Write(ReadOnlySpan<byte> line)
    {
        if (room > 0 && !line.Trim("\r\t "u8).IsEmpty)
        {
            Write(Encoding.UTF8.GetString(line));
        }
    }

    public void Write(string line)
    {
        // Solvers share the writer.
        lock (writer)
        {
            if (room <= 0)
            {
                return;
            }

            var prefix = $"[{Excerpt.Line(Label)}] ";
            var text = prefix + Excerpt.Line(line, LongestLine);
            room -= text.Length + 1;
            try
            {
                writer.WriteLine(room > 0 ? text : prefix + "The rest of its output is left out.");
            }
            catch (Exception exception) when (exception is IOException or ObjectDisposedException)
            {
                // A log that cannot be written must not stop us from draining the solver's pipes.
                room = 0;
            }
        }
    }
}

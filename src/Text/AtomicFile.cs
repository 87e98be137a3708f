using System.Text;

namespace PopVerify.Text;

/// <summary>
/// Replaces a file in one step, so that a kill or a full disk leaves the old file or the new one, never a part.
/// </summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8 without a byte order mark, and creates the folder if need be.</summary>
    /// <exception cref="InputException">The file cannot be written. What was there is unchanged.</exception>
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <inheritdoc cref="Write(string, string)"/>
    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <inheritdoc cref="Write(string, string)"/>
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            Replace(Target(path), write);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write {path}: {exception.Message}", exception);
        }
    }

    // Renaming over a symbolic link would replace the link and leave the file that it names as it was.
    private static string Target(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static void Replace(string target, Action<Stream> write)
    {
        if (Directory.Exists(target))
        {
            throw new IOException("It is a folder.");
        }

        if (Path.GetDirectoryName(target) == "/dev")
        {
            throw new IOException("It is a device, which a file must not replace.");
        }

        // A rename is atomic only within one file system, so the draft is a neighbour of the target.
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var draft = Path.Combine(folder, $".popverify-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}

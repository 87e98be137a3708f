namespace PopVerify.Reports;

/// <summary>Marks a folder whose results a later run has set out to replace, until that run has written its own.</summary>
/// <remarks>
/// A run that is killed cannot clean up, and would leave the earlier results looking like its own. They are marked rather than
/// deleted, because they may be somebody's baseline.
/// </remarks>
internal static class UnfinishedRun
{
    private const string Name = "unfinished-run.txt";

    private const string Notice = "A run of popverify began in this folder and has not finished. "
        + "The other files here belong to an earlier run.\n";

    public static void Mark(string folder)
    {
        if (File.Exists(Path.Combine(folder, RunFile.Name)))
        {
            AtomicFile.Write(Path.Combine(folder, Name), Notice);
        }
    }

    public static void Unmark(string folder)
    {
        if (IsMarked(folder))
        {
            File.Delete(Path.Combine(folder, Name));
        }
    }

    /// <exception cref="InputException">The file is what was left in its folder before a run that did not finish.</exception>
    public static void Refuse(string resultsFile)
    {
        if (Path.GetFileName(resultsFile) == RunFile.Name && IsMarked(Path.GetDirectoryName(resultsFile) ?? ""))
        {
            throw new InputException(
                $"{resultsFile} is from an earlier run: the last run into that folder did not finish, as {Name} beside it shows. "
                + "Run it again.");
        }
    }

    private static bool IsMarked(string folder) => File.Exists(Path.Combine(folder, Name));
}

using System.Security.Cryptography;
using System.Text;
using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>A failure's smallest problem, in a file that needs no other to be replayed.</summary>
internal sealed record CaseFile(ResultKey Key, Problem Problem)
{
    private const string Folder = "cases";

    // Three names of this length, each with its digest, stay well within the 255 bytes of a file name.
    private const int LongestName = 48;
    private const int DigestLength = 8;

    /// <summary>Where a failure's case goes, from the report's folder.</summary>
    public static string RelativePath(ResultKey key) =>
        $"{Folder}/{SafeName(key.Solver)}.{SafeName(key.Check)}.{SafeName(key.Model)}.json";

    /// <summary>
    /// Any text as a part of a file name. A name that had to change gets a digest, and so does one with capitals,
    /// so that different names stay different on a file system that ignores case.
    /// </summary>
    public static string SafeName(string name)
    {
        var safe = string.Concat(name.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-')).Trim('-');
        return safe == name && name != "" && !name.Any(char.IsAsciiLetterUpper)
            ? name
            : $"{safe}_{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)))[..DigestLength]}";
    }

    /// <exception cref="InputException">The file is missing, damaged or of a newer format.</exception>
    public static CaseFile Read(string path) => StoredJson.Read<StoredCase, CaseFile>(
        path,
        "a case file",
        "problem",
        stored => new(new(stored.Solver, stored.Check, stored.Model), stored.Problem.ToProblem()));

    /// <summary>
    /// Writes a file for each failure into a report's folder, and removes those that an earlier run wrote there.
    /// </summary>
    public static void WriteAll(string folder, IEnumerable<CheckResult> results)
    {
        var written = new HashSet<string>();
        foreach (var result in results.Where(result => result.Case is not null))
        {
            var path = RelativePath(ResultKey.Of(result));
            var stored = new StoredCase(
                StoredJson.Format, result.Solver, result.Check, result.Model, result.Message, ProblemText.From(result.Case!))
            {
                Request = StoredRequest.From(result.Request),
            };
            StoredJson.Write(Path.Combine(folder, path), stored);
            written.Add(Path.GetFileName(path));
        }

        var cases = Path.Combine(folder, Folder);
        foreach (var path in Directory.Exists(cases) ? Directory.GetFiles(cases, "*.json") : [])
        {
            if (!written.Contains(Path.GetFileName(path)) && IsOurs(path))
            {
                File.Delete(path);
            }
        }
    }

    // A case that someone has copied or renamed is theirs.
    private static bool IsOurs(string path)
    {
        try
        {
            return RelativePath(Read(path).Key) == $"{Folder}/{Path.GetFileName(path)}";
        }
        catch (InputException)
        {
            return false;
        }
    }
}

internal sealed record StoredCase(int Format, string Solver, string Check, string Model, string Message, ProblemText Problem)
{
    public StoredRequest? Request { get; init; }
}

namespace PopVerify.Reports;

/// <summary>Something to read, apart from its medium. All its text is plain: each renderer escapes it.</summary>
/// <param name="Title">The first line of the page. Empty for none.</param>
/// <param name="Blocks">What follows it.</param>
internal sealed record Document(string Title, ImmutableArray<Block> Blocks)
{
    public const string FileName = "index.html";

    /// <summary>Writes <c>index.html</c> into a folder, which is created if need be.</summary>
    /// <returns>The path of the page.</returns>
    public string Save(string folder)
    {
        var path = Path.Combine(folder, FileName);
        AtomicFile.Write(path, HtmlPage.Render(this));
        return path;
    }
}

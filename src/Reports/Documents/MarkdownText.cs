using System.Net;
using System.Text.RegularExpressions;

namespace PopVerify.Reports;

/// <summary>A document in GitHub's Markdown, without its plots.</summary>
internal static partial class MarkdownText
{
    public static string Render(Document document) =>
        $"## {Escape(PlainText.Line(document.Title))}\n\n{Render(document.Blocks)}\n";

    private static string Render(ImmutableArray<Block> blocks) =>
        string.Join("\n\n", blocks.Select(Render).Where(part => part != ""));

    private static string Render(Block block) => block switch
    {
        Block.Heading heading => $"{new string('#', heading.Level)} {Escape(heading.Text)}",
        Block.Paragraph paragraph => Escape(paragraph.Text),
        Block.Facts facts => string.Join("\n\n", facts.Items.Select(fact =>
            $"**{Escape(fact.Label)}:**{(fact.IsCode ? $"\n\n{Fenced(fact.Text)}" : $" {Escape(fact.Text)}")}")),
        Block.Table table => string.Join('\n', table.Rows.Select(row => Row(row.Select(Cell)))
            .Prepend(Row(table.Columns.Select(_ => "---"))).Prepend(Row(table.Columns.Select(Escape)))),
        Block.Finding finding => Render(
        [
            new Block.Heading($"{finding.Verdict.Sign()} {finding.Label.ToUpperInvariant()}: {finding.Title}", 3),
            new Block.Paragraph(finding.Message),
            .. finding.Blocks,
        ]),
        Block.Fold fold =>
            $"<details><summary>{WebUtility.HtmlEncode(PlainText.Line(fold.Summary))}</summary>\n\n"
            + $"{Render(fold.Blocks)}\n\n</details>",
        _ => "",
    };

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Cell(Cell cell) =>
        cell.Verdict is { } verdict ? $"{verdict.Sign()} {Escape(cell.Text)}" : Escape(cell.Text);

    private static string Fenced(string text)
    {
        var fence = "```";
        while (text.Contains(fence, StringComparison.Ordinal))
        {
            fence += '`';
        }

        return $"{fence}\n{PlainText.Lines(text)}\n{fence}";
    }

    private static string Escape(string text) => Markup().Replace(PlainText.Lines(text).Trim(), match => match.Value switch
    {
        "<" => "&lt;",
        ">" => "&gt;",
        "&" => "&amp;",
        "\n" => "<br>",
        var sign => $"\\{sign}",
    });

    // Signs that mean something anywhere; those that start a list; and those that make an address a link.
    [GeneratedRegex(@"[\\`*_\[\]|~$#@<>&\n]|^[-+]|(?<=^\d+)[.)]|:(?=//)|(?<=www)\.")]
    private static partial Regex Markup();
}

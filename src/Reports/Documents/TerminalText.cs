using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>A document as text. Lines are never wrapped, so that they can be searched for and copied.</summary>
internal static class TerminalText
{
    // Under a finding, the text lines up with the title that follows "FAIL  ".
    private const string Indent = "      ";

    public static string Render(Document document, bool colour = false)
    {
        var title = document.Title == "" ? [] : new[] { Paint(PlainText.Line(document.Title), "1", colour) };
        var parts = document.Blocks.Select(block => string.Join('\n', Lines(block, colour))).Where(part => part != "");
        return string.Join("\n\n", title.Concat(parts)) + "\n";
    }

    private static IEnumerable<string> Lines(Block block, bool colour) => block switch
    {
        Block.Heading heading => [Paint(PlainText.Line(heading.Text), "1", colour)],
        Block.Paragraph paragraph => Split(paragraph.Text),
        Block.Code code => Split(code.Text).Select(line => $"  {line}"),
        Block.Facts facts => facts.Items.SelectMany(fact => Split($"{fact.Label}: {fact.Text}")),
        Block.Table table => Table(table, colour),
        Block.Finding finding => Finding(finding, colour),
        _ => [],
    };

    private static IEnumerable<string> Finding(Block.Finding finding, bool colour)
    {
        var badge = Paint(finding.Label.ToUpperInvariant(), Code(finding.Verdict), colour);
        var body = Split(finding.Message).Concat(finding.Blocks.SelectMany(block => Lines(block, colour)));
        return body.Select(line => Indent + line).Prepend($"{badge}  {PlainText.Line(finding.Title)}");
    }

    private static IEnumerable<string> Table(Block.Table table, bool colour)
    {
        var rows = table.Rows.Prepend([.. table.Columns.Select(column => new Cell(column))])
            .Select(row => row.Select(cell => cell with { Text = PlainText.Line(cell.Text) }).ToList()).ToList();
        var widths = Enumerable.Range(0, rows.Max(row => row.Count))
            .Select(column => rows.Max(row => row.ElementAtOrDefault(column)?.Text.Length ?? 0)).ToList();
        return rows.Select(row => string.Join("  ", row.Select((cell, column) =>
            Paint(cell.Text, Code(cell.Verdict), colour) + new string(' ', widths[column] - cell.Text.Length))).TrimEnd());
    }

    private static string[] Split(string text) => text == "" ? [] : PlainText.Lines(text).TrimEnd('\n').Split('\n');

    private static string? Code(Verdict? verdict) => verdict switch
    {
        Verdict.Pass => "32",
        Verdict.Fail => "1;31",
        Verdict.Inconclusive => "33",
        _ => null,
    };

    private static string Paint(string text, string? code, bool colour) =>
        colour && code is not null ? $"\e[{code}m{text}\e[0m" : text;
}

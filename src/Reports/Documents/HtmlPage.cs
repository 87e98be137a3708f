using PopVerify.Verification;
using static PopVerify.Reports.Html;

namespace PopVerify.Reports;

/// <summary>A document as one HTML file that needs no other, no script and no network.</summary>
internal sealed class HtmlPage
{
    // A cell with more characters than this may wrap.
    private const int LongestUnwrapped = 40;

    private readonly Dictionary<Chart, string> images = [];

    private HtmlPage(List<Chart> charts)
    {
        var drawn = new string[charts.Count];
        Parallel.For(0, charts.Count, i => drawn[i] = Convert.ToBase64String(ChartImage.Png(charts[i])));
        for (var i = 0; i < charts.Count; i++)
        {
            images[charts[i]] = drawn[i];
        }
    }

    public static string Render(Document document)
    {
        var (title, blocks) = (PlainText.Line(document.Title), document.Blocks);
        var charts = Charts(blocks).Distinct().ToList();
        if (charts.Count > 0 && DrawingLibrary.Absence is { } reason)
        {
            (blocks, charts) = (blocks.Insert(0, new Block.Paragraph(reason)), []);
        }

        Html page = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>PopVerify: {title}</title>
            <style>
            {Trusted(Asset.Text("page.css"))}</style>
            </head>
            <body>
            <main>
            <p class="brand">PopVerify</p>
            <h1>{title}</h1>
            {Each(blocks, new HtmlPage(charts).Render)}</main>
            </body>
            </html>

            """;
        return page.ToString();
    }

    private static IEnumerable<Chart> Charts(ImmutableArray<Block> blocks) => blocks.SelectMany(block => block switch
    {
        Block.Plots plots => plots.Charts,
        Block.Finding finding => Charts(finding.Blocks),
        Block.Fold fold => Charts(fold.Blocks),
        _ => [],
    });

    private Html Render(Block block) => block switch
    {
        Block.Heading heading => $"<h{heading.Level}{Id(block.Anchor)}>{heading.Text}</h{heading.Level}>\n",
        Block.Paragraph paragraph => $"<p{Id(block.Anchor)}>{paragraph.Text}</p>\n",
        Block.Code code => $"<pre{Id(block.Anchor)}>{code.Text}</pre>\n",
        Block.Facts facts => $"<dl{Id(block.Anchor)}>\n{Each(facts.Items, Fact)}</dl>\n",
        Block.Table table => Table(table),
        Block.Plots plots when plots.Charts.Any(images.ContainsKey) =>
            $"<div class=\"plots\"{Id(block.Anchor)}>\n{Each(plots.Charts, Figure)}</div>\n",
        Block.Finding finding => Finding(finding),
        Block.Alert alert => Alert(alert),
        Block.Grid grid => Grid(grid),
        Block.Fold fold =>
            $"<details{Id(block.Anchor)}><summary>{fold.Summary}</summary>\n{Each(fold.Blocks, Render)}</details>\n",
        _ => Empty,
    };

    private Html Figure(Chart chart) =>
        $"<figure><figcaption>{chart.Title}</figcaption><img alt=\"{chart.Y.Label} against {chart.X.Label}\" "
        + $"src=\"data:image/png;base64,{Trusted(images[chart])}\"></figure>\n";

    private Html Finding(Block.Finding finding) =>
        $"<section class=\"finding {finding.Verdict.Word()}\"{Id(finding.Anchor)}>\n"
        + $"<h3>{Badge(finding.Verdict, finding.Label)} {finding.Title}</h3>\n"
        + $"<p>{finding.Message}</p>\n{Each(finding.Blocks, Render)}</section>\n";

    private static Html Alert(Block.Alert alert)
    {
        Html cause = alert.Cause is null ? Empty : $"<p><b>Likely cause:</b> {alert.Cause}</p>\n";
        return $"<div class=\"alert fail\">\n<p>{Badge(Verdict.Fail, alert.Badge)} "
            + $"<a href=\"#{alert.Link}\">{alert.Subject}</a>. {alert.Message}</p>\n{cause}</div>\n";
    }

    private static Html Fact(Fact fact)
    {
        Html value = fact.IsCode ? $"<code>{fact.Text}</code>" : (Html)$"{fact.Text}";
        return $"<dt>{fact.Label}</dt><dd>{value}</dd>\n";
    }

    private static Html Table(Block.Table table)
    {
        var head = Each(table.Columns, column => $"<th>{column}</th>");
        var body = Each(table.Rows, row => $"<tr>{Each(row, Cell)}</tr>\n");
        return $"<div class=\"scroll\"{Id(table.Anchor)}><table>\n<thead><tr>{head}</tr></thead>\n{body}</table></div>\n";
    }

    private static Html Cell(Cell cell)
    {
        Html text = cell.Verdict is { } verdict ? Badge(verdict, cell.Text) : $"{cell.Text}";
        Html content = cell.Link is null ? text : $"<a href=\"#{cell.Link}\">{text}</a>";
        Html style = cell.Text.Length <= LongestUnwrapped ? Empty : $" class=\"long\"";
        return $"<td{Id(cell.Anchor)}{style}>{content}</td>";
    }

    private static Html Grid(Block.Grid grid)
    {
        static Html Link(string? anchor, string hint, string text) =>
            anchor is null ? Empty : $"<a href=\"#{anchor}\" title=\"{hint}\">{text}</a>";
        static Html Sign(GridCell cell, GridColumn column) =>
            $"<td class=\"{cell.Mark.Style}\">{Link(cell.Link, $"{column.Text}: {cell.Mark.Meaning}", cell.Mark.Sign)}</td>";

        var head = Each(grid.Columns, column => $"<th scope=\"col\">{Link(column.Link, column.Hint, column.Text)}</th>");
        var body = Each(grid.Rows, row => $"<tr><th scope=\"row\">{Link(row.Head.Link, row.Head.Text, row.Head.Text)}</th>"
            + $"{Each(row.Cells.Zip(grid.Columns, Sign), sign => sign)}</tr>\n");
        var key = Each(grid.Key, mark => $"<span><i class=\"{mark.Style}\">{mark.Sign}</i> {mark.Meaning}</span> ");
        return $"<div class=\"scroll\"><table class=\"grid\">\n<thead><tr><td></td>{head}</tr></thead>\n{body}</table></div>\n"
            + $"<p class=\"key\">{key}<span>Rows are solvers, columns are checks. A cell leads to its worst result.</span></p>\n";
    }

    private static Html Badge(Verdict verdict, string text) =>
        $"<span class=\"badge {verdict.Word()}\">{verdict.Sign()} {text}</span>";

    private static Html Id(string? anchor) => anchor is null ? Empty : $" id=\"{anchor}\"";
}

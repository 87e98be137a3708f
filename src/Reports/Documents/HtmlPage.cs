using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using Fluid.Values;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>A document as one HTML file that needs no other, no script and no network.</summary>
internal sealed class HtmlPage
{
    private static readonly FluidParser Parser = new();
    private static readonly IFluidTemplate PageTemplate = Parser.Parse(Asset.Text("page.liquid"));
    private static readonly IFluidTemplate BlockTemplate = Parser.Parse(Asset.Text("block.liquid"));
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);
    private static readonly TemplateOptions Options = new TemplateOptionsBuilder()
        .AddFilter("plain", (input, _, context) => StringValue.Create(PlainText.Lines(input.ToStringValue(context))))
        .AddValueConverter(value => value is Verdict verdict ? new { Word = verdict.Word(), Sign = verdict.Sign() } : null)
        .Build();

    private readonly Dictionary<Chart, string> images;

    private HtmlPage(Dictionary<Chart, string> images) => this.images = images;

    public static string Render(Document document)
    {
        var charts = Charts(document.Blocks).Distinct().ToList();
        if (charts.Count > 0 && DrawingLibrary.Absence is { } reason)
        {
            document = document with { Blocks = [new Block.Paragraph(reason), .. document.Blocks] };
            charts.Clear();
        }

        var images = charts.AsParallel()
            .Select(chart => (Chart: chart, Png: Convert.ToBase64String(ChartImage.Png(chart))))
            .ToDictionary(image => image.Chart, image => image.Png);
        var context = new TemplateContext(Options)
            .SetValue("title", PlainText.Line(document.Title))
            .SetValue("style", Asset.Text("page.css"))
            .SetValue("body", new HtmlPage(images).Render(document.Blocks));
        return PageTemplate.Render(context, Encoder);
    }

    private static ImmutableArray<Block> Inner(Block block) => block switch
    {
        Block.Finding finding => finding.Blocks,
        Block.Fold fold => fold.Blocks,
        _ => [],
    };

    private static IEnumerable<Chart> Charts(ImmutableArray<Block> blocks) =>
        blocks.SelectMany(block => block is Block.Plots plots ? plots.Charts : Charts(Inner(block)));

    private string Render(ImmutableArray<Block> blocks) =>
        string.Concat(blocks.Where(block => block is not Block.Plots plots || plots.Charts.Any(images.ContainsKey))
            .Select(Render));

    private string Render(Block block)
    {
        var context = new TemplateContext(Options)
            .SetValue("kind", block.GetType().Name)
            .SetValue("block", block)
            .SetValue("inner", Render(Inner(block)));
        if (block is Block.Plots plots)
        {
            context.SetValue("plots", plots.Charts.Select(chart => new { Chart = chart, Png = images[chart] }).ToList());
        }

        return BlockTemplate.Render(context, Encoder);
    }
}

using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>A part of a <see cref="Document"/>.</summary>
internal abstract record Block
{
    /// <summary>The name by which a link finds this block on a page.</summary>
    public string? Anchor { get; init; }

    /// <param name="Text">The heading.</param>
    /// <param name="Level">2 for a section, 3 for a part of one.</param>
    public sealed record Heading(string Text, int Level = 2) : Block;

    public sealed record Paragraph(string Text) : Block;

    /// <summary>Text whose lines and spaces are kept, such as equations or a command.</summary>
    public sealed record Code(string Text) : Block;

    /// <summary>Rows of cells under column headings. A string or a verdict converts to a cell.</summary>
    public sealed record Table(ImmutableArray<string> Columns, ImmutableArray<ImmutableArray<Cell>> Rows) : Block;

    /// <summary>Values, each beside its label.</summary>
    public sealed record Facts(ImmutableArray<Fact> Items) : Block;

    /// <summary>Charts side by side. Only a page shows them.</summary>
    public sealed record Plots(ImmutableArray<Chart> Charts) : Block;

    /// <summary>A verdict as a badge, what it is about, and why. Further evidence goes in <see cref="Blocks"/>.</summary>
    public sealed record Finding(Verdict Verdict, string Title, string Message) : Block
    {
        public ImmutableArray<Block> Blocks { get; init; } = [];

        /// <summary>A word for the badge other than the verdict's own.</summary>
        public string? Badge { get; init; }

        /// <summary>What the badge says.</summary>
        public string Label => Badge ?? Verdict.Word();
    }

    /// <summary>Something that is wrong, in a line or two, with a link to the evidence. Only a page shows it.</summary>
    public sealed record Alert(string Badge, string Subject, string Message, string? Cause, string Link) : Block;

    /// <summary>A dense table of signs, and its key. Only a page shows it.</summary>
    public sealed record Grid(ImmutableArray<GridColumn> Columns, ImmutableArray<GridRow> Rows, ImmutableArray<Mark> Key) : Block;

    /// <summary>Detail that a page shows on request, and a terminal leaves out.</summary>
    public sealed record Fold(string Summary, ImmutableArray<Block> Blocks) : Block;
}

/// <param name="Label">What the value is.</param>
/// <param name="Text">The value.</param>
/// <param name="IsCode">Whether it is something to type.</param>
internal sealed record Fact(string Label, string Text, bool IsCode = false);

/// <param name="Text">What the cell says.</param>
/// <param name="Verdict">Makes the cell a badge with this verdict's colour and sign.</param>
/// <param name="Link">The <see cref="Block.Anchor"/> that the cell leads to.</param>
internal sealed record Cell(string Text, Verdict? Verdict = null, string? Link = null)
{
    /// <summary>The name by which a link finds this cell.</summary>
    public string? Anchor { get; init; }

    public static implicit operator Cell(string text) => new(text);

    public static implicit operator Cell(Verdict verdict) => new(verdict.Word(), verdict);
}

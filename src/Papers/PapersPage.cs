using System.Globalization;
using PopVerify.Reports;

namespace PopVerify.Papers;

/// <summary>The page that redraws the source papers from our own code, and shows each correction with its evidence.</summary>
internal static class PapersPage
{
    public static ImmutableArray<Chapter> Chapters()
    {
        Func<Chapter>[] writers =
        [
            HonglerFilligerChapter.Write,
            BhowmikChapter.Write,
            GamezLopezChapter.Write,
            GamezLopezVargaChapter.Write,
            SkvortsovaChapter.Write,
        ];
        return [.. Task.WhenAll(writers.Select(Task.Run)).GetAwaiter().GetResult()];
    }

    public static Document Of(ImmutableArray<Chapter> chapters) => new(
        "The source papers, reproduced",
        [
            new Block.Paragraph(
                "PopVerify's oracles rest on these papers. Every figure and table below was computed when this page was written, "
                + "by the code that judges solvers; values that a paper prints stand beside ours."),
            new Block.Table(
                ["Paper", "Subject"],
                [
                    .. chapters.Select(
                        chapter => ImmutableArray.Create(new Cell(chapter.Authors, Link: chapter.Anchor), chapter.Subject)),
                ]),
            new Block.Heading("Corrections"),
            new Block.Paragraph(
                "In a few places our copy of a paper does not agree with the computation. We worked from transcriptions, so some "
                + "of these may be faults of our copy and not of the authors. We list them because an oracle built on the "
                + "printed form would fail correct solvers."),
            Index(chapters),
            .. chapters.SelectMany(Blocks),
        ]);

    private static Block.Table Index(ImmutableArray<Chapter> chapters) => new(
        ["No.", "Paper", "Matter"],
        [
            .. chapters.SelectMany(chapter => chapter.Corrections, (chapter, correction) => ImmutableArray.Create(
                correction.Number.ToString(CultureInfo.InvariantCulture),
                chapter.Authors,
                new Cell(correction.Title, Link: Anchor(correction)))),
        ]);

    private static IEnumerable<Block> Blocks(Chapter chapter) =>
    [
        new Block.Heading($"{chapter.Authors}: {chapter.Subject}") { Anchor = chapter.Anchor },
        .. chapter.Results,
        .. chapter.Corrections.SelectMany(Blocks),
    ];

    private static IEnumerable<Block> Blocks(Correction correction) =>
    [
        Exhibit.Heading($"Correction {correction.Number}. {correction.Title}") with { Anchor = Anchor(correction) },
        new Block.Facts([new("Our copy", correction.Printed), new("We find", correction.Corrected)]),
        .. correction.Evidence,
    ];

    private static string Anchor(Correction correction) => $"correction-{correction.Number}";
}

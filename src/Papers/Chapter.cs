using PopVerify.Reports;

namespace PopVerify.Papers;

/// <summary>
/// One paper's part of <see cref="PapersPage"/>. Each paper has a type, such as <c>BhowmikChapter</c>, that writes it.
/// </summary>
/// <param name="Anchor">The name by which links find it.</param>
/// <param name="Authors">Its heading: the authors, and the year where it is known.</param>
/// <param name="Subject">What the paper is about, in a few words.</param>
/// <param name="Results">Its figures and tables, under headings of level 3. The page adds the chapter's own heading.</param>
/// <param name="Corrections">Where our copy of the text differs from what can be computed.</param>
internal sealed record Chapter(
    string Anchor, string Authors, string Subject, ImmutableArray<Block> Results, ImmutableArray<Correction> Corrections);

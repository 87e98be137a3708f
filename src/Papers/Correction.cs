using PopVerify.Reports;

namespace PopVerify.Papers;

/// <summary>A place where our copy of a paper says one thing and the computation another.</summary>
/// <param name="Number">Its number among the corrections of all the papers.</param>
/// <param name="Title">The place and the matter, in a few words.</param>
/// <param name="Printed">What our copy says.</param>
/// <param name="Corrected">What holds instead.</param>
/// <param name="Evidence">Tables and plots, computed when the page is written, that show both.</param>
internal sealed record Correction(int Number, string Title, string Printed, string Corrected, ImmutableArray<Block> Evidence);

using PopVerify.Models;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>What <c>popverify check</c> shows: the verdict, how the file was read, and the plots.</summary>
internal static class TrajectoryPage
{
    /// <param name="file">The file's name.</param>
    /// <param name="model">What it was held against.</param>
    /// <param name="reading">How the file was understood.</param>
    /// <param name="verdict">What was decided.</param>
    public static Document Of(
        string file, Model model, IEnumerable<(string Label, string Text)> reading, TrajectoryVerdict verdict)
    {
        var values = model.Parameters.Concat(model.Variables)
            .Select(quantity => $"{quantity.Name} = {Figures.Exact(quantity.Value)}");
        return new("Is this trajectory right?",
        [
            new Block.Finding(verdict.Verdict, $"{file} against {model.Name}", verdict.Statements[0])
            {
                Blocks = [.. verdict.Statements.Skip(1).Select(statement => new Block.Paragraph(statement))],
            },
            new Block.Facts([.. verdict.Observations.Concat(reading).Select(entry => new Fact(entry.Label, entry.Text))]),
            new Block.Plots(verdict.Charts),
            new Block.Fold("The model", [ModelListing.Of(model), new Block.Paragraph(string.Join(", ", values))]),
        ]);
    }
}

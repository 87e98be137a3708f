using PopVerify.Oracles;

namespace PopVerify.Reports;

/// <summary>
/// Collects what the sections of <see cref="AnalysisPage"/> have to say, and how they write numbers and states.
/// </summary>
internal sealed class AnalysisDraft(AnalysisResults analysis)
{
    /// <summary>A larger model's equations and states are left out of the terminal, and folded away on the page.</summary>
    private const int LargestInFull = 12;

    /// <summary>A plot has colours for this many variables.</summary>
    private const int MostShown = 6;

    private const int Digits = 6;

    public AnalysisResults Analysis => analysis;

    /// <summary>The sentences that open the page.</summary>
    public List<string> Conclusions { get; } = [];

    public List<Block> Blocks { get; } = [];

    /// <summary>Each result that does not apply, and the hypothesis that fails.</summary>
    public List<Fact> Refusals { get; } = [];

    /// <summary>The indices of the variables that plots show.</summary>
    public IEnumerable<int> Shown => Enumerable.Range(0, Math.Min(analysis.Problem.Size, MostShown));

    public bool IsLarge => analysis.Problem.Size > LargestInFull;

    public static string Number(double value) => Figures.Brief(value + 0.0, Digits);

    /// <summary>Writes a result, or else notes why it does not apply.</summary>
    public void Write<T>(string name, OracleResult<T> result, Action<T> write)
        where T : class
    {
        if (result.Value is { } value)
        {
            write(value);
        }
        else
        {
            Refusals.Add(new(name, result.Refusal));
        }
    }

    public void Heading(string text) => Blocks.Add(new Block.Heading(text));

    public void Say(string text) => Blocks.Add(new Block.Paragraph(text));

    public string Name(int variable) => analysis.Model.Variables[variable].Name;

    public string Names(IEnumerable<int> variables) => string.Join(", ", variables.Select(Name));

    /// <summary>"x = 1, y = 0.5".</summary>
    public string State(IReadOnlyList<double> state) =>
        string.Join(", ", state.Take(IsLarge ? MostShown : state.Count).Select((value, i) => $"{Name(i)} = {Number(value)}"))
        + (IsLarge ? $" and {state.Count - MostShown} more" : "");
}

namespace PopVerify.Verification;

/// <summary>A step that a solver tried.</summary>
internal sealed record TriedStep(double Start, double Size, bool IsAccepted)
{
    /// <summary>The state at its start. Empty if the step was found from the calls' times alone.</summary>
    public double[] State { get; init; } = [];

    public double End => Start + Size;
}

/// <summary>The steps of one solve, in the order in which they were tried.</summary>
internal sealed class StepHistory
{
    // Halves and wholes are compared after rounding in single precision.
    private const double SameLength = 1e-3;

    // The last step, and one that a cut-short record ends in, need not fit the pattern.
    private const double DoubledShare = 0.8;

    private const int PlottedDigits = 4;

    private readonly List<TriedStep> doubled;

    public StepHistory(IEnumerable<TriedStep> tried)
    {
        Tried = [.. tried];
        Accepted = [.. Tried.Where(step => step.IsAccepted)];
        doubled = [.. Tried.Select((step, index) => Doubled(step, index)).OfType<TriedStep>()];
    }

    public ImmutableArray<TriedStep> Tried { get; }

    public ImmutableArray<TriedStep> Accepted { get; }

    /// <summary>Whether the solver takes each step twice, whole and as two halves, to estimate its error.</summary>
    public bool IsDoubled => 3 * doubled.Count >= DoubledShare * Tried.Length;

    /// <summary>The steps as the solver counts them, for which a whole and its two halves are one.</summary>
    public IReadOnlyList<TriedStep> Attempts => IsDoubled ? doubled : Tried;

    public Chart Chart(double? limit = null)
    {
        Series Of(string label, SeriesStyle style, bool accepted)
        {
            var steps = Attempts.Where(step => step.IsAccepted == accepted).ToList();
            return Series.Of(
                label, style, steps.Select(step => Figures.Round(step.Start, PlottedDigits)),
                steps.Select(step => Figures.Round(step.Size, PlottedDigits)));
        }

        return new("Step sizes", new("time at the start of the step"), new("step", Logarithmic: limit is null),
        [
            Of("accepted", SeriesStyle.Measurements, accepted: true),
            Of("rejected", SeriesStyle.Points, accepted: false),
            .. limit is { } most
                ? [Series.Of("max_step", SeriesStyle.Guide, [Tried[0].Start, Tried[^1].End], [most, most])]
                : Array.Empty<Series>(),
        ]);
    }

    // The halves come just before the whole, or just after it.
    private TriedStep? Doubled(TriedStep whole, int index)
    {
        TriedStep? Half(double start) => Tried.Take(Math.Max(0, index - 2)..(index + 3)).LastOrDefault(step =>
            Math.Abs(step.Start - start) + Math.Abs(step.Size - whole.Size / 2) <= SameLength * whole.Size);
        return Half(whole.Start) is { } first && Half(first.End) is { } second
            ? whole with { IsAccepted = whole.IsAccepted || second.IsAccepted }
            : null;
    }
}

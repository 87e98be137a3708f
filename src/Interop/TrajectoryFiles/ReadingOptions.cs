namespace PopVerify.Interop;

/// <summary>What the user has settled about a trajectory file. Whatever is null is worked out from the file.</summary>
internal sealed record ReadingOptions
{
    /// <summary>What each column holds, separated by commas: <c>t</c>, a variable, or <c>_</c> for a column to ignore.</summary>
    public string? Columns { get; init; }

    /// <summary>Whether a column headed by a bare species holds its amount, or else its concentration.</summary>
    public bool? SpeciesAreAmounts { get; init; }

    public Separator? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public string? Encoding { get; init; }
}

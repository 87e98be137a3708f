namespace PopVerify.Verification;

/// <summary>A published method that a measured tableau is, or nearly is.</summary>
/// <param name="Measured">The solver's tableau, with as many stages as the published one.</param>
/// <param name="Form">The method, as a correct implementation of it would show itself.</param>
/// <param name="Differences">The coefficients that are not the published ones.</param>
internal sealed record Resemblance(MeasuredTableau Measured, MethodForm Form, ImmutableArray<Difference> Differences)
{
    // A tableau is still recognisably a published one if this share of that one's coefficients are more than merely rounded.
    private const double MostChangedShare = 0.25;

    public bool IsExact => Differences.IsEmpty;

    // Passing t for every stage's time is one mistake, and a row that is wrong throughout is no worse than two.
    // The first row has no weights, so its number is free to stand for the times.
    private int Changes => Differences.Where(difference => !difference.IsRounding)
        .CountBy(difference => difference.Place.IsTime ? 0 : difference.Place.Row)
        .Sum(row => Math.Min(row.Value, row.Key == 0 ? 1 : 2));

    /// <summary>The published method from which the tableau differs least. Null if it is like none.</summary>
    /// <remarks>Among equals the catalogue's order decides, and it lists the commoner method first.</remarks>
    public static Resemblance? Nearest(MeasuredTableau measured, Subject solver) => MethodCatalogue.Forms
        .Select(form => Compare(measured, form, Difference.Typing(solver)))
        .OfType<Resemblance>()
        .Where(candidate => candidate.Changes <= Math.Max(1, MostChangedShare * NonZero(candidate.Form.Tableau)))
        .OrderBy(candidate => candidate.Changes)
        .ThenBy(candidate => candidate.Differences.Length)

        // A repeated call is taken for a mistyped stage unless the method is right without it.
        .ThenBy(candidate => candidate.IsExact ? candidate.Form.Tableau.Stages : -candidate.Form.Tableau.Stages)
        .ThenBy(candidate => candidate.Form.LacksEstimate)

        // Some tableaux have two names. Ralston's third-order method is Bogacki and Shampine's pair without its estimate.
        .ThenBy(candidate => candidate.Form.Order != candidate.Form.Method.Order)
        .ThenBy(candidate => candidate.Form.Method.IsPair != solver.Claims.IsAdaptive)
        .FirstOrDefault();

    private static int NonZero(ButcherTableau tableau) => tableau.Coefficients.Count(place => tableau[place] != 0);

    private static Resemblance? Compare(MeasuredTableau measured, MethodForm form, double typing)
    {
        var published = form.Tableau;
        var own = measured.RepeatedStage is { } stage && published.Stages == measured.Tableau.Stages + 1
            ? measured.WithRepeatAsStage(stage, published)
            : measured;
        var differences = published.Coefficients
            .Select(place => new Difference(place, own.Tableau[place], own.Uncertainty[place], published[place]))
            .Where(difference => difference.Exceeds(typing));
        return own.Tableau.Stages == published.Stages ? new(own, form, [.. differences]) : null;
    }
}

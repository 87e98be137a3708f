namespace PopVerify.Verification;

/// <summary>A tableau that was read from calls.</summary>
/// <param name="Tableau">The coefficients.</param>
/// <param name="Uncertainty">How far each may be from the solver's own.</param>
/// <param name="ReusesLastSlope">
/// Whether the next step starts with the last stage's slope. This is set only where that stage is not quite the step's result,
/// since otherwise it is read as the first stage of the next step.
/// </param>
internal sealed record MeasuredTableau(ButcherTableau Tableau, ButcherTableau Uncertainty, bool ReusesLastSlope)
{
    /// <summary>A stage after the first whose call the solver makes twice in a row. The tableau holds it once.</summary>
    public int? RepeatedStage { get; init; }

    public SlopeFit Row(int row) => new(Tableau.Row(row), Uncertainty.Row(row));

    /// <summary>
    /// The same method with the repeated call as a stage of its own, as when k1 is typed for k2 in the third stage of RK4.
    /// Only the sum of the two equal slopes' weights can be measured, so the second is given its weights in another tableau.
    /// </summary>
    public MeasuredTableau WithRepeatAsStage(int stage, ButcherTableau other)
    {
        int Own(int index) => index > stage ? index - 1 : index;
        double Pick(ButcherTableau from, Coefficient place) =>
            place.IsTime ? from.C[Own(place.Row)] : from.Row(Own(place.Row)).ElementAtOrDefault(Own(place.Column));
        var split = other.Map((place, published) =>
            place.IsTime || place.Row <= stage + 1 ? Pick(Tableau, place)
            : place.Column == stage + 1 ? published
            : Pick(Tableau, place) - (place.Column == stage ? other.Row(place.Row)[stage + 1] : 0));
        return new(split, other.Map((place, _) => Pick(Uncertainty, place)), ReusesLastSlope);
    }
}

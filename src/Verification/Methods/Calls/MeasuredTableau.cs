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
    public SlopeFit Row(int row) => new(Tableau.Row(row), Uncertainty.Row(row));
}

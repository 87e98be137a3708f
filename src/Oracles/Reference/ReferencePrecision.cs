namespace PopVerify.Oracles;

/// <summary>How hard the reference integrator works.</summary>
/// <param name="Order">
/// The degree of the series. Near half of -ln(tolerance), a unit of time costs least (Jorba and Zou, 2005).
/// </param>
/// <param name="Tolerance">The size of the last terms of a step, relative to each variable's own size.</param>
internal sealed record ReferencePrecision(int Order, double Tolerance)
{
    /// <summary>All that double-double arithmetic can give: about 30 digits.</summary>
    public static ReferencePrecision Full { get; } = new(32, 4e-33);

    /// <summary>Good to about 1e-18, which is exact to whoever compares doubles.</summary>
    public static ReferencePrecision Fast { get; } = new(20, 1e-19);

    /// <summary>The relative error that one step may leave, from truncation and rounding together.</summary>
    public double StepError => Tolerance + 2 * DoubleDouble.Epsilon;

    /// <summary>Deliberate errors, for the runs that estimate the real ones.</summary>
    public Perturbation Perturbation { get; init; }

    /// <summary>
    /// Whether to go on through a corner of abs, and away from a root that is zero at the start. The solution is as accurate
    /// there as anywhere, but no solver keeps its order, so whatever judges a solver leaves this off.
    /// </summary>
    public bool PassesKinks { get; init; }

    /// <summary>A multiple of the usual <see cref="WorkLimit"/>.</summary>
    public double Patience { get; init; } = 1;
}

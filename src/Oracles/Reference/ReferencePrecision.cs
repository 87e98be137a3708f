namespace PopVerify.Oracles;

internal enum Integrator { Taylor, Radau }

/// <summary>How hard the reference integrator works.</summary>
/// <param name="Order">
/// The degree of the Taylor series. Near half of -ln(tolerance), a unit of time costs least (Jorba and Zou, 2005).
/// </param>
/// <param name="Tolerance">The size of the last terms of a step, relative to each variable's own size.</param>
internal sealed record ReferencePrecision(int Order, double Tolerance)
{
    /// <summary>Radau's matrices have entries in the hundreds, whose rounding leaves its steps no better than this.</summary>
    private const double BestImplicitTolerance = 1e-28;

    /// <summary>What the errors of many steps, and the margins of their estimate, usually take from the tolerance.</summary>
    private const int GuardDigits = 6;

    /// <summary>All that double-double arithmetic can give: about 30 digits, or 25 on a stiff problem.</summary>
    public static ReferencePrecision Full { get; } = new(32, 4e-33);

    /// <summary>Good to about 1e-18, which is exact to whoever compares doubles.</summary>
    public static ReferencePrecision Fast { get; } = new(20, 1e-19);

    /// <summary>The relative error that one Taylor step may leave, from truncation and rounding together.</summary>
    public double StepError => Tolerance + 2 * DoubleDouble.Epsilon;

    /// <summary>The same for an implicit step, anywhere within it.</summary>
    public double ImplicitTolerance { get; init; } = Math.Max(Tolerance, BestImplicitTolerance);

    /// <summary>Times, or operands of a switch, that differ by no more than this share cannot be told apart.</summary>
    public double Resolution => 64 * ImplicitTolerance;

    /// <summary>Deliberate errors, for the runs that estimate the real ones.</summary>
    public Perturbation Perturbation { get; init; }

    /// <summary>
    /// Whether to go on through a corner of abs, and through a root or fractional power of zero. The solution is as accurate
    /// there as anywhere, but no solver keeps its order, so whatever judges a solver leaves this off.
    /// </summary>
    public bool PassesKinks { get; init; }

    /// <summary>Null lets the run choose. The tests name an integrator, to hold each against the other.</summary>
    public Integrator? Only { get; init; }

    /// <summary>A multiple of the usual <see cref="WorkLimit"/>.</summary>
    public double Patience { get; init; } = 1;

    /// <summary>
    /// Whether the solution will be asked for at the problem's own times only. It then forgets most other steps and its
    /// discontinuities, so that memory does not limit its span.
    /// </summary>
    public bool KeepsOutputsOnly { get; init; }

    /// <summary>
    /// Told after each step how much is done. The run itself takes it from 0 to 1/2, and the estimate of its error from there to
    /// 1.
    /// </summary>
    public Action<double>? Progress { get; init; }

    /// <summary>One that usually gives this many digits, and no fewer than a double has.</summary>
    public static ReferencePrecision ForDigits(int digits)
    {
        const int DoubleDigits = 17;
        var decades = Math.Clamp(digits, DoubleDigits, Full.Order) + GuardDigits;
        return decades < Full.Order - 1 ? new(decades + 1, Math.Pow(10, -decades)) : Full;
    }
}

namespace PopVerify.Verification;

/// <summary>How far an adaptive solver's tolerance is tightened.</summary>
/// <remarks>
/// A solver of low order cannot afford the tightest tolerances. It is recognised by how fast its work grows, and not by how much
/// work it does, so that a wasteful solver is tested as far as a thrifty one.
/// </remarks>
internal static class ToleranceLadder
{
    /// <summary>Each rung is this many times tighter than the one before.</summary>
    public const double Factor = 100;

    /// <summary>So many evaluations take about a second in the slowest languages.</summary>
    public const long CheapEvaluations = 6000;

    // Below this, round-off over thousands of steps comes near the tolerance.
    private const double TightestInDouble = 1e-10;

    // One rung multiplies the work by up to 3.2 at order 4, and by up to 4.6 at order 3. The start-up lowers both, so the line
    // is drawn near the first. Work that does not follow the tolerance at all is always tested further.
    private const double SlowGrowth = 3.5;

    /// <summary>Single precision starts a digit looser, to have two rungs.</summary>
    public static double First(Subject solver) =>
        solver.Claims.SinglePrecision ? Factor * Tolerances.TightInSingle : Tolerances.Loose;

    /// <summary>The tightest relative tolerance that is ever asked. Without a count of its work, its claim decides.</summary>
    public static double Tightest(Subject solver, long? evaluations) =>
        !solver.Claims.SinglePrecision && (evaluations is not null || Tolerances.HasHighOrder(solver))
            ? TightestInDouble
            : Tolerances.Tight(solver);

    /// <summary>The next relative tolerance, or null at the end of the ladder.</summary>
    /// <param name="solver">The solver.</param>
    /// <param name="rtol">The last tolerance.</param>
    /// <param name="evaluations">Its work there.</param>
    /// <param name="before">Its work one rung earlier; null on the first rung, which never ends a ladder by its cost.</param>
    public static double? Next(Subject solver, double rtol, long? evaluations, long? before)
    {
        var next = Figures.Round(rtol / Factor, 1);

        // A cheap solver goes on however fast its work grows, unless the low order that it claims explains that growth.
        var isExplained = solver.Claims.Order is not null && !Tolerances.HasHighOrder(solver) && next < Tolerances.Tight(solver);
        var affordable = !(evaluations > SlowGrowth * before) || (evaluations <= CheapEvaluations && !isExplained);
        return affordable && next >= Tightest(solver, evaluations) ? next : null;
    }
}

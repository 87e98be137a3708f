using PopVerify.Oracles;

namespace PopVerify.Testing;

/// <summary>The true solution of a problem, at any time from its first to its last.</summary>
/// <remarks>
/// It is computed with about 32 digits and then rounded, so it is as accurate as a double can be, unless the problem
/// magnifies errors greatly. <see cref="ErrorAt"/> tells.
/// </remarks>
public sealed class Reference
{
    /// <summary>A larger error, relative to a variable's size, could be mistaken for a solver's, so it is refused.</summary>
    private const double LargestError = 1e-12;

    private readonly ReferenceSolution solution;
    private readonly Models.Trajectory rows;
    private readonly double[] sizes;

    private Reference(Problem problem)
    {
        Problem = problem;
        solution = Truth.Solve(problem.Inner, ReferencePrecision.Fast with { PassesKinks = true });
        if (FirstInaccurateTime() is not null)
        {
            solution = Truth.Solve(problem.Inner, ReferencePrecision.Full with { PassesKinks = true });
        }

        rows = FirstInaccurateTime() is { } t
            ? throw new OracleRefusal(
                $"By t = {Figures.Brief(t, 6)} the problem has magnified the reference integrator's rounding beyond a relative "
                + $"{Figures.Brief(LargestError)}. Ask for a shorter span.")
            : solution.Sample(problem.Times);
        sizes = Truth.Scales(rows);
    }

    /// <summary>The problem that was solved.</summary>
    public Problem Problem { get; }

    /// <summary>The truth at the problem's times.</summary>
    public Trajectory Trajectory => new(Problem, rows);

    /// <summary>Solves a problem.</summary>
    /// <param name="problem">The model, its values and the times.</param>
    /// <exception cref="RefusalException">
    /// There is no solution up to the last time, as after a blow-up, or none can be computed to twelve digits.
    /// </exception>
    public static Reference Solve(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return RefusalException.Wrap(() => new Reference(problem));
    }

    /// <summary>The true state. At the time of an event, it is the state after the event.</summary>
    /// <param name="t">Any time from the problem's first to its last.</param>
    public ImmutableArray<double> At(double t) => [.. solution.Sample([Covered(t)]).Rows[0]];

    /// <summary>An estimate from above of each variable's absolute error in <see cref="At"/>, rounding included.</summary>
    /// <param name="t">Any time from the problem's first to its last.</param>
    public ImmutableArray<double> ErrorAt(double t) =>
        [.. solution.ErrorAt(Covered(t)).Zip(At(t).Select(Math.Abs), (error, size) => error + (Math.BitIncrement(size) - size))];

    /// <summary>The largest error in a solver's rows, each as a share of the largest size of its variable.</summary>
    /// <param name="rows">A state for each of the problem's times.</param>
    /// <returns>Infinity if a value is not finite, so that no comparison with a tolerance can pass.</returns>
    public double ErrorOf(IEnumerable<IEnumerable<double>> rows) =>
        Truth.Distance(Problem.Read(rows), this.rows, sizes) is >= 0 and var error ? error : double.PositiveInfinity;

    /// <summary>The first of the problem's times at which the solution's own error is too large, if there is one.</summary>
    private double? FirstInaccurateTime()
    {
        var scales = Truth.Scales(solution.Sample(Problem.Times));
        return Problem.Times.Cast<double?>()
            .FirstOrDefault(t => solution.ErrorAt(t!.Value).Where((error, i) => !(error <= LargestError * scales[i])).Any());
    }

    private double Covered(double t) => solution.Covers(Arguments.Finite(t))
        ? t
        : throw new ArgumentOutOfRangeException(
            nameof(t), t, $"The problem runs from t = {Figures.Exact(Problem.Times[0])} to {Figures.Exact(Problem.Times[^1])}.");
}

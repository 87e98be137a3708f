using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The one way to a problem's true solution. Which integrator finds it is decided behind this class.</summary>
/// <remarks>
/// The reference integrator takes Taylor series, and Radau IIA where the problem is stiff, in double-double arithmetic. It shares
/// no code with any solver, and reads each double as the shortest decimal that gives it, so 0.3 is 3/10. Each method throws
/// <see cref="OracleRefusal"/> if the solution blows up, the equations stop being smooth, or the work limit is reached.
/// </remarks>
internal static class Truth
{
    // Small enough for the response to be linear, large enough for it to stand clear of round-off.
    private const double Nudge = 1e-7;

    /// <summary>The solution at any time from the problem's start to its end, in either direction, with its error.</summary>
    /// <param name="problem">Only its first and last times matter.</param>
    /// <param name="precision"><see cref="ReferencePrecision.Fast"/>, which is exact in doubles, unless given.</param>
    public static ReferenceSolution Solve(Problem problem, ReferencePrecision? precision = null)
    {
        var solution = SolveUntilRefusal(problem, precision);
        return solution.Refusal is { } reason ? throw new OracleRefusal(reason) : solution;
    }

    /// <summary>
    /// As <see cref="Solve"/>, but what stops it on the way is left in <see cref="ReferenceSolution.Refusal"/>. It throws only if
    /// the problem makes no sense, as with a negative lag.
    /// </summary>
    public static ReferenceSolution SolveUntilRefusal(Problem problem, ReferencePrecision? precision = null) =>
        new(problem, precision ?? ReferencePrecision.Fast);

    /// <summary>The trajectory at the problem's times, from its closed form or else the reference integrator.</summary>
    public static Trajectory Of(Problem problem) => Of(problem, passesKinks: false);

    /// <summary>Where the exact flow takes a state of an ordinary equation, after any event at its time.</summary>
    public static double[] Flow(Problem problem, double from, double[] state, double to) =>
        Compute(new(problem.Model.Resumed(), problem.Parameters, state, [from, to]), passesKinks: false).Rows[1];

    /// <summary>Each variable's largest size at the output times, or 1 for one that is zero throughout.</summary>
    public static double[] Scales(Problem problem) => Scales(Of(problem));

    /// <inheritdoc cref="Scales(Problem)"/>
    public static double[] Scales(Trajectory truth) =>
        [.. truth.Rows[0].Select((_, i) => truth.Rows.Max(row => Math.Abs(row[i]))).Select(size => size > 0 ? size : 1)];

    /// <summary>
    /// The largest difference between two trajectories, each variable in units of its scale. NaN if either has one.
    /// </summary>
    public static double Distance(Trajectory a, Trajectory b, double[] scales)
    {
        var distance = 0.0;
        for (var k = 0; k < a.Rows.Count; k++)
        {
            for (var i = 0; i < scales.Length; i++)
            {
                distance = Math.Max(distance, Math.Abs(a.Rows[k][i] - b.Rows[k][i]) / scales[i]);
            }
        }

        return distance;
    }

    /// <summary>The largest error of a trajectory, each variable in units of its scale.</summary>
    public static double Error(Problem problem, Trajectory trajectory) => Distance(trajectory, Of(problem), Scales(problem));

    /// <summary>By how much the problem magnifies a small change of its start, in units of the scales. At least 1.</summary>
    /// <remarks>Two directions are tried, all up and alternating; for two variables they span every direction.</remarks>
    public static double Sensitivity(Problem problem)
    {
        var scales = Scales(problem);
        Problem Nudged(int oddSign) =>
            problem.WithInitial(problem.Initial.Select((y, i) => y + Nudge * scales[i] * (i % 2 == 0 ? 1 : oddSign)));

        // A start on the corner of abs may be nudged to its far side. No solver sees that problem.
        double Response(int oddSign) => Distance(Of(Nudged(oddSign), passesKinks: true), Of(problem), scales) / Nudge;
        return Math.Max(1, Math.Max(Response(1), Response(-1)));
    }

    private static Trajectory Of(Problem problem, bool passesKinks) => TruthCache.Get(problem, passesKinks, Compute);

    private static Trajectory Compute(Problem problem, bool passesKinks) => ClosedForms.For(problem) is { } exact
        ? new(problem.Times, [.. problem.Times.Select(exact.At)])
        : Solve(problem, ReferencePrecision.Fast with { PassesKinks = passesKinks }).Sample(problem.Times);
}

using System.Diagnostics.CodeAnalysis;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// What the solution from a problem's own start does, followed until that is clear or the work becomes too much. Each "look"
/// solves it afresh over a longer span. A stiff model is cheap to follow, so its spans leap ahead to its slow time scale.
/// </summary>
internal sealed class LongRun
{
    /// <summary>The first look covers this many of the problem's intervals, and each further look this many times more.</summary>
    private const int FirstSpans = 10, Extension = 5;

    /// <summary>The factor between the looks at a stiff model, and the longest of them.</summary>
    private const double Leap = 200, Longest = SolutionCurve.LongestSpan / 10;

    /// <summary>
    /// Another look is taken while all so far took less than this share of the reference integrator's work limit.
    /// </summary>
    private const double Cheap = 0.1;

    /// <summary>The same share while they have yet to pass the last switch, or to reach the slow time scale.</summary>
    private const double Affordable = 0.4;

    /// <summary>An error above this share of a variable's size reaches the digits that are printed.</summary>
    private const double Shown = 1e-6;

    /// <summary>A path has this many equal intervals, and up to as many more times at the integrator's own steps.</summary>
    private const int PathIntervals = 2000;

    /// <summary>The share of the way to a refusal that is used, since the solution is singular there.</summary>
    private const double BeforeRefusal = 0.99;

    /// <summary>The shortest span over which rest or a cycle can be shown to last.</summary>
    private readonly double needed;

    /// <param name="problem">Its interval should be about one cycle of its fastest mode.</param>
    /// <exception cref="OracleRefusal">The problem makes no sense to the reference integrator.</exception>
    public LongRun(Problem problem)
    {
        Forcing = new(problem);

        // Rest and cycles are looked for in the later half, which must lie beyond every change and hold several seasons.
        needed = 2 * (Forcing.LastChange - problem.Start) + FirstSpans * Math.Max(Forcing.Period ?? 0, Forcing.Memory);
        var (span, work, lastShare, isLeap) = (FirstSpans * problem.Span, 0.0, 0.0, false);
        while (true)
        {
            Examine(Look(problem, span, isLeap));
            var isLast = span >= Longest || Solution.Problem.End < problem.Start + span;
            span = Solution.Problem.Span;

            // While a longer look costs little more than the last, the fast modes are spent and the slow ones have yet to show.
            // A large model's first look is costly whatever its length, so it says nothing of the next.
            var costsLittleMore = lastShare == 0 || Solution.WorkShare < 2 * lastShare;
            isLeap = costsLittleMore && (Solution.ImplicitSteps > 0 || Extension * Solution.WorkShare > Cheap);
            (work, lastShare) = (work + Solution.WorkShare, Solution.WorkShare);
            if (Solution.Refusal is not null || Rests || Cycle is not null || isLast
                || work > (span < needed || isLeap ? Affordable : Cheap))
            {
                break;
            }

            var factor = isLeap ? Leap : span < needed ? Math.Clamp(needed / span, 2, Extension) : Extension;
            span = Math.Min(Longest, factor * span);
        }

        // Rounding can carry a run off a saddle, or out of a chaotic transient, to an end that the true solution never comes to.
        while (HasOutcome && Solution.DivergedAt - problem.Start is > 0 and var tooLong)
        {
            Examine(Look(problem, tooLong / 2, isLeap: false));
            IsCutShortByRounding = true;
        }
    }

    public Forcing Forcing { get; }

    /// <summary>The last look. It may end in a refusal.</summary>
    public ReferenceSolution Solution { get; private set; }

    /// <summary>All of it, at equal times and at the integrator's steps.</summary>
    public Trajectory Path { get; private set; }

    /// <summary>The end of the solution if it hardly moves, whether or not that was shown to last.</summary>
    public Stillness? Stillness { get; private set; }

    public bool Rests => Stillness is { Doubt: null };

    /// <summary>A stretch that repeats itself, whether or not the equations let that last.</summary>
    public Recurrence? Repetition { get; private set; }

    /// <summary>The same, if the equations repeat themselves too for all later time.</summary>
    public Recurrence? Cycle { get; private set; }

    /// <summary>Whether a longer look was set aside, because rounding errors could have decided how it ended.</summary>
    public bool IsCutShortByRounding { get; }

    public bool IsPeriodicFromStart => Cycle?.From == Solution.Problem.Start;

    /// <summary>Whether it ends in rest, a cycle or a singular point. One that never moved owes nothing to rounding.</summary>
    private bool HasOutcome => (Stillness is not null || Repetition is not null || Solution.StopReason is { IsWorkLimit: false })
        && Path.Rows.Any(row => !row.SequenceEqual(Path.Rows[0]));

    /// <summary>
    /// The last state, with zero for a value that is smaller than its error. Null if the problem has amplified rounding errors
    /// until it is only one of many possible.
    /// </summary>
    public double[]? EndState()
    {
        // Below this a double has lost digits of its own.
        const double Underflow = 1e-290;
        var errors = Solution.Refusal is not null ? new double[Path.Rows[0].Length] : Solution.ErrorAt(Path.Times[^1]);
        return errors.Where((error, i) => !(error <= Shown * Path.Column(i).Max(Math.Abs) + Underflow)).Any()
            ? null
            : [.. Path.Rows[^1].Select((x, i) => Math.Abs(x) <= errors[i] + Underflow ? 0 : x)];
    }

    /// <summary>The beginning of the solution, or all of <see cref="Path"/> if that is shorter.</summary>
    public Trajectory Opening(double span) => Sample(Math.Min(span, Path.Times[^1] - Path.Times[0]));

    /// <summary>
    /// A far longer span may hold fast oscillations. If the work runs out among them, half of what was reached is used.
    /// </summary>
    private static ReferenceSolution Look(Problem problem, double span, bool isLeap)
    {
        ReferenceSolution Solve(double length, double patience) => Truth.SolveUntilRefusal(
            problem.WithTimes([problem.Start, problem.Start + length]),
            ReferencePrecision.Fast with { PassesKinks = true, Patience = patience });
        var solution = Solve(span, isLeap ? Affordable : 1);
        return isLeap && solution.StopReason is { IsWorkLimit: true }
            ? Solve((solution.Reached - problem.Start) / 2, 1)
            : solution;
    }

    [MemberNotNull(nameof(Solution), nameof(Path))]
    private void Examine(ReferenceSolution solution)
    {
        var (span, isWhole) = (solution.Problem.Span, solution.Refusal is null);
        var seesAll = Forcing.Period is not null && span >= needed;
        Solution = solution;
        Path = Sample(isWhole ? span : BeforeRefusal * (solution.Reached - solution.Problem.Start));
        Stillness = isWhole ? Stillness.Of(solution, Path, seesAll ? Forcing : null) : null;
        Repetition = isWhole && Stillness is null ? Recurrence.Find(solution, Forcing) : null;
        Cycle = seesAll ? Repetition : null;
    }

    private Trajectory Sample(double span) =>
        Solution.Sample(Solution.RevealingTimes(Solution.Problem.Start, Solution.Problem.Start + span, PathIntervals));
}

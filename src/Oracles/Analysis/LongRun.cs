using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>What the solution from a problem's own start does, followed until that is clear.</summary>
internal sealed class LongRun
{
    /// <summary>The first look covers this many of the problem's intervals, and each further look this many times more.</summary>
    private const int FirstSpans = 10, Extension = 5, MostLooks = 4;

    /// <summary>Another look is taken only while the last took fewer steps than this, over all variables.</summary>
    private const int CheapSteps = 20_000;

    /// <summary>A variable rests when its last quarter varies by less than this share of its largest size.</summary>
    private const double Resting = 1e-8;

    /// <summary>An error above this share of a variable's size reaches the digits that are printed.</summary>
    private const double Shown = 1e-6;

    private const int PathIntervals = 2000;

    /// <summary>The share of the way to a refusal that is used, since the solution is singular there.</summary>
    private const double BeforeRefusal = 0.99;

    /// <param name="problem">Its interval should be about one cycle.</param>
    /// <exception cref="OracleRefusal">The problem makes no sense to the reference integrator.</exception>
    public LongRun(Problem problem)
    {
        var (span, looks) = (FirstSpans * problem.Span, 0);
        do
        {
            Solution = Truth.SolveUntilRefusal(
                problem.WithTimes([problem.Start, problem.Start + span]), ReferencePrecision.Fast with { PassesKinks = true });
            Path = Sample(Solution.Refusal is null ? span : BeforeRefusal * (Solution.Reached - problem.Start));
            if (Solution.Refusal is not null)
            {
                break;
            }

            Rests = Enumerable.Range(0, problem.Size).Select(Path.Column).All(values =>
                values[^(PathIntervals / 4)..] is var late && late.Max() - late.Min() <= Resting * values.Max(Math.Abs));
            Cycle = Rests ? null : Recurrence.FromStart(Solution) ?? Recurrence.AtEnd(Solution);
            span *= Extension;
        }
        while (!Rests && Cycle is null && ++looks < MostLooks && Solution.Steps * problem.Size < CheapSteps);
    }

    /// <summary>The last look. It may end in a refusal.</summary>
    public ReferenceSolution Solution { get; }

    /// <summary>All of it at equal times.</summary>
    public Trajectory Path { get; }

    public bool Rests { get; }

    /// <summary>The last state, with what is left of a vanishing variable taken as zero.</summary>
    public double[] Limit => [.. Path.Rows[^1].Select((x, i) => Math.Abs(x) <= Resting * Path.Column(i).Max(Math.Abs) ? 0 : x)];

    /// <summary>Whether the problem has magnified rounding errors until the last state is only one of many possible.</summary>
    public bool EndIsUnknown => !Rests && Solution.Refusal is null
        && Solution.ErrorAt(Path.Times[^1]).Where((error, i) => !(error <= Shown * Path.Column(i).Max(Math.Abs))).Any();

    public Recurrence? Cycle { get; }

    public bool IsPeriodicFromStart => Cycle?.From == Solution.Problem.Start;

    /// <summary>The beginning of the solution, or all of <see cref="Path"/> if that is shorter.</summary>
    public Trajectory Opening(double span) => Sample(Math.Min(span, Path.Times[^1] - Path.Times[0]));

    private Trajectory Sample(double span) =>
        Solution.Sample([.. Problem.Grid(Solution.Problem.Start, Solution.Problem.Start + span, PathIntervals)]);
}

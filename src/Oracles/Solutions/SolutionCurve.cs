using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A problem's true solution, in doubles, at any time on either side of its start, as far as it can be known.</summary>
internal sealed class SolutionCurve
{
    /// <summary>
    /// The limit on a time's distance from the start. The reference integrator's work limit usually comes first.
    /// </summary>
    public const double LongestSpan = 1e15;

    // A closed form's phase loses a digit for each tenfold span. After this many of the model's own spans, nine are left.
    private const double ClosedFormSpans = 1e6;

    private readonly ReferenceSolution forward;
    private readonly ReferenceSolution? backward;
    private readonly ClosedForm? closedForm;
    private readonly ImmutableArray<Expression> history;

    /// <param name="problem">Its first time is the start; the others do not matter.</param>
    /// <param name="earliest">The first time that will be asked for.</param>
    /// <param name="latest">The last.</param>
    /// <param name="patience">A multiple of the reference integrator's work limit.</param>
    /// <exception cref="OracleRefusal">The problem makes no sense, or its span is beyond the limit.</exception>
    public SolutionCurve(Problem problem, double earliest, double latest, double patience = 1)
    {
        (Problem, Earliest, Latest) = (problem, Math.Min(earliest, problem.Start), Math.Max(latest, problem.Start));
        RefuseLongSpan(Latest - Earliest);
        ReferenceSolution Solve(double end) => Truth.SolveUntilRefusal(
            problem.WithTimes([problem.Start, end]), ReferencePrecision.Fast with { Patience = patience, PassesKinks = true });
        closedForm = ClosedFormWithin(problem, Latest - Earliest);
        forward = Solve(Latest);
        backward = Earliest < problem.Start && !problem.Model.HasDelays ? Solve(Earliest) : null;
        history = problem.History;
    }

    public Problem Problem { get; }

    public double Earliest { get; }

    public double Latest { get; }

    /// <summary>How far the reference integrator came.</summary>
    public double Reached => forward.Reached;

    /// <summary>The reference integrator's solution from the start onward, with its steps and its work.</summary>
    public ReferenceSolution Forward => forward;

    /// <summary>The switches and events that were met from the start onward.</summary>
    public ImmutableArray<Discontinuity> Discontinuities => forward.Discontinuities;

    public static void RefuseLongSpan(double span)
    {
        if (span > LongestSpan)
        {
            throw new OracleRefusal($"The times span {Figures.Brief(span)}; the limit is {Figures.Brief(LongestSpan)}.");
        }
    }

    /// <summary>The problem's closed form, if it has one that is still accurate after this span.</summary>
    public static ClosedForm? ClosedFormWithin(Problem problem, double span) =>
        ClosedForms.For(problem) is { } exact && span <= ClosedFormSpans * problem.Model.Span ? exact : null;

    /// <summary>Writes the state, or returns false where it is not known.</summary>
    public bool TryAt(double t, Span<double> state)
    {
        if (t < Problem.Start && Problem.Model.HasDelays)
        {
            for (var i = 0; i < history.Length; i++)
            {
                state[i] = history[i].Evaluate(t, [], Problem.Parameters.AsSpan());
            }
        }
        else if (Side(t).Covers(t))
        {
            Side(t).At(t, state);
            return true;
        }
        else if (closedForm is not null)
        {
            closedForm.At(t).CopyTo(state);
        }
        else
        {
            return false;
        }

        return state.ToArray().All(double.IsFinite);
    }

    /// <summary>The state, or NaN for each variable where it is not known.</summary>
    public double[] At(double t)
    {
        var state = new double[Problem.Size];
        return TryAt(t, state) ? state : [.. state.Select(_ => double.NaN)];
    }

    /// <summary>As <see cref="At"/>, but before any event at this time.</summary>
    public double[] Before(double t) => t >= Problem.Start && forward.Covers(t) ? forward.Before(t) : At(t);

    /// <summary>Why the state at this time is not known.</summary>
    public string RefusalAt(double t) =>
        Side(t).ConfirmedStopReason?.Message ?? $"The solution has no finite value at t = {Figures.Brief(t, 6)}.";

    /// <summary>Whether there is no solution at this time at all, as opposed to one that we cannot compute.</summary>
    public bool HasEndedBy(double t) => Side(t).ConfirmedStopReason is { IsBlowUp: true };

    private ReferenceSolution Side(double t) => t < Problem.Start ? backward ?? forward : forward;
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>One call to the right-hand side, with the slope that it returned.</summary>
/// <param name="Time">The time that the solver passed.</param>
/// <param name="State">The state that it passed.</param>
/// <param name="Slope">The right-hand side there.</param>
/// <param name="IsRepeat">Whether a recent call had the same time and state.</param>
internal sealed record Call(double Time, double[] State, double[] Slope, bool IsRepeat);

/// <summary>The calls of one solve, with its answer.</summary>
/// <param name="Calls">In the order in which they were made.</param>
/// <param name="Answer">The rows that it returned, of which the first is the start. If it gave up, they all are.</param>
/// <param name="IsCutShort">Whether the solver may have made more calls than were recorded.</param>
/// <param name="Epsilon">The spacing of the solver's numbers at 1.</param>
internal sealed record CallLog(IReadOnlyList<Call> Calls, Trajectory Answer, bool IsCutShort, double Epsilon)
{
    // How many units of round-off a state may be from the combination of slopes that should give it. Most solvers are within 2.
    // One in single precision may also round the argument of the probe's sine, which is about 100, where we do not.
    private const double DoubleUnits = 32, SingleUnits = 256;

    // Longer than any step, with room for a Jacobian by differences.
    private const int RepeatWindow = 100;

    public double Start => Answer.Times[0];

    public double End => Answer.Times[^1];

    public int Size => Answer.Rows[0].Length;

    /// <summary>The relative difference up to which two times or states count as the same.</summary>
    public double RoundOff => Epsilon * (Epsilon > Math.ScaleB(1, -52) ? SingleUnits : DoubleUnits);

    /// <summary>Null if the solver gave up early, recorded nothing, or met a number that is not finite.</summary>
    public static CallLog? Of(Subject solver, Problem problem, StepControl control, Outcome outcome)
    {
        // A mistyped weight can shorten the steps until the solver gives up. Its first calls still show that weight.
        var isCutShort = outcome.Calls?.Count >= control.Record;
        var answer = (outcome as Outcome.Solved)?.Trajectory
            ?? (isCutShort ? new Trajectory(problem.Times, [.. problem.Times.Select(_ => problem.Initial.ToArray())]) : null);
        if (answer is null || outcome.Calls is not { Count: > 0 } rows
            || !rows.All(row => row.Length == problem.Size + 1 && row.All(double.IsFinite))
            || !answer.Rows.All(row => row.All(double.IsFinite)))
        {
            return null;
        }

        List<Call> calls = [];
        foreach (var row in rows)
        {
            var (time, state, slope) = (row[0], row[1..], new double[problem.Size]);
            problem.Model.Field.Compiled.Evaluate(time, state, problem.Parameters.AsSpan(), [], slope);
            var earlier = calls.FindIndex(
                Math.Max(0, calls.Count - RepeatWindow), call => call.Time == time && call.State.AsSpan().SequenceEqual(state));
            calls.Add(new(time, state, slope, IsRepeat: earlier >= 0));
        }

        return new(calls, answer, isCutShort, solver.Epsilon);
    }

    public static CallLog? Record(Subject solver, Problem problem, StepControl control) =>
        Of(solver, problem, control, solver.Ask(problem, control));

    /// <summary>Whether the other solve made its calls at the same times.</summary>
    public bool KeepsTimeWith(CallLog other) =>
        Calls.Select(call => call.Time).SequenceEqual(other.Calls.Select(call => call.Time));

    /// <summary>This solve and another that keeps time with it, as one solve of all their variables.</summary>
    public CallLog Beside(CallLog other) => this with
    {
        Calls =
        [
            .. Calls.Zip(other.Calls, (own, added) =>
                new Call(
                    own.Time, [.. own.State, .. added.State], [.. own.Slope, .. added.Slope], own.IsRepeat && added.IsRepeat)),
        ],
        Answer = new(Answer.Times, [.. Answer.Rows.Zip(other.Answer.Rows, double[] (own, added) => [.. own, .. added])]),
    };
}

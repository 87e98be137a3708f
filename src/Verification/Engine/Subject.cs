using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>The solver under test, as checks see it. It keeps the solver's answers, so that no request is solved twice.</summary>
internal sealed class Subject
{
    // Each time-out costs the whole time limit, and each crash a restart. A few are enough to show that it will not recover.
    private const int MostTimeOuts = 3, MostBreaksInARow = 5;

    // Solvers report the same reason in anything from a word to a page.
    private const int LongestReason = 300;

    // Calibrated: implicit methods stop iterating, and difference Jacobians lose their accuracy, at about 1e-10, while single
    // precision that has crept into a double solver leaves 1e-8 or more. In single precision, thousands of steps add up to
    // hundreds of roundings.
    private const double FloorInDouble = 1e-9, FloorUnitsInSingle = 1000;

    // An iteration converges faster in proportion as the step is shorter. At a step this many times shorter, each round gains
    // about two more digits.
    private const double ShorterStep = 64;

    // A default run makes about a thousand requests. One with very many cases starts afresh each time that it has made this many.
    private const int MostAnswers = 4096;

    private readonly SolverHost host;
    private readonly Lazy<MethodReading> method;

    // Null for a built-in solver, which is quick, and is asked about several cases at once.
    private readonly Dictionary<Request, Outcome>? answers;

    private int timeOuts;
    private int breaksInARow;

    public Subject(SolverHost host)
    {
        this.host = host;
        answers = host.IsConcurrent ? null : [];
        method = new(() => MethodReader.Read(this));
    }

    public SolverClaims Claims => host.Claims;

    /// <summary>What its calls show of its method. That is the same for every case, so it is read once.</summary>
    public MethodReading Method => method.Value;

    /// <summary>The spacing of its numbers at 1.</summary>
    public double Epsilon => Claims.SinglePrecision ? Math.ScaleB(1, -23) : Math.ScaleB(1, -52);

    /// <summary>
    /// The relative error at which a sound solver may stop converging, however small its step.
    /// </summary>
    public double ErrorFloor => Claims.SinglePrecision ? FloorUnitsInSingle * Epsilon : FloorInDouble;

    /// <summary>Frees the answers that are kept, when no more will be asked.</summary>
    public void ForgetAnswers() => answers?.Clear();

    /// <summary>Like <see cref="Solve"/>, but the request reaches the solver even if it has been answered before.</summary>
    public Outcome.Solved SolveAfresh(Problem problem, StepControl control)
    {
        answers?.Remove(new(problem, control));
        return Solve(problem, control);
    }

    /// <summary>Solves a problem that any sound solver can.</summary>
    /// <exception cref="SolverFailure">It gave up, returned a number that is not finite, or broke.</exception>
    /// <exception cref="StepTooLong">It is implicit, and gave up at a fixed step but not at a shorter one.</exception>
    public Outcome.Solved Solve(Problem problem, StepControl control)
    {
        var outcome = Ask(problem, control);
        AllowForLongStep(problem, control, outcome);
        return Require(problem, control, outcome);
    }

    /// <summary>An implicit method cannot shorten a fixed step at which its iteration fails, so that is no defect.</summary>
    /// <exception cref="StepTooLong">It is implicit, and gave up at a fixed step but not at a shorter one.</exception>
    public void AllowForLongStep(Problem problem, StepControl control, Outcome outcome)
    {
        if (outcome is Outcome.GaveUp { Reason: var reason } && control.IsFixed && Stiffness.IsImplicit(this)
            && Ask(problem, control with { Step = control.Step / ShorterStep }) is Outcome.Solved { Trajectory.IsFinite: true })
        {
            throw new StepTooLong(
                $"At {control} it gave up: {Excerpt.Line(reason, LongestReason).TrimEnd('.')}. It is implicit and succeeds "
                + "at a shorter step, so its iteration may need more rounds at this one.");
        }
    }

    /// <summary>
    /// Solves a problem on which a sound solver may fail. The outcome is either solved, perhaps not finite, or given up.
    /// </summary>
    /// <exception cref="SolverFailure">It broke or hung.</exception>
    /// <exception cref="BeyondClaims">The solver cannot be expected to read the request, and is not sent it.</exception>
    public Outcome Ask(Problem problem, StepControl control)
    {
        if (Demands.Unclaimed(Claims, problem, host.ReadsText) is { } reason)
        {
            throw new BeyondClaims(reason);
        }

        var request = new Request(problem, control);
        if (answers?.GetValueOrDefault(request) is { } known)
        {
            return known;
        }

        if (timeOuts >= MostTimeOuts || breaksInARow >= MostBreaksInARow)
        {
            throw new SolverDismissed(timeOuts >= MostTimeOuts
                ? $"Not asked, after {MostTimeOuts} time-outs."
                : $"Not asked, after it broke {MostBreaksInARow} times in a row.");
        }

        switch (host.Solve(problem, control))
        {
            case Outcome.TimedOut late:
                timeOuts++;
                throw new SolverFailure($"At {control}: {late.Description}", Symptom.Broke, request);
            case Outcome.Broke broke:
                breaksInARow++;
                throw new SolverFailure($"At {control}: {broke.Description}", Symptom.Broke, request);
            case var outcome:
                breaksInARow = 0;
                if (answers?.Count >= MostAnswers)
                {
                    answers.Clear();
                }

                answers?.Add(request, outcome);
                return outcome;
        }
    }

    /// <summary>The outcome as a finite solution, or else the failure that it is on an easy problem.</summary>
    public static Outcome.Solved Require(Problem problem, StepControl control, Outcome outcome)
    {
        if (outcome is Outcome.Solved { Trajectory: var trajectory } solved)
        {
            var bad = trajectory.Rows.TakeWhile(row => row.All(double.IsFinite)).Count();
            return bad == trajectory.Rows.Count
                ? solved
                : throw new SolverFailure(
                    $"At {control} it returned a number that is not finite, "
                        + $"at t = {Figures.Brief(trajectory.Times[bad])} of an easy problem.",
                    Symptom.GaveUp,
                    new(problem, control))
                {
                    IsCertain = !control.IsFixed,
                };
        }

        var reason = Excerpt.Line(((Outcome.GaveUp)outcome).Reason, LongestReason);
        throw new SolverFailure($"At {control} it gave up on an easy problem: {reason}", Symptom.GaveUp, new(problem, control));
    }
}

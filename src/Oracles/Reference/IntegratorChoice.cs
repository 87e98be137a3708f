namespace PopVerify.Oracles;

/// <summary>Takes each step with the integrator that suits it.</summary>
/// <remarks>
/// Every piece begins with Taylor series, which follow a fast transient best. Radau takes over when their steps are held back by
/// stability, and hands back when its own are no longer. Each attempt that gains nothing doubles the wait for the next.
/// </remarks>
internal sealed class IntegratorChoice(RunState run, TaylorStepper taylor)
{
    /// <summary>
    /// Radau is first tried after this many stiff steps, if at least this many more such steps remain.
    /// </summary>
    private const int FirstWait = 6, StepsWorthSaving = 60;

    /// <summary>
    /// Rounding can hide stiffness. So while this many steps remain, any step counts as this fraction of a stiff one.
    /// </summary>
    private const double VeryManySteps = 1e5, WeakEvidence = 1.0 / 256;

    /// <summary>
    /// Radau hands back after this many steps in a row that were not longer than the last Taylor step by this factor.
    /// </summary>
    private const double MostPoorSteps = 12, LeastGain = 1.5;

    /// <summary>An attempt has paid if a step was longer by this factor.</summary>
    private const double ClearGain = 4;

    private RadauStepper? radau;
    private Segment? last;
    private bool isImplicit;
    private double wait = FirstWait, evidence, poorSteps, explicitLength;

    /// <summary>Goes back to Taylor series, for a new piece or to close in on a switch.</summary>
    public void Reset() => (isImplicit, evidence, last) = (false, 0, null);

    /// <summary>Null if neither can go on. The Taylor stepper then knows why.</summary>
    public Step? Step(SmoothPiece piece, DoubleDouble stop)
    {
        // Even a run that is to use only Radau begins each piece with a Taylor step, from which it takes its first guess.
        if (!isImplicit && last is not null && (run.Precision.Only is { } only ? only == Integrator.Radau : evidence >= wait))
        {
            (isImplicit, evidence, poorSteps, explicitLength, wait) = (true, 0, 0, last.Length, 2 * wait);
            (radau ??= new(run)).Begin(piece, explicitLength);
        }

        var step = isImplicit ? radau!.Step(stop, last!) : null;
        if (step is not null)
        {
            poorSteps = step.Segment.Length < LeastGain * explicitLength ? poorSteps + 1 : 0;
            wait = step.Segment.Length > ClearGain * explicitLength ? FirstWait : wait;
            isImplicit = poorSteps < MostPoorSteps;
            taylor.Follow(step.Segment.Length);
        }
        else
        {
            (isImplicit, step) = (false, taylor.Step(stop));
            var length = step?.Segment.Length ?? double.PositiveInfinity;
            var remaining = ClearGain * length < run.Past.ShortestLag ? (stop - run.Place).Hi / length : 0;
            var added = taylor.MetStiffness && remaining > StepsWorthSaving ? 1 : remaining > VeryManySteps ? WeakEvidence : -1;
            evidence = Math.Max(0, evidence + added);
        }

        last = step?.Segment;
        return step;
    }
}

using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>One pass over a problem's interval, piece by piece and step by step, until its end or a refusal.</summary>
internal sealed class ReferenceRun
{
    /// <summary>A run that keeps only some steps also keeps one in this many, to show how its errors grow in between.</summary>
    private const int SampledSteps = 64;

    /// <summary>
    /// It keeps all steps until they hold this many coefficients. Runs may leave a saddle at different times and meet again
    /// within a few steps, and that must be seen.
    /// </summary>
    private const int DenseCoefficients = 50_000;

    /// <summary>
    /// A step this near a wanted place, in proportion, is kept: in another run an event may come a little later.
    /// </summary>
    private const double Near = 1e-9;

    private readonly RunState run;
    private readonly Junction junction;
    private readonly TaylorStepper taylor;
    private readonly IntegratorChoice integrators;
    private readonly CrossingSearch search;
    private readonly double[]? wanted;
    private int nextWanted;
    private bool lastIsWanted = true;

    /// <param name="problem">What to solve.</param>
    /// <param name="precision">How hard to work.</param>
    /// <param name="wanted">In rising order, the only places at which the solution will be asked for. Null for all.</param>
    /// <exception cref="OracleRefusal">The problem makes no sense.</exception>
    public ReferenceRun(Problem problem, ReferencePrecision precision, double[]? wanted)
    {
        var prepared = PreparedModel.Of(problem.Model);
        run = new(problem, precision, prepared);
        this.wanted = prepared.Delays.Length == 0 ? wanted : null;
        taylor = new(run);
        (junction, integrators) = (new(run, prepared, run.Tape, taylor), new(run, taylor));
        search = new(run, junction.Instant);
        try
        {
            Integrate();
        }
        catch (RunStopped stop)
        {
            StopReason = stop.Reason;
        }

        if (Segments.Count == 0 || (StopReason is null && Segments[^1].Events < junction.Log.Executions))
        {
            Segments.Add(new(run.Place, run.Place, 1, 1, run.State) { Events = junction.Log.Executions });
        }
    }

    public DoubleDouble Start => run.Start;

    /// <summary>1 forward in time, -1 backward.</summary>
    public int Direction => run.Direction;

    /// <summary>The steps that were kept; at least one, if only of length zero.</summary>
    public List<Segment> Segments => run.Segments;

    public List<Discontinuity> Discontinuities => junction.Log.Discontinuities;

    /// <summary>Why the run ended early, if it did.</summary>
    public StopReason? StopReason { get; }

    public int Steps { get; private set; }

    public int ImplicitSteps { get; private set; }

    public double WorkShare => run.Work.Share;

    private void Integrate()
    {
        junction.Start();
        while (!run.IsAtEnd)
        {
            integrators.Reset();
            var (last, crossings) = FollowPiece(junction.Stop);
            if (!run.IsAtEnd || !run.Model.Events.IsEmpty)
            {
                junction.Pass(last, crossings);
            }
        }
    }

    private (Segment Last, List<Crossing> Crossings) FollowPiece(DoubleDouble stop)
    {
        for (var isFirst = true; ; isFirst = false)
        {
            var step = integrators.Step(junction.Piece, stop) ?? throw new RunStopped(taylor.Failure!);
            var segment = step.Segment with { Events = junction.Log.Executions };
            List<Crossing> crossings = [];
            if (step.Courses.Length > 0)
            {
                var endsPiece = step.IsTentative || DelayedPast.HasReached(segment.To, stop);
                (var end, crossings) = search.Cut(step, isFirst, endsPiece);
                segment = step.IsTentative && crossings.Count == 0
                    ? throw new RunStopped(taylor.Failure!)
                    : segment with { To = end };
            }

            var isCut = segment.To != step.Segment.To;
            Advance(segment, isCut ? StateAtEnd(segment) : step.End);
            if (isCut)
            {
                integrators.Reset();
            }

            if (!run.IsAtEnd && !run.Work.Allows(run.Place.Hi, (run.End - run.Place).Hi))
            {
                throw new RunStopped(StopReason.OfWork(Steps, segment.Length, run, junction.Log.Busiest(Steps)));
            }

            if (crossings.Count > 0 || run.HasReached(stop))
            {
                return (segment, crossings);
            }
        }
    }

    private DoubleDouble[] StateAtEnd(Segment segment)
    {
        var state = new DoubleDouble[run.State.Length];
        for (var i = 0; i < state.Length; i++)
        {
            var value = segment.Value(i, segment.To);
            state[i] = junction.Piece.IsSteady[i] ? value : run.Precision.Perturbation.Apply(value);
        }

        return state;
    }

    private void Advance(Segment segment, DoubleDouble[] state)
    {
        run.Underflow.Observe(junction.Piece, segment.To, state);
        state.CopyTo(run.State, 0);
        run.Place = segment.To;
        run.Precision.Progress?.Invoke(run.Place.Hi / run.End.Hi / 2);
        if (segment.Length == 0)
        {
            return;
        }

        if (!lastIsWanted)
        {
            run.Work.Store(-Segments[^1].Coefficients.Length);
            Segments.RemoveAt(Segments.Count - 1);
        }

        Segments.Add(segment);
        run.Work.Store(segment.Coefficients.Length);
        var isSampled = Steps % SampledSteps == 0 || Steps < DenseCoefficients / segment.Coefficients.Length;
        lastIsWanted = wanted is null || IsWanted(wanted, segment) || (run.Precision.Perturbation.Size == 0 && isSampled);
        (Steps, ImplicitSteps) = (Steps + 1, ImplicitSteps + (segment.ImplicitErrors is null ? 0 : 1));
    }

    private bool IsWanted(double[] places, Segment segment)
    {
        var slack = Near * segment.To.Hi + 4 * (Math.BitIncrement(Math.Abs(Start.Hi)) - Math.Abs(Start.Hi));
        while (nextWanted < places.Length && places[nextWanted] < segment.From.Hi - slack)
        {
            nextWanted++;
        }

        return nextWanted < places.Length && places[nextWanted] <= segment.To.Hi + slack;
    }
}

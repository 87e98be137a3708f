using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Where a run stands. Places are distances from the start, positive in either direction of time.</summary>
internal sealed class RunState
{
    /// <summary>The runs that estimate the error take other steps, and may need somewhat more work.</summary>
    private const double PerturbedRunSlack = 1.5;

    /// <exception cref="OracleRefusal">The problem makes no sense.</exception>
    public RunState(Problem problem, ReferencePrecision precision, PreparedModel prepared)
    {
        (Problem, Precision, Inputs) = (problem, precision, PreparedModel.Inputs(problem, precision.Perturbation));
        Direction = problem.End < problem.Start ? -1 : 1;
        End = (DoubleDouble.FromDecimal(problem.End) - Start).Scaled(Direction);
        State = Inputs[^problem.Size..];
        if (!End.IsFinite || !Array.TrueForAll(State, value => value.IsFinite))
        {
            throw new OracleRefusal("The problem has a time or an initial value that is not a finite number.");
        }

        (Tape, var lags) = prepared.For(precision.Perturbation.Size == 0 ? Inputs : PreparedModel.Inputs(problem));
        Past = new(prepared.Delays, lags, Direction, Segments);
        (Work, Underflow) = (new(precision.Patience, Tape, precision.Perturbation.Size == 0 ? 1 : PerturbedRunSlack), new(this));
    }

    public Problem Problem { get; }

    public Model Model => Problem.Model;

    public ReferencePrecision Precision { get; }

    /// <summary>The start time, the parameters and the initial values.</summary>
    public DoubleDouble[] Inputs { get; }

    public Tape Tape { get; }

    public DoubleDouble Start => Inputs[0];

    /// <summary>1 forward in time, -1 backward.</summary>
    public int Direction { get; }

    public DoubleDouble End { get; }

    public DoubleDouble Place { get; set; }

    /// <summary>The variables at that place.</summary>
    public DoubleDouble[] State { get; }

    /// <summary>The steps that led there.</summary>
    public List<Segment> Segments { get; } = [];

    public DelayedPast Past { get; }

    public WorkLimit Work { get; }

    public UnderflowWatch Underflow { get; }

    public bool IsAtEnd => HasReached(End);

    /// <summary>Places that are no further apart than this are one instant.</summary>
    public double SameTime => Precision.Resolution * (Place.Hi + Math.Abs(Start.Hi));

    public double Time => (Start + Place.Scaled(Direction)).Hi;

    /// <summary>The time as a message gives it.</summary>
    public string When => Figures.Brief(Place.Hi < StepSize.Stalled * End.Hi ? Start.Hi : Time, 10);

    public bool HasReached(DoubleDouble goal) => DelayedPast.HasReached(Place, goal);

    /// <summary>Where a step of at most this length ends. Equal steps up to the limit leave no sliver before it.</summary>
    public DoubleDouble Target(DoubleDouble limit, double length)
    {
        var parts = Math.Ceiling((limit - Place).Hi / length);
        return parts <= 1 ? limit : Place + (double.IsFinite(parts) ? Math.Min(length, (limit - Place).Hi / parts) : length);
    }
}

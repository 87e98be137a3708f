using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Every row of a file held against the truth. "First" means nearest in time to the start.</summary>
internal sealed class FileComparison
{
    // Enough rows for a plot and for a diagnosis.
    private const int SampleRows = 1000;

    private readonly List<RowError> sample = [];

    public FileComparison(Recording recording, TimeWindows windows, PointTolerance tolerance, SolutionCurve curve)
    {
        (Recording, Windows, Tolerance, Curve) = (recording, windows, tolerance, curve);
        Truth = new(curve, recording.Outputs);
        Scales = ColumnScale.Of(recording, Truth, tolerance);
        Events = new(curve, tolerance);
        (Comparer, Tally) = (new(recording, windows, Scales, Truth, Events), new(recording, Scales));
        var stride = 1 + (recording.Count - 1) / SampleRows;
        for (var row = 0; row < recording.Count; row++)
        {
            if (!Comparer.IsComplete(row))
            {
                IncompleteRows++;
                FirstIncomplete ??= row;
            }
            else if (Comparer.Compare(row) is { } error)
            {
                Count(error, isSampled: row % stride == 0 || row == recording.Count - 1);
            }
            else if (FirstUnknown is not { } first || Elapsed(recording.Times[row]) < Elapsed(recording.Times[first]))
            {
                FirstUnknown = row;
            }
        }

        RowError?[] notable = [FirstWrong, Worst, Tally.Worst is { } worst ? Comparer.Compare(worst.Row) : null];
        Sample = [.. sample.Concat(notable.OfType<RowError>()).DistinctBy(error => error.Row).OrderBy(error => error.Row)];
    }

    public Recording Recording { get; }

    public TimeWindows Windows { get; }

    public PointTolerance Tolerance { get; }

    public SolutionCurve Curve { get; }

    public ColumnTruth Truth { get; }

    public ImmutableArray<ColumnScale> Scales { get; }

    public EventTiming Events { get; }

    public RowComparer Comparer { get; }

    public ErrorTally Tally { get; }

    public Problem Problem => Curve.Problem;

    /// <summary>Evenly chosen rows, with the first wrong one and the worst ones, in the file's order.</summary>
    public ImmutableArray<RowError> Sample { get; }

    public int ComparedRows { get; private set; }

    public int WrongRows { get; private set; }

    /// <summary>
    /// The most by which a row was moved in time, to allow for an event's being found only within the tolerance.
    /// </summary>
    public double LargestShift { get; private set; }

    /// <summary>Rows with a value that is missing or not finite.</summary>
    public int IncompleteRows { get; }

    public int? FirstIncomplete { get; }

    /// <summary>The first row at whose time the truth is not known.</summary>
    public int? FirstUnknown { get; }

    public RowError? FirstWrong { get; private set; }

    /// <summary>The row that is furthest outside its allowance, or nearest to that.</summary>
    public RowError? Worst { get; private set; }

    public double Earliest { get; private set; } = double.PositiveInfinity;

    public double Latest { get; private set; } = double.NegativeInfinity;

    public double Elapsed(double t) => Math.Abs(t - Problem.Start);

    public string NameOf(int column) => Truth.Columns[column].Name;

    /// <summary>"t = 0.5 (line 3)".</summary>
    public string Place(int row) => double.IsFinite(Recording.Times[row])
        ? $"t = {Figures.Brief(Recording.Times[row], 6)} (line {Recording.Lines[row]})"
        : $"line {Recording.Lines[row]}";

    /// <summary>A comparer of the same rows, by the same allowances, with another solution or at shifted times.</summary>
    public RowComparer Against(ColumnTruth truth, double shift = 0) =>
        new(Recording, Windows, Scales, truth, truth == Truth ? Events : new(truth.Curve, Tolerance)) { Shift = shift };

    /// <summary>The true values against which a compared row is measured.</summary>
    public double[] Expected(int row)
    {
        Comparer.Compare(row);
        return [.. Comparer.Expected];
    }

    /// <summary>Whether a column holds this variable itself.</summary>
    public bool Has(int variable) => Truth.Columns.Any(column => column.Formula is Variable held && held.Index == variable);

    /// <summary>A row as a state of the model. Variables that the file lacks are NaN.</summary>
    public double[] State(int row, double[]? into = null)
    {
        var state = into ?? new double[Problem.Size];
        Array.Fill(state, double.NaN);
        for (var column = 0; column < Recording.Columns.Length; column++)
        {
            if (Truth.Columns[column].Formula is Variable variable)
            {
                state[variable.Index] = Recording.Columns[column][row];
            }
        }

        return state;
    }

    private void Count(RowError error, bool isSampled)
    {
        var t = Recording.Times[error.Row];
        (Earliest, Latest) = (Math.Min(Earliest, t), Math.Max(Latest, t));
        ComparedRows++;
        LargestShift = Math.Max(LargestShift, error.IsShifted ? Math.Abs(error.Time - t) : 0);
        Tally.Add(error.Row, Comparer.Expected);
        Worst = Worst?.Ratio >= error.Ratio ? Worst : error;
        if (error.IsWrong)
        {
            WrongRows++;
            FirstWrong = FirstWrong is { } first && Elapsed(first.Time) <= Elapsed(error.Time) ? first : error;
        }

        if (isSampled)
        {
            sample.Add(error);
        }
    }
}

using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>Decides whether a file holds a model's trajectory.</summary>
internal sealed class TrajectoryJudge
{
    // Reading the file, solving the model, comparing the rows, and explaining what is wrong.
    private const int Stages = 4;

    private readonly FileComparison comparison;
    private readonly Recording recording;
    private readonly ImmutableArray<InvariantDrift> drifts;

    private TrajectoryJudge(FileComparison comparison) =>
        (this.comparison, recording, drifts) = (comparison, comparison.Recording, InvariantDrift.Of(comparison));

    /// <param name="recording">The file's numbers.</param>
    /// <param name="model">With the parameters and the start as its default values.</param>
    /// <param name="tolerance">How near the truth each value must be.</param>
    /// <param name="start">The time of the initial values, if the user gave it. Otherwise it is 0.</param>
    /// <param name="reading">Whether the times are exact.</param>
    /// <param name="progress">Is told how many stages are done, and of how many.</param>
    /// <exception cref="InputException">It is unclear when the run began, or the model has no solution.</exception>
    public static TrajectoryVerdict Judge(
        Recording recording,
        Model model,
        PointTolerance tolerance,
        double? start = null,
        TimeReading reading = TimeReading.Auto,
        Action<int, int>? progress = null)
    {
        progress?.Invoke(1, Stages);
        var problem = model.At([start ?? 0]);
        var windows = new TimeWindows(recording.Times, problem.Start, reading);
        var (earliest, latest) =
            (windows.Known.DefaultIfEmpty(problem.Start).Min(), windows.Known.DefaultIfEmpty(problem.Start).Max());
        if (start is null)
        {
            RefuseUnclearStart(recording, problem, windows, tolerance);
        }

        earliest -= earliest < problem.Start ? windows.Rounding(earliest) : 0;

        // The truth goes a little further than the file, for an event that a last row shows slightly early.
        latest += windows.Rounding(latest) + (model.Events.IsEmpty ? 0 : tolerance.Rtol * Math.Abs(latest - problem.Start));
        var curve = new SolutionCurve(problem, earliest, latest);
        if (!curve.Discontinuities.IsEmpty)
        {
            windows = new(recording.Times, problem.Start, reading, curve.Discontinuities.Select(jump => jump.Time));
        }

        progress?.Invoke(2, Stages);
        var (decided, species) = SpeciesReading.Decide(recording, curve);
        var judge = new TrajectoryJudge(new(decided, windows, tolerance, curve));
        progress?.Invoke(3, Stages);
        var verdict = judge.Decide();
        return species is null ? verdict : verdict with { Observations = verdict.Observations.Add(("Species", species)) };
    }

    // A first row with the initial values at t = 1 may be a right run that began then, or a wrong one whose times are all late.
    private static void RefuseUnclearStart(Recording recording, Problem problem, TimeWindows windows, PointTolerance tolerance)
    {
        var first = recording.Times[0];
        bool Fits(Problem from)
        {
            var curve = new SolutionCurve(from, first, first + windows.Rounding(first));
            var truth = new ColumnTruth(curve, SpeciesReading.Decide(recording, curve).Recording.Outputs);
            return new RowComparer(recording, windows, ColumnScale.Of(recording, truth, tolerance), truth, new(curve, tolerance))
                .Compare(0) is { IsWrong: false };
        }

        if (first != 0 && recording.IsComplete(0) && !windows.Known.Contains(0) && Fits(problem.WithTimes([first]))
            && !Fits(problem))
        {
            throw new InputException(
                "The first row holds the model's initial values, "
                + $"but its time is {Figures.Exact(first)} and the model starts at t = 0. "
                + $"If the run began then, give --start {Figures.Exact(first)}. If it began at 0, give --start 0: "
                + "its times are then wrong.");
        }
    }

    private TrajectoryVerdict Decide()
    {
        List<(Verdict Verdict, string Text)> findings = [.. Gaps(), .. Errors(), .. Unknown()];
        if (findings.Count == 0)
        {
            findings.AddRange(Agreement());
        }

        return new(
            findings.Max(finding => finding.Verdict),
            [.. findings.OrderByDescending(finding => finding.Verdict).Select(finding => finding.Text)],
            [.. TrajectoryObservations.Of(comparison, drifts)],
            TrajectoryCharts.Of(comparison, drifts));
    }

    private IEnumerable<(Verdict, string)> Gaps()
    {
        if (comparison.FirstIncomplete is not { } row)
        {
            yield break;
        }

        var truth = double.IsFinite(recording.Times[row]) ? comparison.Truth.At(recording.Times[row]) : null;
        var column = Enumerable.Range(0, recording.Columns.Length).Where(c => !double.IsFinite(recording.Columns[c][row]))
            .OrderBy(c => truth is not null && !double.IsFinite(truth[c])).FirstOrDefault(-1);
        var othersAgree = comparison is { WrongRows: 0, ComparedRows: > 0, FirstUnknown: null };
        yield return (Verdict.Fail,
            $"Values are missing or not finite in {comparison.IncompleteRows} of {Figures.Count(recording.Count, "row")}. "
            + $"The first is {(column < 0 ? "the time" : comparison.NameOf(column))} at {comparison.Place(row)}."
            + (othersAgree ? " The other rows agree with the truth." : ""));
        if (row + comparison.IncompleteRows == recording.Count && row > 0)
        {
            yield return (Verdict.Fail, comparison.IncompleteRows == 1 && recording.EndsInMidLine
                ? "The last line is unfinished: the file was probably cut off."
                : "No later row is complete: the solver probably gave up or overflowed there.");
        }
    }

    private IEnumerable<(Verdict, string)> Errors()
    {
        if (comparison.FirstWrong is not { } first)
        {
            return [];
        }

        var amplification = new ErrorAmplification(comparison);
        var blamed = Enumerable.Range(0, recording.Count).Where(comparison.Comparer.IsComplete)
            .Select(comparison.Comparer.Compare).OfType<RowError>()
            .Where(error => error.IsWrong && !amplification.Excuses(error));
        if (amplification.Excuses(first) && !blamed.Any())
        {
            return [(Verdict.Inconclusive, Excuse(first, amplification))];
        }

        var limit = amplification.Horizon is { } horizon && comparison.Elapsed(first.Time) < comparison.Elapsed(horizon)
            ? $"Beyond t = {Figures.Brief(horizon)} the problem is so sensitive that no double-precision run could agree, "
                + "but the file goes wrong long before, by more than a careful run would."
            : null;
        string?[] statements =
        [
            $"{ErrorWording.Size(comparison)} {ErrorWording.PassingTolerance(comparison)}",
            ErrorWording.Departure(comparison, first),
            .. CauseSearch.Run(comparison, first, amplification, drifts),
            limit,
        ];
        return statements.OfType<string>().Select(text => (Verdict.Fail, text));
    }

    private string Excuse(RowError first, ErrorAmplification amplification) => amplification.Horizon is { } horizon
        ? "The problem is so sensitive that no double-precision run could agree with the truth "
            + $"beyond t = {Figures.Brief(horizon)}. The file agrees until {comparison.Place(first.Row)}, when small errors "
            + $"have been magnified {Figures.Brief(amplification.At(first), 1)} times, so a careful run could be "
            + "as far off. For a verdict, check the rows before that time."
        : $"From {comparison.Place(first.Row)} the file is outside {comparison.Tolerance}, but only by round-off: "
            + "no double-precision run could be sure to agree so closely. Give a wider --rtol or --atol.";

    private IEnumerable<(Verdict, string)> Unknown()
    {
        if (comparison.FirstUnknown is { } row)
        {
            var (place, reason) = (comparison.Place(row), comparison.Curve.RefusalAt(recording.Times[row]));
            var agreed = comparison is { WrongRows: 0, ComparedRows: > 1 } ? " The rows before it agree." : "";
            yield return comparison.Curve.HasEndedBy(recording.Times[row])
                ? (Verdict.Fail, $"The file has values at {place}, where there is no solution. {reason}")
                : (Verdict.Inconclusive, $"The file cannot be judged from {place} on.{agreed} {reason}");
        }
    }

    private IEnumerable<(Verdict, string)> Agreement()
    {
        var columns = Enumerable.Range(0, recording.Columns.Length).ToList();
        var unjudged = columns.FindAll(IsTooCoarse);
        if (comparison.Earliest == comparison.Problem.Start && comparison.Latest == comparison.Earliest)
        {
            yield return (Verdict.Inconclusive, "The file holds the start and nothing after it, so there is nothing to judge.");
        }
        else if (unjudged.Count == columns.Count)
        {
            yield return (Verdict.Inconclusive, "The values have too few digits to be told from zero. Print more digits.");
        }
        else
        {
            var range = $"from t = {Figures.Brief(comparison.Earliest, 6)} to {Figures.Brief(comparison.Latest, 6)}";
            var rounding = comparison.Tally.NeedsRounding ? ", once their rounding to the printed digits is allowed for" : "";
            var within = $"with the truth within {comparison.Tolerance}{rounding}";
            yield return (Verdict.Pass, recording.Count == 1
                ? $"The only row, at {comparison.Place(0)}, agrees {within}."
                : $"All {recording.Count} rows, {range}, agree {within}.");
            if (unjudged.Count > 0)
            {
                yield return (Verdict.Pass, $"That says nothing of {ErrorWording.Names(unjudged.Select(comparison.NameOf))}, "
                    + "for which the file prints too few digits to tell the truth from zero.");
            }
        }
    }

    // A column shows nothing if even its largest true value is within one unit of the last printed digit, so zeros would pass.
    private bool IsTooCoarse(int column)
    {
        var (scale, unit) = (comparison.Scales[column], comparison.Scales[column].Precision.Unit(comparison.Scales[column].Peak));
        return scale.Peak > 0 && unit >= scale.Peak && unit > scale.Tolerance.Around(scale.Peak)
            && comparison.Sample.Any(error => comparison.Truth.At(error.Time)[column] != recording.Columns[column][error.Row]);
    }
}

namespace PopVerify.Verification;

/// <summary>Holds one solver's results against the baseline's, pair by pair.</summary>
internal sealed class ResultComparer
{
    /// <summary>The check whose measured figure is an order.</summary>
    public static string OrderId { get; } = CheckCatalogue.Get<OrderCheck>().Id;

    // Rounding alone can change an adaptive solver's error on one problem severalfold. So unless the solver's
    // errors have moved as a whole, one problem counts only beyond this power of the limit: 5 times by default.
    private const int LoneErrorPower = 4;

    private readonly RegressionLimits limits;
    private readonly double overallErrorRatio;

    public ResultComparer(IEnumerable<(CheckResult Old, CheckResult New)> pairs, RegressionLimits limits)
    {
        this.limits = limits;
        overallErrorRatio = MetricShift.GeometricMean(pairs.Where(pair => pair.Old.Fingerprint == pair.New.Fingerprint)
            .SelectMany(pair => MetricShift.Between(pair.Old, pair.New, limits))
            .Where(shift => shift.Kind == MetricKind.ErrorAtTolerance).Select(shift => shift.Ratio).DefaultIfEmpty(1));
    }

    /// <summary>Whether the run's verdicts come from a later <see cref="VerdictPolicy.Edition"/> than the baseline's.</summary>
    public bool IsStricter { get; init; }

    /// <summary>
    /// Whether the solver is adaptive. A harmless change to its controller can move its measured order by more than a half, so
    /// two passes are not compared by that figure. A lost order shows in its errors and its work.
    /// </summary>
    public bool IsAdaptive { get; init; }

    /// <summary>Whether the two have the same cases, or the older one has no figure that depends on its cases.</summary>
    public static bool IsComparable(CheckResult old, CheckResult current) =>
        old.Fingerprint == current.Fingerprint || (old.Metrics.IsEmpty && old.Check != OrderId);

    /// <returns>Null when nothing changed.</returns>
    public Change? Compare(CheckResult old, CheckResult current)
    {
        var key = ResultKey.Of(current);
        var figures = CompareFigures(key, old, current);
        var moved = $"It was {Past(old.Verdict)} and is now {Past(current.Verdict)}.";
        return (old.Verdict, current.Verdict) switch
        {
            (Verdict.Fail, Verdict.Fail)
                when current.Symptom.IsNoAnswer && old.Symptom != current.Symptom =>
                new(key, ChangeKind.NewFailure, "It failed before in another way; now it gives no usable answer."),
            (Verdict.Fail, Verdict.Fail) when figures is { IsRegression: true } => figures,
            (Verdict.Fail, Verdict.Fail) =>
                new(key, ChangeKind.KnownFailure, $"It fails in the baseline too. {figures?.Description}".TrimEnd()),
            (_, Verdict.Fail) when figures is { IsRegression: true } =>
                new(key, ChangeKind.NewFailure, $"{moved} {figures.Description}", figures.Chart),
            (_, Verdict.Fail) => new(key, ChangeKind.NewFailure, moved),
            (Verdict.Pass, Verdict.Pass) or (Verdict.Inconclusive, Verdict.Inconclusive) => figures,
            (Verdict.Pass, Verdict.Inconclusive) when IsStricter && figures is { IsRegression: true } => figures,
            (Verdict.Pass, Verdict.Inconclusive) when IsStricter => new(
                key,
                ChangeKind.NotCompared,
                $"{moved} The baseline is from an earlier PopVerify, which passed more readily: save it again."),
            (Verdict.Pass, _) => new(key, ChangeKind.Worse, $"{moved} {current.Message}", figures?.Chart),
            (Verdict.Inconclusive, Verdict.Pass) when figures is { IsRegression: true } => figures,
            (_, Verdict.Pass) => new(key, ChangeKind.Better, moved, figures?.Chart),
            (Verdict.Skipped, Verdict.Skipped) => null,
            _ => new(key, ChangeKind.NotCompared, moved),
        };
    }

    private static string Past(Verdict verdict) => verdict switch
    {
        Verdict.Pass => "a pass",
        Verdict.Fail => "a failure",
        Verdict.Inconclusive => "inconclusive",
        _ => "skipped",
    };

    private Change? CompareFigures(ResultKey key, CheckResult old, CheckResult current)
    {
        if (!IsComparable(old, current))
        {
            return new(key, ChangeKind.NotCompared, "The baseline has different cases, so only the verdicts are compared.");
        }

        var shifts = MetricShift.Between(old, current, limits).ToList();
        var changes = shifts.Where(IsClear)
            .Select(shift => new Change(
                key, shift.Ratio > 1 ? ChangeKind.Worse : ChangeKind.Better, shift.Describe(), shift.Chart(key)))
            .ToList();

        // The figure of an inconclusive result is not an order that was established.
        if (key.Check == OrderId && old.Verdict != Verdict.Inconclusive && current.Verdict != Verdict.Inconclusive
            && !(IsAdaptive && old.Verdict == Verdict.Pass && current.Verdict == Verdict.Pass)
            && old.Measured is { } before && current.Measured is { } after && Math.Abs(after - before) > limits.OrderDrop)
        {
            var description = $"The order was {Figures.Fixed(before)} and is now {Figures.Fixed(after)}.";
            var kind = after < before ? ChangeKind.Worse : ChangeKind.Better;
            changes.Insert(0, new(key, kind, description, shifts.FirstOrDefault()?.Chart(key)));
        }

        if (old.Metrics.Any(metric => shifts.TrueForAll(shift => shift.Kind != metric.Kind)))
        {
            changes.Add(new(
                key, ChangeKind.NotCompared, "Errors or evaluation counts that the baseline has were not measured this time."));
        }

        return changes.MinBy(change => change.Kind) is { } gravest
            ? gravest with
            {
                Description = string.Join(' ', changes.OrderBy(change => change.Kind).Select(change => change.Description)),
            }
            : null;
    }

    private bool IsClear(MetricShift shift)
    {
        var (size, limit) = (Math.Log(shift.Ratio), Math.Log(shift.Limit));
        var alone = shift.Kind == MetricKind.ErrorAtTolerance && Math.CopySign(1, size) * Math.Log(overallErrorRatio) <= limit;
        return Math.Abs(size) > (alone ? LoneErrorPower * limit : limit);
    }
}

namespace PopVerify.Verification;

/// <summary>How the metrics of one kind moved between two runs of one problem, at the settings that both have.</summary>
internal sealed class MetricShift
{
    private readonly ImmutableArray<(Metric Old, Metric New)> pairs;

    private MetricShift(MetricKind kind, ImmutableArray<(Metric Old, Metric New)> pairs, RegressionLimits limits)
    {
        (Kind, this.pairs) = (kind, pairs);
        Limit = IsError ? limits.ErrorRatio : limits.WorkRatio;

        // At a given step a solver's figures are reproducible, so each counts. At a given tolerance one rounding can
        // change every later step, so only their mean does.
        var ratios = pairs.Select(RatioOf).ToList();
        Ratio = !IsAtStep ? GeometricMean(ratios) : ratios.Max() > Limit ? ratios.Max() : ratios.Min();
    }

    public MetricKind Kind { get; }

    /// <summary>New over old.</summary>
    public double Ratio { get; }

    public double Limit { get; }

    private bool IsError => Kind is MetricKind.ErrorAtStep or MetricKind.ErrorAtTolerance;

    private bool IsAtStep => Kind is MetricKind.ErrorAtStep or MetricKind.EvaluationsAtStep;

    private string Setting => IsAtStep ? "step" : "tolerance";

    public static IEnumerable<MetricShift> Between(CheckResult old, CheckResult current, RegressionLimits limits) => old.Metrics
        .Join(current.Metrics, metric => (metric.Kind, metric.At), metric => (metric.Kind, metric.At), (a, b) => (Old: a, New: b))
        .GroupBy(pair => pair.Old.Kind).OrderBy(group => group.Key)
        .Select(group => new MetricShift(group.Key, [.. group.OrderBy(pair => pair.Old.At)], limits));

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    public string Describe()
    {
        var (old, current) = Ratio > 1 ? pairs.MaxBy(RatioOf) : pairs.MinBy(RatioOf);
        var subject = IsError ? "error" : "number of evaluations";
        var digits = IsError ? 3 : 6;
        var before = IsError && old.Value <= old.Noise ? "round-off" : Figures.Brief(old.Value, digits);
        return $"At the same {Setting}, the {subject} is {Figures.Brief(Ratio)} "
            + $"times the baseline's{(IsAtStep ? "" : " on average")}: "
            + $"{before} became {Figures.Brief(current.Value, digits)} at {Setting} {Figures.Brief(old.At)}.";
    }

    public Chart Chart(ResultKey key)
    {
        var settings = pairs.Select(pair => pair.Old.At).ToList();
        return new(
            $"{key.Solver} on {key.Model}: before and after", new(Setting, true), new(IsError ? "error" : "evaluations", true),
        [
            Series.Of("baseline", SeriesStyle.Measurements, settings, pairs.Select(pair => pair.Old.Value)),
            Series.Of("this run", SeriesStyle.Measurements, settings, pairs.Select(pair => pair.New.Value)),
            Series.Of(
                "allowed", SeriesStyle.Guide, settings, pairs.Select(pair => Limit * Math.Max(pair.Old.Value, Floor(pair)))),
        ]);
    }

    private double RatioOf((Metric Old, Metric New) pair)
    {
        // An error that is not a number is worse than any that is.
        double Size(Metric metric) => double.IsFinite(metric.Value) ? Math.Max(metric.Value, Floor(pair)) : double.MaxValue;
        return Size(pair.New) / Size(pair.Old);
    }

    // Round-off can move two errors apart by twice the noise. Above this floor, that stays within the limit.
    private double Floor((Metric Old, Metric New) pair) =>
        Math.Max(double.Epsilon, Math.Max(pair.Old.Noise, pair.New.Noise) * Math.Max(1, 2 / (Limit - 1)));
}

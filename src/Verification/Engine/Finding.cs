namespace PopVerify.Verification;

/// <summary>What a check found on one problem. The properties mean what they do in <see cref="CheckResult"/>.</summary>
internal sealed record Finding(Verdict Verdict, string Message)
{
    public double? Measured { get; init; }

    public double? Allowed { get; init; }

    public Symptom Symptom { get; init; }

    /// <summary>
    /// Whether a failure is proof by itself, as a broken identity is, so that no neighbouring problem need confirm it.
    /// </summary>
    public bool IsCertain { get; init; }

    /// <summary>
    /// Whether a failure is of a size that sound solvers reach on an unlucky case now and then. Only its neighbours can confirm
    /// it: a search through further cases would find a second one sooner or later.
    /// </summary>
    public bool IsMarginal { get; init; }

    /// <summary>The request whose answer was judged. A failure shows and saves it.</summary>
    public Request? Request { get; init; }

    public ImmutableArray<Metric> Metrics { get; init; } = [];

    public EvidenceTable? Table { get; init; }

    /// <summary>Called only if the plots will be shown. It must not ask the solver anything.</summary>
    public Func<ImmutableArray<Chart>> Charts { get; init; } = () => [];

    public bool Failed => Verdict == Verdict.Fail;

    /// <summary>A pass if <paramref name="measured"/> is at most <paramref name="allowed"/>. NaN fails.</summary>
    public static Finding Within(double measured, double allowed, string message) =>
        new(measured <= allowed ? Verdict.Pass : Verdict.Fail, message) { Measured = measured, Allowed = allowed };

    /// <summary>The first failure, after which no more are computed; or else the finding nearest to being one.</summary>
    public static Finding Worst(IEnumerable<Finding> findings)
    {
        Finding? worst = null;
        foreach (var finding in findings)
        {
            if (finding.Failed)
            {
                return finding;
            }

            worst = worst is null || Closeness(finding).CompareTo(Closeness(worst)) > 0 ? finding : worst;
        }

        return worst ?? new(Verdict.Skipped, "Its claims cover none of this model's cases.");
    }

    /// <summary>
    /// The finding on one run that holds several trials, if it passes. Otherwise each trial is run alone, and those decide.
    /// </summary>
    public static Finding TogetherOrApart(Finding together, IEnumerable<Finding> apart) =>
        together.Verdict == Verdict.Pass ? together : Worst(apart);

    public Finding WithoutCharts() => this with { Charts = () => [] };

    /// <summary>The same finding, with the circumstances in front: "From t = 3: ...".</summary>
    public Finding Under(string circumstances) =>
        this with { Message = $"{circumstances}: {char.ToLowerInvariant(Message[0])}{Message[1..]}" };

    private static (Verdict, double) Closeness(Finding finding) =>
        (finding.Verdict, finding.Allowed > 0 ? finding.Measured / finding.Allowed ?? 0 : 0);
}

namespace PopVerify.Verification;

/// <summary>A run held against a baseline. Solvers are matched by name.</summary>
internal sealed class Comparison
{
    private readonly RunResults baseline;
    private readonly RunResults run;
    private readonly Dictionary<ResultKey, CheckResult> before;
    private readonly Dictionary<ResultKey, CheckResult> after;
    private readonly Dictionary<ResultKey, Change> changes;

    /// <exception cref="InputException">The two have different cases.</exception>
    public Comparison(RunResults baseline, RunResults run, Selection selection, RegressionLimits limits)
    {
        RequireSameCases(baseline, run.Seed, run.Cases);
        (this.baseline, this.run, Limits) = (baseline, run, limits);
        (before, after) = (baseline.Results.ToDictionary(ResultKey.Of), run.Results.ToDictionary(ResultKey.Of));

        var pairs = run.Results.Where(result => before.ContainsKey(ResultKey.Of(result)))
            .Select(result => (Old: before[ResultKey.Of(result)], New: result)).ToList();
        var changed = pairs.GroupBy(pair => pair.New.Solver).SelectMany(solver =>
        {
            var comparer = new ResultComparer(solver, limits)
            {
                IsStricter = run.Edition > baseline.Edition,
                IsAdaptive = run.Solvers.Any(info => info.Name == solver.Key && info.Claims.IsAdaptive),
            };
            return solver.Select(pair => comparer.Compare(pair.Old, pair.New));
        });
        var expected = baseline.Solvers.Where(solver => selection.Expects(solver, run)).Select(solver => solver.Name).ToHashSet();
        var absent = before.Keys.Where(key => !after.ContainsKey(key) && before[key].Verdict != Verdict.Skipped)
            .ToLookup(key => expected.Contains(key.Solver) && selection.Covers(key)
                && (run.Shard is null || Refusal(key) is not null));
        var all = changed.Concat(after.Keys.Except(before.Keys).Select(Added)).Concat(absent[true].Select(Missing))
            .Concat(run.Solvers.Select(LoweredClaim).Where(change => change is not null && selection.Covers(change.Key)));

        Changes = [.. all.OfType<Change>().DistinctBy(change => change.Key).OrderBy(change => change.Kind)
            .ThenBy(change => change.Key)];
        changes = Changes.ToDictionary(change => change.Key);
        Compared = pairs.Count(pair => pair.Old.Verdict != Verdict.Skipped && ResultComparer.IsComparable(pair.Old, pair.New));
        LeftOut = [.. absent[false]];
    }

    public RegressionLimits Limits { get; }

    /// <summary>Gravest first. A result that is as it was has none, unless it is a failure.</summary>
    public ImmutableArray<Change> Changes { get; }

    /// <summary>How many results both runs have, apart from those whose figures belong to different cases.</summary>
    public int Compared { get; }

    /// <summary>The baseline's results that lie outside the run's selection or shard.</summary>
    public ImmutableArray<ResultKey> LeftOut { get; }

    public Change? this[ResultKey key] => changes.GetValueOrDefault(key);

    /// <summary>Whether a failure is in the baseline too, though its figures may have got worse.</summary>
    public bool IsKnownFailure(CheckResult result) =>
        result.Verdict == Verdict.Fail && this[ResultKey.Of(result)] is { Kind: not ChangeKind.NewFailure };

    /// <exception cref="InputException">
    /// A run with this seed and number of cases cannot be compared with the baseline.
    /// </exception>
    public static void RequireSameCases(RunResults baseline, ulong seed, int cases)
    {
        if (baseline.Seed != seed || baseline.Cases != cases)
        {
            throw new InputException(
                $"The runs have different cases and cannot be compared: the baseline has seed {baseline.Seed} and "
                + $"{Figures.Count(baseline.Cases, "case")} a model, the new run seed {seed} and {cases}. "
                + $"Run with --seed {baseline.Seed} --cases {baseline.Cases}, or save a new baseline.");
        }
    }

    private Change? Added(ResultKey key)
    {
        var novelty = baseline.Solvers.All(solver => solver.Name != key.Solver) ? "A new solver: the baseline does not have it."
            : baseline.Checks.All(check => check.Id != key.Check) ? "A new check: the baseline does not have it."
            : "A new result: the baseline has none for this model.";
        return after[key].Verdict switch
        {
            Verdict.Fail => new(key, ChangeKind.NewFailure, novelty),
            Verdict.Skipped => null,
            _ => new(key, ChangeKind.New, novelty),
        };
    }

    private Change Missing(ResultKey key)
    {
        var now = Refusal(key) is { } refusal ? $"is now {refusal.Verdict.ToString().ToLowerInvariant()}. {refusal.Message}"
            : run.Solvers.All(solver => solver.Name != key.Solver) ? "is now missing: the run has no solver of this name."
            : "is now missing.";
        return before[key].Verdict == Verdict.Pass
            ? new(key, ChangeKind.Worse, $"It was a pass and {now}")
            : new(key, ChangeKind.NotCompared, $"It did not pass in the baseline, and {now}");
    }

    // A check that does not apply to a solver says so once, under no model.
    private CheckResult? Refusal(ResultKey key) => after.GetValueOrDefault(key with { Model = "" });

    // A lower claim weakens every check. But where the old claim failed, lowering it is the honest repair.
    private Change? LoweredClaim(SolverInfo solver) =>
        baseline.Solvers.FirstOrDefault(old => old.Name == solver.Name)?.Claims.Order is { } claimed
        && (solver.Claims.Order ?? 0) < claimed
        && !baseline.Results.Any(result => result.Solver == solver.Name && result.Verdict == Verdict.Fail)
            ? new(new(solver.Name, ResultComparer.OrderId, "(claim)"), ChangeKind.Worse,
                $"It claimed order {claimed} and now claims {(solver.Claims.Order is { } order ? $"order {order}" : "none")}.")
            : null;
}

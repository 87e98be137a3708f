using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>Which checks one solver fails and which it passes. A check is named by its type.</summary>
/// <remarks>A check that was not run neither fails nor passes, so a narrowed run supports fewer causes.</remarks>
internal sealed class Pattern(SolverClaims claims, IEnumerable<CheckResult> results)
{
    private readonly ILookup<string, CheckResult> byCheck = results.ToLookup(result => result.Check);

    public SolverClaims Claims => claims;

    public IEnumerable<CheckResult> Of<T>()
        where T : Check => byCheck[CheckCatalogue.Get<T>().Id];

    public IEnumerable<CheckResult> Failures<T>()
        where T : Check => Of<T>().Where(result => result.Verdict == Verdict.Fail);

    /// <summary>The largest figure that a failure of the check measured.</summary>
    public double? Worst<T>()
        where T : Check => Failures<T>().Max(result => result.Measured);

    /// <summary>Whether it fails on some model: with this symptom, or with any if none is given.</summary>
    public bool Fails<T>(Symptom? symptom = null)
        where T : Check => Failures<T>().Any(result => symptom is null || result.Symptom == symptom);

    /// <summary>Whether it passes on some model, and fails on none.</summary>
    public bool Passes<T>()
        where T : Check => Of<T>().Any(result => result.Verdict == Verdict.Pass) && !Fails<T>();

    /// <summary>Whether the check was part of the run and found no failure, if only because it does not apply.</summary>
    public bool Clears<T>()
        where T : Check => Of<T>().Any() && !Fails<T>();

    /// <summary>Whether it keeps its order, or its tolerance if it adapts, on these built-in models, or on all.</summary>
    public bool IsAccurate(Func<Model, bool>? on = null) =>
        AccuracyOn(on).Any(result => result.Verdict == Verdict.Pass) && !IsInaccurate(on);

    /// <summary>Whether it loses its order, or its tolerance if it adapts, on one of these built-in models.</summary>
    public bool IsInaccurate(Func<Model, bool>? on = null) => AccuracyOn(on).Any(result => result.Verdict == Verdict.Fail);

    private IEnumerable<CheckResult> AccuracyOn(Func<Model, bool>? on) =>
        byCheck[Accuracy.CheckFor(claims).Id]
            .Where(result => ModelCatalogue.Find(result.Model) is { } model && (on?.Invoke(model) ?? true));
}

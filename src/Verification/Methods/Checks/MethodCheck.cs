using System.Diagnostics;
using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>
/// Reads an explicit Runge-Kutta or Adams method from the solver's calls, names it, and holds it to its claimed order.
/// </summary>
internal sealed class MethodCheck : Check
{
    /// <summary>A relative error of a coefficient below this shows only in the checks that look down to round-off.</summary>
    public const double SlightError = 1e-6;

    /// <summary>The method is a published one, of a lower order than the solver claims.</summary>
    public static Symptom ClaimTooHigh { get; } = new("claim-too-high");

    /// <summary>A coefficient is wrong in its leading digits.</summary>
    public static Symptom Mistyped { get; } = new("mistyped");

    /// <summary>Coefficients are wrong in their later digits only.</summary>
    public static Symptom Rounded { get; } = new("rounded");

    public override string Id => "method";

    public override string Summary => "The coefficients that its calls reveal have the order that it claims.";

    public override string Advice =>
        "Compare the named coefficient with its source. Stages are counted from 1: a[i,j] is the weight of slope j in stage i, "
        + "c[i] is the time of stage i as a share of the step, and b[j] is the weight of slope j in the result.";

    public override ImmutableArray<Model> Models { get; } = [SeasonalGrowth.Model];

    public override bool IsCostly => true;

    // A tableau is the same on every problem, so there is nothing to vary.
    public override Problem Draw(Model model, CaseRandom random) => MethodReader.Ordinary;

    public override Finding Judge(Subject solver, Problem problem)
    {
        var finding = solver.Method switch
        {
            MethodReading.RungeKutta reading => TableauStudy.Judge(solver, reading),
            MethodReading.Adams reading => AdamsStudy.Judge(solver, reading.Formula),
            MethodReading.Unread unread => new(Verdict.Skipped, unread.Reason),
            MethodReading.NotRecorded silent => new(Verdict.Skipped, silent.Reason),
            _ => throw new UnreachableException(),
        };
        return finding with { Request = MethodReader.OrdinaryRequest(solver) };
    }

    // A mistyped coefficient spoils nearly everything, but not these two checks. An explicit method fails on stiff problems
    // whatever its coefficients are, and events are held only to the solver's own accuracy.
    public override IEnumerable<Cause> Diagnose(Pattern pattern) =>
        from failure in pattern.Failures<MethodCheck>()
        let cause = new Cause(SolverPart.Formula, failure.Message) { IsProven = true }
        select failure.Symptom == Mistyped
            ? cause with { AlsoExplains = check => check.DependsOnAccuracy && check is not (StiffCheck or EventsCheck) }
            : cause with
            {
                AlsoExplains = check => check is OrderCheck or OrderConditionsCheck
                    || (failure.Symptom != ClaimTooHigh && check is PrecisionCheck or OutputTimesCheck),
            };
}

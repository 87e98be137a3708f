namespace PopVerify.Verification;

/// <summary>Gives each failure the best of the causes that the failed checks offer. Where none fits, nothing is said.</summary>
internal static class Diagnosis
{
    /// <summary>The same run with every failure's <see cref="CheckResult.Cause"/> set afresh.</summary>
    public static RunResults Explain(RunResults run)
    {
        var bySolver = run.Results.ToLookup(result => result.Solver);
        var offers = run.Solvers.ToDictionary(solver => solver.Name, solver => Offers(solver.Claims, [.. bySolver[solver.Name]]));
        var explained = run.Results.Select(result => result with { Cause = Best(offers[result.Solver], result) });
        return run with { Results = [.. explained] };
    }

    private static List<(Check From, Cause Cause)> Offers(SolverClaims claims, List<CheckResult> results)
    {
        var pattern = new Pattern(claims, results);

        // Once the calls have shown a mistyped coefficient, the guesses at why accuracy is lost must not explain anything else.
        bool IsAnswered(Check check) =>
            check is OrderCheck or OrderConditionsCheck or ToleranceCheck && pattern.Fails<MethodCheck>(MethodCheck.Mistyped);
        return
        [
            .. from check in CheckCatalogue.All
               where results.Exists(result => result.Check == check.Id && result.Verdict == Verdict.Fail) && !IsAnswered(check)
               from cause in check.Diagnose(pattern)
               select (check, cause),
        ];
    }

    // A crash or a time-out says nothing about the numbers, so no cause that was read from them explains it.
    private static string? Best(List<(Check From, Cause Cause)> offers, CheckResult result) =>
        result.Verdict == Verdict.Fail && result.Symptom != Symptom.Broke && CheckCatalogue.Find(result.Check) is { } check
            ? offers.Where(offer => offer.From == check || offer.Cause.AlsoExplains(check))
                .OrderBy(offer => !offer.Cause.IsProven).ThenBy(offer => offer.Cause.Part)
                .Select(offer => offer.Cause.Text).FirstOrDefault()
            : null;
}

using PopVerify.Models;

namespace PopVerify.Verification;

/// <summary>One generated problem, and what a check found on it.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Finding">What was found.</param>
/// <param name="IsConfirmed">Whether it is a failure that is proof by itself, or that both neighbouring problems share.</param>
internal sealed record JudgedCase(Problem Problem, Finding Finding, bool IsConfirmed = false);

/// <summary>How the cases of one check, solver and model become one verdict. No failed case is ever outvoted.</summary>
internal static class VerdictPolicy
{
    /// <summary>
    /// Counts the changes that can make a pass inconclusive without any change to the solver. Files keep it, so that a
    /// comparison with an older baseline does not blame the solver. Raise it whenever the policy or a check gets stricter.
    /// </summary>
    public const int Edition = 2;

    /// <summary>
    /// How many more cases follow a failure that its neighbours do not confirm. A defect that strikes one problem in five
    /// shows again in 97% of such searches, while a blind spot of a sound error estimate is far too rare to.
    /// </summary>
    public const int FurtherCases = 16;

    /// <summary>Whether to judge another case, when the run asks for <paramref name="asked"/>.</summary>
    public static bool WantsMore(IReadOnlyList<JudgedCase> cases, int asked) => Failures(cases) switch
    {
        [] => cases.Count < asked,
        [{ IsConfirmed: false }] => cases.Count < asked + FurtherCases,
        _ => false,
    };

    /// <summary>The case that speaks for all, with the verdict on them all.</summary>
    /// <param name="cases">At least one case.</param>
    /// <param name="margin">How safely a case passed. The narrowest pass is the one reported.</param>
    public static JudgedCase Decide(IReadOnlyList<JudgedCase> cases, Func<Finding, double?> margin)
    {
        var failures = Failures(cases);
        var passes = cases.Where(judged => judged.Finding.Verdict == Verdict.Pass).ToList();
        var undecided = cases.Where(judged => judged.Finding.Verdict == Verdict.Inconclusive).ToList();
        var tally = passes.Count > 0 && undecided.Count > 0
            ? $" {passes.Count} of {cases.Count} cases passed; the rest were undecided."
            : "";
        return failures switch
        {
            [.., { IsConfirmed: true } confirmed] => confirmed,
            [var first, _, ..] => As(
                Verdict.Fail, first, $" It fails on some problems only: {failures.Count} of the {cases.Count} that were tried."),
            [var lone] => As(
                Verdict.Inconclusive,
                lone,
                $" Only this case of {cases.Count} failed, and its neighbours do not confirm it. "
                + "It may be a rare defect, or an accident of the case."),
            _ when passes.Count > undecided.Count => As(Verdict.Pass, passes.MinBy(pass => margin(pass.Finding))!, tally),
            _ when undecided.Count > 0 => As(Verdict.Inconclusive, undecided[0], tally),
            _ => cases[0],
        };
    }

    private static List<JudgedCase> Failures(IEnumerable<JudgedCase> cases) => [.. cases.Where(judged => judged.Finding.Failed)];

    private static JudgedCase As(Verdict verdict, JudgedCase judged, string remark) =>
        judged with { Finding = judged.Finding with { Verdict = verdict, Message = judged.Finding.Message + remark } };
}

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
    /// How many more cases follow a clear failure that its neighbours do not confirm. A defect that strikes one problem in five
    /// shows again in 97% of such searches.
    /// </summary>
    public const int FurtherCases = 16;

    /// <summary>Whether to judge another case, when the run asks for <paramref name="asked"/>.</summary>
    public static bool WantsMore(IReadOnlyList<JudgedCase> cases, int asked) =>
        !cases.Any(judged => judged.IsConfirmed) && cases.Count(IsClearFailure) switch
        {
            0 => cases.Count < asked,
            1 => cases.Count < asked + FurtherCases,
            _ => false,
        };

    /// <summary>The case that speaks for all, with the verdict on them all.</summary>
    /// <param name="cases">At least one case.</param>
    /// <param name="margin">How far a finding is on the safe side of its allowance. The worst is the one reported.</param>
    public static JudgedCase Decide(IReadOnlyList<JudgedCase> cases, Func<Finding, double?> margin)
    {
        var all = cases.ToLookup(judged => judged.Finding.Verdict);
        var (failed, passed, undecided) =
            (all[Verdict.Fail].Count(), all[Verdict.Pass].Count(), all[Verdict.Inconclusive].Count());
        JudgedCase Worst(IEnumerable<JudgedCase> some) => some.MinBy(judged => margin(judged.Finding))!;
        var failures = $" {failed} of {Figures.Count(cases.Count, "case")} failed";
        var passes = passed > 0 && undecided > 0 ? $" {passed} of {cases.Count} cases passed; the rest were undecided." : "";

        if (cases.FirstOrDefault(judged => judged.IsConfirmed) is { } confirmed)
        {
            return confirmed;
        }

        if (cases.Count(IsClearFailure) > 1)
        {
            return As(Verdict.Fail, Worst(cases.Where(IsClearFailure)), $"{failures}, so the defect strikes only some problems.");
        }

        if (failed > 0)
        {
            return As(
                Verdict.Inconclusive,
                Worst(all[Verdict.Fail]),
                $"{failures}, but neighbouring problems do not confirm it: it may be a rare defect, or an accident.");
        }

        return passed > undecided ? As(Verdict.Pass, Worst(all[Verdict.Pass]), passes)
            : undecided > 0 ? As(Verdict.Inconclusive, all[Verdict.Inconclusive].First(), passes)
            : cases[0];
    }

    private static bool IsClearFailure(JudgedCase judged) => judged.Finding is { Failed: true, IsMarginal: false };

    private static JudgedCase As(Verdict verdict, JudgedCase judged, string remark)
    {
        // A message may end with a solver's own words, which need not end a sentence.
        var message = judged.Finding.Message;
        var stop = remark == "" || message.EndsWith('.') ? "" : ".";
        return judged with { Finding = judged.Finding with { Verdict = verdict, Message = message + stop + remark } };
    }
}

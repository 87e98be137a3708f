using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>One result, or one change from a baseline, as every form of a report shows it.</summary>
internal static class FindingText
{
    // A case of thirty species, or its sixty output times, would fill the screen. Its file has all of it.
    private const int LongestCase = 160, MostTimes = 6, TimeDigits = 6;

    public static Block.Finding Finding(this Report report, CheckResult result) => new(
        result.Verdict, $"{ResultKey.Of(result)}", result.Message)
    {
        Badge = result.Verdict != Verdict.Fail || report.Comparison is null ? null
            : (report.Comparison.IsKnownFailure(result) ? ChangeKind.KnownFailure : ChangeKind.NewFailure).Label(),
        Blocks = [new Block.Facts([.. report.Facts(result)])],
    };

    /// <summary>A result's likely cause, its smallest case and the command that replays it.</summary>
    public static IEnumerable<Fact> Facts(this Report report, CheckResult result)
    {
        var change = report.Comparison?[ResultKey.Of(result)];
        Fact?[] facts =
        [
            result.FurtherCause() is { } cause ? new("Likely cause", cause) : null,
            change is null or { Kind: ChangeKind.KnownFailure } ? null : new("Baseline", change.Description),
            result.DerivedRequest() ?? (result.Case is not { } problem ? null
                : new(result.Verdict == Verdict.Fail ? "Smallest case" : "Case", PlainText.Brief($"{problem}", LongestCase))),
            report.ReplayCommand(result) is { } command ? new("Replay", command, IsCode: true) : null,
        ];
        return facts.OfType<Fact>();
    }

    /// <summary>The likely cause, unless the message already is it.</summary>
    public static string? FurtherCause(this CheckResult result) => result.Cause == result.Message ? null : result.Cause;

    /// <summary>The request that failed, if a check derived it from the case, which by itself may well be solved.</summary>
    public static Fact? DerivedRequest(this CheckResult result)
    {
        if (result is not { Verdict: Verdict.Fail or Verdict.Inconclusive, Request.Problem: var asked }
            || asked.Equals(result.Case))
        {
            return null;
        }

        var times = asked.Times.Length == 2 ? ""
            : asked.Times.Length > MostTimes ? $", with {asked.Times.Length} output times"
            : $", with outputs at {string.Join(", ", asked.Times.Select(t => Figures.Brief(t, TimeDigits)))}";
        return new("Failed request", PlainText.Brief($"{asked}", LongestCase) + times);
    }

    public static Block.Finding Finding(this Change change) =>
        new(change.Kind.Tone(), change.Key.ToString(), change.Description) { Badge = change.Kind.Label() };

    /// <summary>The verdict whose colour and sign a kind of change takes.</summary>
    public static Verdict Tone(this ChangeKind kind) => kind switch
    {
        ChangeKind.Better => Verdict.Pass,
        ChangeKind.New => Verdict.Skipped,
        ChangeKind.NotCompared => Verdict.Inconclusive,
        _ => Verdict.Fail,
    };
}

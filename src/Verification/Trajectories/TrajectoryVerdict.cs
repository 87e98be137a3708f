namespace PopVerify.Verification;

/// <summary>What was decided about a trajectory file, with the evidence.</summary>
/// <param name="Verdict">Never <see cref="Verdict.Skipped"/>.</param>
/// <param name="Statements">What was found, and then why, most important first.</param>
/// <param name="Observations">Measurements that hold whatever the verdict, each under a label.</param>
/// <param name="Charts">The errors, and the file over the truth.</param>
internal sealed record TrajectoryVerdict(
    Verdict Verdict,
    ImmutableArray<string> Statements,
    ImmutableArray<(string Label, string Text)> Observations,
    ImmutableArray<Chart> Charts);

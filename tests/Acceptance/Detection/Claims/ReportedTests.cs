using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[Parallelizable(ParallelScope.All)]
public sealed class ReportedTests
{
    private static IEnumerable<string> Caught =>
        ReportedSolvers.Faulty().Where(defect => defect.Check is not null).Select(defect => defect.Solver.Name);

    [TestCaseSource(nameof(Caught))]
    public void A_defect_from_a_bug_report_is_caught(string name)
    {
        var (solver, check) = ReportedSolvers.Faulty().Single(defect => defect.Solver.Name == name);

        Assert.That(Runs.Of(solver, checks: check!).Select(result => result.Verdict), Does.Contain(Verdict.Fail));
    }

    [Test]
    public void Their_repaired_twins_pass()
    {
        var results = ReportedSolvers.Sound().SelectMany(solver => Runs.Of(solver));

        Assert.That(results.Where(result => result.Verdict == Verdict.Fail).Select(Runs.Describe), Is.Empty);
    }

    /// <summary>The figure of docs/detection.md, which fails if it is out of date.</summary>
    [Test, Explicit]
    public void A_default_run_catches_those_and_no_others() => Assert.That(
        ReportedSolvers.Faulty().Where(defect => Runs.Of(defect.Solver).Any(result => result.Verdict == Verdict.Fail))
            .Select(defect => defect.Solver.Name),
        Is.EquivalentTo(Caught));
}

using NUnit.Framework.Constraints;
using NUnit.Framework.Internal;
using PopVerify.Testing;

namespace PopVerify.Tests.Acceptance.Library;

public sealed class ConstraintTests
{
    private static readonly Problem Competitors = Model.BuiltIn("competition").Until(4, intervals: 4);
    private static readonly Problem Cycle = Model.BuiltIn("lotka-volterra").Until(4, intervals: 4);
    private static readonly Problem Declining = Model.BuiltIn("gourley-kuang").Until(4, intervals: 4).With("b", 0.2);

    private static IEnumerable<TestCaseData> Constraints => new (Problem Problem, Func<Problem, Constraint> Of, double Wrong)[]
    {
        (Cycle, Follows.Truth, 7),
        (Cycle, Conserves.Invariants, 7),
        (Cycle, Stays.Positive, -1e-300),
        (Competitors, problem => Stays.WithinBrackets(problem), 7),
        (Declining, Stays.UnderEnvelopes, 7),
    }.Select((entry, k) => new TestCaseData(entry.Problem, entry.Of, entry.Wrong).SetArgDisplayNames($"{k}"));

    [TestCaseSource(nameof(Constraints))]
    public void The_truth_passes_and_one_wrong_value_is_located(Problem problem, Func<Problem, Constraint> of, double wrong)
    {
        double[][] rows = [.. Reference.Solve(problem).Trajectory.Select(row => row.ToArray())];
        Assert.That(rows, of(problem));
        foreach (var value in new[] { wrong, double.NaN })
        {
            rows[3][1] = value;
            var (message, attachments) = Failure(rows, of(problem));
            Assert.That(message, Does.Contain("at t = 3 (row 3)").And.Contain("1 of 5 rows"));
            Assert.That(attachments, Has.Exactly(1).Items.And.All.EndWith(".png").And.All.Exist);
        }
    }

    [Test]
    public void Rows_may_be_of_a_value_type_but_must_be_rows()
    {
        Assert.That(Cycle.Times.Select(Reference.Solve(Cycle).At).ToList(), Follows.Truth(Cycle));
        Assert.That(() => Follows.Truth(Cycle).ApplyTo(Cycle.Times), Throws.ArgumentException.With.Message.Contains("rows of"));
    }

    [Test]
    public void A_failure_says_by_how_much()
    {
        var line = Model.Parse("[equations]\ny = \"10\"\n[initial]\ny = 10").Until(1, intervals: 1);
        var rows = new[,] { { 10 }, { 20.5 } };
        Assert.That(rows, Follows.Truth(line).Within(rtol: 0.02, atol: 0.11));
        Assert.That(
            Failure(rows, Follows.Truth(line).Within(rtol: 0.02)).Message,
            Does.Contain("y is 20.5 and should be 20: off by 0.5, where 0.4 is allowed"));
    }

    private static (string Message, List<string> Attachments) Failure(object rows, Constraint constraint)
    {
        using var isolated = new TestExecutionContext.IsolatedContext();
        var result = TestExecutionContext.CurrentContext.CurrentResult;
        try
        {
            Assert.That(rows, constraint);
            return ("", []);
        }
        catch (AssertionException failure)
        {
            return (failure.Message, [.. result.TestAttachments.Select(attachment => attachment.FilePath)]);
        }
    }
}

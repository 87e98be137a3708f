using PopVerify.Verification;

namespace PopVerify.Tests.Property;

public sealed class ComparisonTests
{
    private const double Noise = 1e-13;

    private static readonly CheckResult Pass = new("s", "order", "m", Verdict.Pass, "") { Fingerprint = "f" };

    [TestCase("Pass", "Pass", null)]
    [TestCase("Pass", "Fail", "NewFailure")]
    [TestCase("Pass", "Inconclusive", "Worse")]
    [TestCase("Pass", "Skipped", "Worse")]
    [TestCase("Inconclusive", "Fail", "NewFailure")]
    [TestCase("Skipped", "Fail", "NewFailure")]
    [TestCase("Fail", "Fail", "KnownFailure")]
    [TestCase("Fail", "Pass", "Better")]
    [TestCase("Inconclusive", "Pass", "Better")]
    [TestCase("Fail", "Inconclusive", "NotCompared")]
    [TestCase("Inconclusive", "Inconclusive", null)]
    public void Verdicts(string before, string after, string? kind) => Assert.That(
        Kind(Pass with { Verdict = Enum.Parse<Verdict>(before) }, Pass with { Verdict = Enum.Parse<Verdict>(after) })?.ToString(),
        Is.EqualTo(kind));

    [TestCase("Inconclusive", 1, false)]
    [TestCase("Inconclusive", 2, true)]
    [TestCase("Skipped", 1, true)]
    [TestCase("Fail", 1, true)]
    public void A_baseline_of_an_earlier_edition_excuses_only_a_doubt(string verdict, double errorRatio, bool regresses)
    {
        var old = Run(Errors(1e-6) with { Measured = 4 }) with { Edition = VerdictPolicy.Edition - 1 };
        var run = Run(Errors(errorRatio * 1e-6) with { Verdict = Enum.Parse<Verdict>(verdict), Measured = 3 });
        Assert.That(new Comparison(old, run, Selection.Everything, new()).Changes.Single().IsRegression, Is.EqualTo(regresses));
    }

    [Test]
    public void Round_off_within_the_noise_never_trips_any_limit([Values(1.01, 1.5, 10)] double limit)
    {
        var errors = Enumerable.Range(0, 100).Select(k => Noise * Math.Pow(1.1, k));
        var limits = new RegressionLimits { ErrorRatio = limit };
        Assert.That(errors.Select(error => Kind(Errors(error - Noise), Errors(error + 0.99 * Noise), limits)), Has.All.Null);
    }

    [Test]
    public void One_step_with_a_larger_error_is_enough() =>
        Assert.That(Kind(Errors(1e-4, 1e-6, 1e-8), Errors(1e-5, 1e-7, 2e-8)), Is.EqualTo(ChangeKind.Worse));

    [Test]
    public void An_error_that_is_not_a_number_is_worse() =>
        Assert.That(Kind(Errors(1e-4), Errors(double.NaN)), Is.EqualTo(ChangeKind.Worse));

    [Test]
    public void Figures_of_different_cases_are_not_compared() =>
        Assert.That(Kind(Errors(1e-8), Errors(1e-4) with { Fingerprint = "other" }), Is.EqualTo(ChangeKind.NotCompared));

    [Test]
    public void Different_cases_do_not_matter_to_a_result_without_figures()
    {
        var invariant = Pass with { Check = "invariant" };
        Assert.That(Kind(invariant, invariant with { Fingerprint = "other" }), Is.Null);
    }

    [TestCase(false, "Pass", true)]
    [TestCase(true, "Pass", false)]
    [TestCase(true, "Fail", true)]
    public void An_adaptive_solvers_order_is_compared_only_once_it_fails(bool adaptive, string verdict, bool regresses)
    {
        var claims = adaptive ? SolverClaims.Adaptive(5) : SolverClaims.FixedStep(5);
        RunResults With(double order) =>
            Run(Pass with { Verdict = Enum.Parse<Verdict>(verdict), Measured = order }) with { Solvers = [new("s", claims, [])] };
        var changes = new Comparison(With(5.9), With(4.9), Selection.Everything, new()).Changes;
        Assert.That(changes.Any(change => change.IsRegression), Is.EqualTo(regresses));
    }

    [Test]
    public void Figures_that_are_gone_are_pointed_out() =>
        Assert.That(Kind(Errors(1e-8), Pass), Is.EqualTo(ChangeKind.NotCompared));

    [Test]
    public void A_known_failure_does_not_excuse_a_crash() => Assert.That(
        Kind(Pass with { Verdict = Verdict.Fail, Symptom = Symptom.LowOrder },
            Pass with { Verdict = Verdict.Fail, Symptom = Symptom.Broke }),
        Is.EqualTo(ChangeKind.NewFailure));

    [TestCase(new[] { 3.0, 1, 1, 1, 1, 1 }, 0)]
    [TestCase(new[] { 8.0, 1, 1, 1, 1, 1 }, 1)]
    [TestCase(new[] { 2.0, 2, 2, 2, 2, 2 }, 6)]
    public void At_a_tolerance_the_error_must_grow_on_the_whole_or_by_far(double[] factors, int regressions)
    {
        RunResults With(IEnumerable<double> sizes) =>
            Run([.. sizes.Select((size, k) =>
                Pass with { Model = $"m{k}", Metrics = [new(MetricKind.ErrorAtTolerance, 1e-6, size * 1e-6)] })]);
        var comparison = new Comparison(With(factors.Select(_ => 1.0)), With(factors), Selection.Everything, new());
        Assert.That(comparison.Changes.Count(change => change.IsRegression), Is.EqualTo(regressions));
    }

    [Test]
    public void A_check_that_the_baseline_lacks_is_new_and_stops_a_build_only_if_it_fails([Values] bool fails)
    {
        var added = Pass with { Check = "later", Verdict = fails ? Verdict.Fail : Verdict.Pass };
        var change = new Comparison(Run(Pass), Run(Pass, added), Selection.Everything, new()).Changes.Single();
        Assert.That(change.Description, Does.StartWith("A new check"));
        Assert.That(change.IsRegression, Is.EqualTo(fails));
    }

    [TestCase("old/Mine.dll", 1)]
    [TestCase("Others.dll", 0)]
    public void A_solver_is_missing_when_its_assembly_was_named(string assembly, int regressions)
    {
        var old = Run(Pass, Pass with { Solver = "gone" });
        old = old with { Solvers = old.Solvers.SetItem(1, old.Solvers[1] with { Selector = ["--assembly", assembly] }) };
        var run = Run(Pass) with { Solvers = [old.Solvers[0] with { Selector = ["--assembly", "new/Mine.dll"] }] };
        Assert.That(new Comparison(old, run, new(true, [], []), new()).Changes, Has.Length.EqualTo(regressions));
    }

    private static CheckResult Errors(params double[] errors) =>
        Pass with
        {
            Metrics = [.. errors.Select((error, k) => new Metric(MetricKind.ErrorAtStep, Math.Pow(2, -k), error, Noise))],
        };

    private static ChangeKind? Kind(CheckResult before, CheckResult after, RegressionLimits? limits = null) =>
        new Comparison(Run(before), Run(after), Selection.Everything, limits ?? new()).Changes.SingleOrDefault()?.Kind;

    private static RunResults Run(params CheckResult[] results) => new(
        1,
        1,
        [.. results.Select(result => result.Solver).Distinct()
            .Select(name => new SolverInfo(name, SolverClaims.FixedStep(2), []))],
        [.. results.Select(result => new CheckInfo(result.Check, "")).Distinct()],
        [.. results]);
}

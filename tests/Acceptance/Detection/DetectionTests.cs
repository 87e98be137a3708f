using PopVerify.Models;
using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

[Parallelizable(ParallelScope.All)]
public sealed class DetectionTests
{
    private static IEnumerable<string> Faulty => FaultySolvers.All().Select(defect => defect.Solver.Name);

    private static IEnumerable<string> Sound => SoundSolvers.All().Select(solver => solver.Name);

    [TestCaseSource(nameof(Faulty))]
    public void A_default_run_catches_the_defect_and_names_its_cause(string name)
    {
        var defect = FaultySolvers.All().Single(candidate => candidate.Solver.Name == name);

        var failures = Runs.Of(defect.Solver).Where(result => result.Verdict == Verdict.Fail).ToList();

        Assert.That(failures.Select(failure => failure.Check), Does.Contain(defect.Check));
        var failure = failures.First(result => result.Check == defect.Check);
        Assert.That(
            failure.Cause ?? "", defect.Cause is null ? Is.Empty : Does.Contain(defect.Cause), Runs.Describe(failure));
    }

    [TestCaseSource(nameof(Sound))]
    public void A_sound_solver_is_not_accused(string name)
    {
        var results = Runs.Of(SoundSolvers.All().Single(solver => solver.Name == name));

        Assert.That(results.Where(result => result.Verdict == Verdict.Fail).Select(Runs.Describe), Is.Empty);
        Assert.That(results.Count(result => result.Verdict == Verdict.Pass), Is.GreaterThan(25));
    }

    [Test]
    public void Every_check_has_a_defect_that_it_must_catch() =>
        Assert.That(
            FaultySolvers.All().Select(defect => defect.Check).Distinct(),
            Is.EquivalentTo(CheckCatalogue.All.Select(check => check.Id)));

    [Test]
    public void Every_coefficient_changed_by_a_billionth_is_caught()
    {
        var mutants = Mutants.All().ToList();

        var missed = mutants.Where(mutant => Runs.Of(mutant, checks: "order-conditions").Single().Verdict != Verdict.Fail);

        Assert.That(mutants, Has.Count.EqualTo(1 + 4 + 10 + 25 + 69));
        Assert.That(missed.Select(mutant => mutant.Name), Is.Empty);
    }

    [Test]
    public void Large_coefficients_that_cancel_are_round_off_and_no_defect()
    {
        // Heun's method with its second stage written twice, weighted 1e6 and 0.5 - 1e6.
        var padded = new Tableau(2, [0, 1, 1], [[], [1], [1, 0]], [0.5, 1e6, 0.5 - 1e6]);

        Assert.That(
            Runs.Of(new FixedStepSolver("padded", padded), checks: "order-conditions").Single().Verdict,
            Is.EqualTo(Verdict.Pass));
    }

    [Test]
    public void A_failure_shrinks_to_few_species_and_round_numbers_and_replays()
    {
        var solver = Marcher.Of(Tableaux.Heun, "mixes") with { Equations = (f, _) => (t, y) => [.. f(t, y).Reverse()] };
        var check = new OrderCheck();
        using var host = InProcessHost.Trusted(solver);

        var result = Verifier.Run([new(host, [])], new() { Checks = [check], Models = [Community.Model] }).Results.Single();

        Assert.That(result.Case!.Size, Is.EqualTo(2));
        Assert.That(
            result.Case.Parameters.Concat(result.Case.Initial),
            Is.All.Matches<double>(value => value == Figures.Round(value, 2)));
        Assert.That(Verifier.Replay(host, check, result.Case).Message, Is.EqualTo(result.Message));
    }

    [Test]
    public void A_solver_that_does_not_claim_positivity_is_only_observed()
    {
        var result = Runs.Of(SolverCatalogue.Find("euler")!, checks: "positivity").Single();

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Skipped));
        Assert.That(result.Message, Does.Contain("first goes negative at step"));
    }

    [Test]
    public void After_three_time_outs_a_solver_is_no_longer_asked()
    {
        var host = new Silent();

        var results = Verifier.Run([new(host, [])], new()).Results;

        Assert.That(host.Requests, Is.EqualTo(3));
        Assert.That(results.Count(result => result.Verdict == Verdict.Fail), Is.EqualTo(3));
        Assert.That(results.Select(result => result.Verdict), Has.None.EqualTo(Verdict.Pass));
    }

    [Test]
    public void A_solver_that_spins_in_this_process_is_stopped()
    {
        using var stopped = new ManualResetEventSlim();
        Step spin = (f, t, y, _) =>
        {
            try
            {
                while (true)
                {
                    f(t, y);
                }
            }
            finally
            {
                stopped.Set();
            }
        };
        using var host = InProcessHost.Guarded(
            new Marcher("spins", SolverClaims.FixedStep(1), () => spin), TimeSpan.FromMilliseconds(50));

        Assert.That(host.Solve(Clock.Model.At([0, 1]), StepControl.Fixed(0.5)), Is.TypeOf<Outcome.TimedOut>());
        Assert.That(stopped.Wait(TimeSpan.FromMinutes(1)), Is.True);
    }

    private sealed class Silent : SolverHost
    {
        public int Requests { get; private set; }

        public override string Name => "silent";

        public override SolverClaims Claims => SolverClaims.FixedStep(2);

        public override Outcome Solve(Problem problem, StepControl control)
        {
            Requests++;
            return new Outcome.TimedOut("It did not answer.");
        }

        public override void Dispose()
        {
        }
    }
}

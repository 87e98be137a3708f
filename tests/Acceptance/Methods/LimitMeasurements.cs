using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>
/// Defects at the edge of what the checks can see, for the list in docs/detection.md. <c>make detection</c> runs them.
/// </summary>
[Explicit]
public sealed class LimitMeasurements
{
    private const int Seeds = 3;

    [Test]
    public void Lax_step_control()
    {
        var pairs = MethodCatalogue.All.Where(method => method.EmbeddedWeights is not null)
            .Select(TableauSolver.Adaptive).ToList();
        foreach (var laxness in new[] { 1, 3, 5, 10, 20 })
        {
            var verdicts = (
                from pair in pairs
                from seed in Enumerable.Range(1, Seeds)
                let lax = pair with { Laxness = (laxness, laxness) }
                select Judgements.Of(lax, new StepControlCheck(), (ulong)seed).Verdict).ToList();
            var caught = verdicts.Count(verdict => verdict == Verdict.Fail);

            TestContext.Progress.WriteLine($"{laxness} times lax: {caught} of {verdicts.Count} fail, {pairs.Count} methods");
            Assert.That(caught, Is.InRange(laxness == 20 ? verdicts.Count : 0, laxness == 1 ? 0 : verdicts.Count));
        }
    }

    [Test]
    public void Borderline_defects()
    {
        foreach (var (solver, records, isCaught) in Borderline())
        {
            using SolverHost host = records ? InProcessHost.Trusted(solver) : new UnrecordedHost(InProcessHost.Trusted(solver));
            var failed = Runs.Of(host, VerifyOptions.DefaultSeed).Where(result => result.Verdict == Verdict.Fail)
                .Select(result => result.Check).Distinct().ToList();

            var outcome = string.Join(", ", failed.DefaultIfEmpty("not caught"));
            TestContext.Progress.WriteLine($"{solver.Name}{(records ? "" : ", unrecorded")}: {outcome}");
            Warn.If(failed.Count > 0 != isCaught, $"docs/detection.md is out of date about {solver.Name}.");
        }
    }

    private static IEnumerable<(ISolver Solver, bool Records, bool IsCaught)> Borderline()
    {
        var dp5 = Adapter.Of(Tableaux.DormandPrince5);
        var lax = dp5 with { Name = "dp5-20-times-lax", ErrorFactor = h => h / 20 };
        var typo = dp5 with
        {
            Name = "dp5-nine-digits",
            Claims = SolverClaims.Adaptive(),
            Tableau = dp5.Tableau with { B = [dp5.Tableau.B[0] * (1 + 1e-9), .. dp5.Tableau.B[1..]] },
        };
        var doubling = TableauSolver.Adaptive("the classical RK4") with { Name = "doubling-20-times-lax", Laxness = (20, 20) };
        var estimate = dp5.Tableau with { Error = [dp5.Tableau.Error[0] * (1 + 1e-9), .. dp5.Tableau.Error[1..]] };
        var roundedLag = new Lagger("lag-in-whole-steps", Tableaux.Heun)
        {
            Delays = (request, k) =>
                request.Delays[k] with { Lag = Math.Round(request.Delays[k].Lag / request.Step) * request.Step },
        };
        return
        [
            (lax, true, true), (lax, false, false), (typo, true, true), (typo, false, false), (doubling, true, true),
            (lax with { Name = "dp5-100-times-lax", ErrorFactor = h => h / 100 }, false, true),
            (doubling with { Name = "extrapolated-100-times-lax", Laxness = (100, 100), ExtrapolatesDoubling = true },
                true, false),
            (dp5 with { Name = "dp5-4-times-lax", ErrorFactor = h => h / 4 }, true, false),
            (dp5 with { Name = "dp5-estimate-nine-digits", Tableau = estimate }, true, false),
            (roundedLag, true, true),
            (dp5 with { Name = "dp5-claims-symmetry", Claims = dp5.Claims with { Symmetric = true } }, true, false),
            (new SilentLimit(dp5), true, false),
            (new Marcher("rk4-clamps-small-crossings", SolverClaims.FixedStep(4), () => ClampsCrossings), true, false),
        ];
    }

    private static double[] ClampsCrossings(Field f, double t, double[] y, double h) =>
        [.. Marcher.RungeKutta(Tableaux.Rk4)(f, t, y, h).Zip(y, (next, old) => old > 0 && next is < 0 and > -1e-10 ? 0 : next)];

    /// <summary>Stands still after 20000 steps and says nothing, but reports a step that has collapsed.</summary>
    private sealed class SilentLimit(Adapter sound) : ISolver
    {
        private const int MostCalls = 20_000 * 6;

        public string Name => "dp5-silent-after-20000-steps";

        public SolverClaims Claims => sound.Claims;

        public double[][] Solve(SolveRequest request)
        {
            var calls = 0;
            var limited = sound with { Equations = (f, _) => (t, y) => ++calls > MostCalls ? new double[y.Length] : f(t, y) };
            return limited.Solve(request);
        }
    }
}

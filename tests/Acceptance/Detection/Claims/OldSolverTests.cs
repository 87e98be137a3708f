using System.Text.Json;
using System.Text.RegularExpressions;
using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Solvers;
using PopVerify.Verification;

namespace PopVerify.Tests.Acceptance;

/// <summary>
/// A solver that makes only the first release's claims gets only that release's requests, and perhaps "record".
/// </summary>
public sealed partial class OldSolverTests
{
    private static readonly string[] Keys =
        ["id", "model", "rhs", "p", "initial", "times", "step", "rtol", "atol", "delays", "history", "record"];

    [Test]
    public void No_request_holds_a_key_or_a_formula_that_it_cannot_read(
        [Values("delay-rk4", "delay-dp5")] string name, [Values] bool namesModels)
    {
        var parser = new ExpressionParser(["x"], []);
        Model Written(string equation) => new(equation, [new("x", 1)], [], new([parser.Parse(equation)]));
        ImmutableArray<Model> named =
        [
            LotkaVolterra.Model, Lockdown.Model, HarvestedLogistic.Pulsed, HarvestedLogistic.AtThreshold, SlowFast.Model,
            Written("min(x, 2)"), Written("floor(t) - x"), Written("if(2 > 1, -x, x)"),
            Written("-x(t - 1)") with { History = [parser.Parse("max(0, 1 + 2*t)")] },
        ];
        using var spy = new Spy(SolverCatalogue.Find(name)!);

        var results = Verifier.Run([new(spy, [])], new() { Cases = 1, Models = namesModels ? named : [] }).Results;

        Assert.That(spy.SentKeys, Is.SubsetOf(Keys).And.Contains("rhs"));
        Assert.That(spy.SentFormulas.Where(formula => !FirstGrammar().IsMatch(formula)), Is.Empty);
        Assert.That(results.Where(result => result.Verdict == Verdict.Fail).Select(Runs.Describe), Is.Empty);
    }

    [TestCase("sir-lockdown", "has switches")]
    [TestCase("pulsed-logistic", "has events")]
    [TestCase("slow-fast", "is stiff")]
    public void A_model_beyond_its_claims_is_skipped_with_the_reason(string model, string reason)
    {
        using var spy = new Spy(SolverCatalogue.Find("dp5")!);

        var result = Verifier
            .Run([new(spy, [])], new() { Checks = [new ToleranceCheck()], Models = [ModelCatalogue.Find(model)!] })
            .Results.Single();

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Skipped));
        Assert.That(result.Message, Does.Contain(reason));
        Assert.That(spy.SentKeys, Is.Empty);
    }

    [GeneratedRegex(@"^(\d+\.\d*(e[-+]?\d+)?|[-+*/(),]|t\b|[ypd]\d+|pow|sqrt|exp|log|sinh?|cosh?|tanh?|atan|abs)+$")]
    private static partial Regex FirstGrammar();

    private sealed class Spy(ISolver solver) : SolverHost
    {
        private readonly InProcessHost inner = InProcessHost.Trusted(solver);

        public HashSet<string> SentKeys { get; } = [];

        public HashSet<string> SentFormulas { get; } = [];

        public override string Name => "old";

        public override SolverClaims Claims =>
            inner.Claims with { MaxStep = false, Switches = false, Events = false, Resets = false };

        public override Outcome Solve(Problem problem, StepControl control) => Pose(problem, control, (posed, asked) =>
        {
            using var request = JsonDocument.Parse(RequestWriter.ToLine(1, posed, asked));
            foreach (var key in request.RootElement.EnumerateObject())
            {
                SentKeys.Add(key.Name);
                SentFormulas.UnionWith(
                    key.Name is "rhs" or "history" ? key.Value.EnumerateArray().Select(f => f.GetString()!) : []);
            }

            return inner.Solve(posed, asked);
        });

        public override void Dispose() => inner.Dispose();
    }
}

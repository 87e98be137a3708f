using System.Security.Cryptography;
using System.Text;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>One check on one solver: judges the cases that <see cref="VerdictPolicy"/> wants, and shrinks a failure.</summary>
internal sealed class Trial(Subject solver, string name, Check check)
{
    // Each attempt repeats a whole judgement, which may be hundreds of requests to a slow solver.
    private const int MostShrinkAttempts = 6;

    /// <summary>The result over all the generated cases of one model.</summary>
    public CheckResult Run(Model model, ulong seed, int cases, bool illustrate)
    {
        if (NamedModels.Exemption(solver.Claims, check, model) is { } reason)
        {
            return new(name, check.Id, model.Name, Verdict.Skipped, reason);
        }

        static int AThirdOf(int count) => (int)Math.Ceiling(count / 3.0);
        var asked = check.IsCostly ? AThirdOf(cases) : cases;
        var enoughPasses = check.OnlyConfirms(solver.Claims) ? AThirdOf(asked) : asked;
        List<JudgedCase> judged = [];
        bool AllPassed() => judged.TrueForAll(one => one.Finding.Verdict == Verdict.Pass);
        while (VerdictPolicy.WantsMore(judged, AllPassed() ? enoughPasses : asked))
        {
            var next = JudgeAndConfirm(Generate(model, seed, judged.Count));

            // Only the first case and a failed one are ever plotted, and the others' trajectories need not be kept.
            judged.Add(judged.Count == 0 || next.Finding.Failed ? next : next with { Finding = next.Finding.WithoutCharts() });
        }

        var (first, decision) = (judged[0], VerdictPolicy.Decide(judged, Margin));
        var result = judged.Exists(one => one.Finding.Failed)
            ? WithEvidence(decision.IsConfirmed ? Shrink(decision) : decision)
            : Result(decision) with { Charts = illustrate ? first.Finding.Charts() : [] };
        return result with { Fingerprint = Fingerprint(first.Problem), Metrics = first.Finding.Metrics };
    }

    /// <summary>The result on one saved problem alone, so that a failure that strikes only some problems replays too.</summary>
    public CheckResult Replay(Problem problem) => WithEvidence(new(problem, Judge(problem)));

    /// <summary>The result for a solver that the check does not bind, with any observation on <paramref name="model"/>.</summary>
    public CheckResult Exempt(string reason, Model? model, ulong seed)
    {
        var result = new CheckResult(name, check.Id, "", Verdict.Skipped, reason);
        try
        {
            return model is not null && check.Observe(solver, Generate(model, seed, 0)) is { } seen
                ? result with { Message = $"{reason} {seen.Message}", Measured = seen.Measured }
                : result;
        }
        catch (Exception exception)
            when (exception is SolverFailure or SolverDismissed or StepTooLong or BeyondClaims or OracleRefusal)
        {
            return result with { Message = $"{reason} Nothing could be observed. {exception.Message}" };
        }
    }

    /// <summary>A short name for a problem that is the same on every machine.</summary>
    public static string Fingerprint(Problem problem)
    {
        var equations = problem.Model.Field.Equations.Concat(problem.History)
            .Concat(problem.Model.Events.SelectMany(happening => happening.Formulas))
            .Select(f => ProtocolForm.WhyNotSendable([f]) is null
                ? ExpressionPrinter.ToProtocol(f, problem.Model)
                : ExpressionPrinter.ToText(f, problem.Model));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{problem};{string.Join(';', equations)}"));
        return Convert.ToHexStringLower(hash, 0, 4);
    }

    // A case depends on the seed, the check, the model and its own number, and never on what ran before.
    private Problem Generate(Model model, ulong seed, int index)
    {
        var owner = check.SharesCases ? Accuracy.CheckFor(solver.Claims) : check;
        return check.Draw(model, new($"{seed}/{owner.Id}/{model.Name}/{index}"));
    }

    private double? Margin(Finding pass) =>
        (check.HigherIsBetter ? pass.Measured : -pass.Measured / pass.Allowed) is { } margin && !double.IsNaN(margin)
            ? margin
            : null;

    private Finding Judge(Problem problem)
    {
        try
        {
            // A problem that the oracle refuses is not an easy one, whatever the solver makes of it.
            Truth.Of(problem);
            return check.Judge(solver, problem);
        }
        catch (SolverFailure failure)
        {
            return failure.Finding;
        }
        catch (Exception exception) when (exception is SolverDismissed or StepTooLong)
        {
            return new(Verdict.Inconclusive, exception.Message);
        }
        catch (BeyondClaims beyond)
        {
            return new(Verdict.Skipped, beyond.Message);
        }
        catch (OracleRefusal refusal)
        {
            return new(Verdict.Inconclusive, $"The oracle does not apply. {refusal.Message}");
        }
    }

    private JudgedCase JudgeAndConfirm(Problem problem) => Confirm(problem, Judge(problem));

    private JudgedCase Confirm(Problem problem, Finding finding) => new(
        problem,
        finding,
        finding.Failed && (finding.IsCertain || Problems.Neighbours(problem).All(neighbour => Judge(neighbour).Failed)));

    private JudgedCase Shrink(JudgedCase original)
    {
        var ((smallest, evidence, _), symptom) = (original, original.Finding.Symptom);

        // A solver that gives no answer is often slow to give up.
        var candidates = new Queue<Problem>(symptom.IsNoAnswer ? [] : Problems.Simpler(smallest));
        HashSet<Problem> tried = [smallest];
        while (tried.Count <= MostShrinkAttempts && candidates.TryDequeue(out var candidate))
        {
            if (tried.Add(candidate) && Judge(candidate) is { Failed: true } again && again.Symptom == symptom)
            {
                (smallest, evidence, candidates) = (candidate, again, new(Problems.Simpler(candidate)));
            }
        }

        // Round numbers have accidents of their own, so the smaller case must be confirmed afresh.
        return smallest != original.Problem && Confirm(smallest, evidence) is { IsConfirmed: true } shrunk ? shrunk : original;
    }

    private CheckResult Result(JudgedCase judged) =>
        new(name, check.Id, judged.Problem.Model.Name, judged.Finding.Verdict, judged.Finding.Message)
        {
            Measured = judged.Finding.Measured,
            Allowed = judged.Finding.Allowed,
            Table = judged.Finding.Table,
        };

    private CheckResult WithEvidence(JudgedCase judged) => Result(judged) with
    {
        Symptom = judged.Finding.Symptom,
        Case = judged.Problem,
        Request = judged.Finding.Request,
        Charts = judged.Finding.Charts(),
    };
}

using System.Security.Cryptography;
using System.Text;
using FsCheck;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>One check on one solver: judges the cases, confirms a failure on its neighbours, and shrinks it.</summary>
internal sealed class Trial(Subject solver, string name, Check check)
{
    // Each attempt repeats a whole judgement, which may be hundreds of requests to a slow solver.
    private const int MostShrinkAttempts = 6;

    /// <summary>The result over all the generated cases of one model.</summary>
    public CheckResult Run(Model model, ulong seed, int cases, bool illustrate)
    {
        var arbitrary = check.Cases(model);
        var first = Generate(arbitrary, model, seed, 0);
        var count = check.IsCostly ? (cases + 2) / 3 : cases;
        var (passed, skipped) = (0, 0);
        Finding? opening = null, weakest = null, undecided = null;
        for (var index = 0; index < count; index++)
        {
            var problem = index == 0 ? first : Generate(arbitrary, model, seed, index);
            var finding = Confirmed(problem, Judge(problem));
            opening ??= finding;
            if (finding.Failed)
            {
                var (smallest, evidence) = Shrink(arbitrary, problem, finding);
                return Result(smallest, evidence) with { Fingerprint = Fingerprint(first), Metrics = opening.Metrics };
            }

            passed += finding.Verdict == Verdict.Pass ? 1 : 0;
            skipped += finding.Verdict == Verdict.Skipped ? 1 : 0;
            weakest = finding.Verdict == Verdict.Pass && (weakest is null || IsWeaker(finding, weakest)) ? finding : weakest;
            undecided ??= finding.Verdict == Verdict.Inconclusive ? finding : null;
        }

        // Most of the cases that apply must pass; a lone pass among doubts is still a doubt.
        var overall = 2 * passed > count - skipped ? weakest! : undecided ?? opening!;
        var tally = undecided is not null && passed > 0 ? $" {passed} of {count} cases passed; the rest were undecided." : "";
        return Result(first, overall with { Message = overall.Message + tally }) with
        {
            Fingerprint = Fingerprint(first),
            Metrics = opening!.Metrics,
            Charts = illustrate ? opening.Charts() : [],
        };
    }

    /// <summary>The result on one saved problem, as it stands.</summary>
    public CheckResult Replay(Problem problem)
    {
        var finding = Confirmed(problem, Judge(problem));
        return Result(problem, finding) with { Charts = finding.Charts() };
    }

    /// <summary>The result for a solver that the check does not bind, with any observation on <paramref name="model"/>.</summary>
    public CheckResult Exempt(string reason, Model? model, ulong seed)
    {
        var result = new CheckResult(name, check.Id, "", Verdict.Skipped, reason);
        try
        {
            return model is not null && check.Observe(solver, Generate(check.Cases(model), model, seed, 0)) is { } seen
                ? result with { Message = $"{reason} {seen.Message}", Measured = seen.Measured }
                : result;
        }
        catch (Exception exception) when (exception is SolverFailure or SolverDismissed or OracleRefusal)
        {
            return result with { Message = $"{reason} Nothing could be observed. {exception.Message}" };
        }
    }

    /// <summary>A short name for a problem that is the same on every machine.</summary>
    public static string Fingerprint(Problem problem)
    {
        var equations = problem.Model.Field.Equations.Concat(problem.History)
            .Select(f => ExpressionPrinter.ToProtocol(f, problem.Model));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{problem};{string.Join(';', equations)}"));
        return Convert.ToHexStringLower(hash, 0, 4);
    }

    // A case depends on the seed, the check, the model and its own number: never on the solver, nor on what ran before.
    private Problem Generate(Arbitrary<Problem> arbitrary, Model model, ulong seed, int index)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{seed}/{check.Id}/{model.Name}/{index}"));
        var random = new Rnd(BitConverter.ToUInt64(hash, 0), BitConverter.ToUInt64(hash, 8) | 1);
        return arbitrary.Generator.Sample(1, random, 1)[0];
    }

    private bool IsWeaker(Finding finding, Finding than) => check.HigherIsBetter
        ? finding.Measured < than.Measured
        : finding.Measured / finding.Allowed > than.Measured / than.Allowed;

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
            return new(Verdict.Fail, failure.Message) { Symptom = failure.Symptom, IsCertain = failure.Symptom == Symptom.Broke };
        }
        catch (SolverDismissed dismissal)
        {
            return new(Verdict.Inconclusive, dismissal.Message);
        }
        catch (OracleRefusal refusal)
        {
            return new(Verdict.Inconclusive, $"The oracle does not apply. {refusal.Message}");
        }
    }

    private Finding Confirmed(Problem problem, Finding finding) =>
        !finding.Failed || finding.IsCertain || Problems.Neighbours(problem).All(neighbour => Judge(neighbour).Failed)
            ? finding
            : finding with
            {
                Verdict = Verdict.Inconclusive,
                Message = $"{finding.Message} Neighbouring problems do not confirm it.",
            };

    private (Problem, Finding) Shrink(Arbitrary<Problem> arbitrary, Problem problem, Finding finding)
    {
        var (smallest, evidence) = (problem, finding);

        // A solver that gives no answer is often slow to give up.
        var candidates = new Queue<Problem>(
            finding.Symptom.IsNoAnswer ? [] : arbitrary.Shrinker(problem));
        HashSet<Problem> tried = [problem];
        while (tried.Count <= MostShrinkAttempts && candidates.TryDequeue(out var candidate))
        {
            if (tried.Add(candidate) && Judge(candidate) is { Failed: true } again && again.Symptom == finding.Symptom)
            {
                (smallest, evidence, candidates) = (candidate, again, new(arbitrary.Shrinker(candidate)));
            }
        }

        // Round numbers have accidents of their own, and the saved case has to replay.
        return smallest == problem || Confirmed(smallest, evidence).Failed ? (smallest, evidence) : (problem, finding);
    }

    private CheckResult Result(Problem problem, Finding finding) =>
        new(name, check.Id, problem.Model.Name, finding.Verdict, finding.Message)
        {
            Measured = finding.Measured,
            Allowed = finding.Allowed,
            Symptom = finding.Failed ? finding.Symptom : Symptom.None,
            Case = finding.Failed ? problem : null,
            Charts = finding.Failed ? finding.Charts() : [],
        };
}

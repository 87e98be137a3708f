using System.Runtime.CompilerServices;
using PopVerify.Models;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

public sealed class TruthCacheTests
{
    [Test]
    public void Equal_problems_share_an_answer_within_a_run_and_not_after_it()
    {
        Trajectory first;
        using (TruthCache.Open())
        {
            first = Truth.Of(Fresh());
            Assert.That(Task.Run(() => Truth.Of(Fresh())).Result, Is.SameAs(first));
        }

        Assert.That(Truth.Of(Fresh()), Is.Not.SameAs(first));
    }

    [Test]
    public void An_answer_goes_when_its_problem_does()
    {
        var answer = AnswerToAForgottenProblem();
        GC.Collect();

        Assert.That(answer.IsAlive, Is.False);
    }

    [Test]
    public void A_solution_gives_many_threads_what_it_gives_one()
    {
        var (shared, own) = (Truth.Solve(Fresh()), Truth.Solve(Fresh()));
        var times = Problem.Grid(0, 5, 200);
        static double[] Row(ReferenceSolution solution, double t) => [.. solution.Sample([t]).Rows[0], .. solution.ErrorAt(t)];

        Assert.That(times.AsParallel().AsOrdered().Select(t => Row(shared, t)), Is.EqualTo(times.Select(t => Row(own, t))));
    }

    private static Problem Fresh() => LotkaVolterra.Model.At([0, 5]);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference AnswerToAForgottenProblem() => new(Truth.Of(Fresh()));
}

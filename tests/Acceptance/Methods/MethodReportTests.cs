namespace PopVerify.Tests.Acceptance;

public sealed class MethodReportTests
{
    [Test]
    public void A_passing_solver_is_named_and_its_page_is_drawn_from_the_results_file_alone()
    {
        using var scratch = new Scratch();

        var run = CommandLine.Run(
            "verify", "--solver", "dp5", "--check", "method", "--check", "step-control",
            "--shard", "1/1", "--out", scratch["run"]);
        scratch.Write("alone/results.json", scratch.Read("run/results.json"));
        var merge = CommandLine.Run("merge", scratch["alone/results.json"], "--out", scratch["merged"]);

        Assert.That(run.Output, Does.Contain("dp5: It is Dormand-Prince 5(4)."), run.ToString());
        Assert.That(merge.ExitCode, Is.Zero, merge.ToString());
        Assert.That(
            scratch.Read("merged/index.html"),
            Does.Contain("25360/2187").And.Contain("conditions of order 5")
                .And.Contain("Stability region").And.Contain("Step sizes"));
    }
}

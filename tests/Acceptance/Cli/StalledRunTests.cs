using System.Diagnostics;

namespace PopVerify.Tests.Acceptance;

/// <summary>Runs that are slow, or never end.</summary>
public sealed class StalledRunTests
{
    private static readonly string[] Narrow = ["verify", "--check", "order", "--model", "linear", "--model", "food-chain"];

    [Test]
    [Platform(Exclude = "Win")]
    public void Earlier_results_cannot_stand_in_for_a_run_that_was_killed()
    {
        using var scratch = new Scratch();
        using var stuck = new ShellSolver($"{ShellSolver.SayHello}; next; {ShellSolver.StartFamily}; next");
        void Sound(int shard) =>
            CommandLine.Run([.. Narrow, "--solver", "rk4", "--shard", $"{shard}/2", "--out", scratch[$"{shard}"]]);
        Completion Merge() => CommandLine.Run("merge", scratch["1"], scratch["2/results.json"], "--out", scratch["all"]);
        Sound(1);
        Sound(2);
        var earlier = scratch.Read("2/results.json");

        string[] words = [.. Narrow, "--command", stuck.Command, "--timeout", "600", "--shard", "2/2", "--out", scratch["2"]];
        using (var killed = Process.Start(CommandLine.Executable, words))
        {
            stuck.Family();
            killed.Kill(entireProcessTree: true);
            killed.WaitForExit();
        }

        var merge = Merge();
        Assert.That((merge.ExitCode, scratch.Read("2/results.json")), Is.EqualTo((2, earlier)));
        Assert.That(merge.Error, Does.Contain("the last run into that folder did not finish"));
        Assert.That(CommandLine.Run("compare", scratch["1"], scratch["2"]).Error, Does.Contain("did not finish"));
        Sound(2);
        Assert.That(Merge().ExitCode, Is.Zero);
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_solver_that_has_never_replied_is_pointed_to_reading_and_flushing()
    {
        using var waits = new ShellSolver($"{ShellSolver.SayHello}; next; next");

        var run = CommandLine.Run([.. Narrow, "--command", waits.Command, "--timeout", "0.2", "--out", waits.Folder["out"]]);

        Assert.That(run.ExitCode, Is.EqualTo(1));
        Assert.That(run.Output, Does.Contain("It has never replied").And.Contain("flush").And.Not.Contain("fails the order"));
    }
}

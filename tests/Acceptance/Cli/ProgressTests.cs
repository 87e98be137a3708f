using System.Text;
using PopVerify.Cli;

namespace PopVerify.Tests.Acceptance;

public sealed class ProgressTests
{
    private static readonly TimeSpan Often = TimeSpan.FromMilliseconds(5), Patience = TimeSpan.FromMinutes(1);

    [TestCase("verify", "Checking: ")]
    [TestCase("replay", "Replaying: ")]
    [Platform(Exclude = "Win")]
    public void A_log_gets_a_line_while_one_request_is_still_unanswered(string command, string activity)
    {
        using var slow = new ShellSolver($"{ShellSolver.SayHello}; next; until [ -e seen ]; do sleep 0.05; done");
        string[] narrow = ["--check", "order", "--model", "periodic-logistic", "--out", slow.Folder["out"]];
        CommandLine.Run(["verify", "--solver", "mathnet-rk2", .. narrow]);
        var arguments = command == "verify" ? narrow : Directory.GetFiles(slow.Folder["out/cases"]);
        using var log = new Screen(text =>
        {
            if (text.StartsWith(activity, StringComparison.Ordinal) && !text.Contains("done", StringComparison.Ordinal))
            {
                slow.Folder.Write("seen", "");
            }
        });

        Program.Run([command, .. arguments, "--command", slow.Command], new(TextWriter.Null, log) { ProgressInterval = Often });

        Assert.That(log.ToString(), Does.Match($@"(?m)^{activity}\d+ s so far\.\r?$"));
    }

    [Test]
    public void On_a_terminal_the_bar_is_erased_before_a_warning_and_ends_with_the_results()
    {
        using var screen = new Screen();
        var terminal = new Terminal(screen, screen) { Interactive = true, ProgressInterval = Often };
        terminal.Progress.Begin("Solving");
        terminal.Progress.Update(2, 6);
        terminal.Progress.Update(1, 6);
        void AwaitBar() =>
            Assert.That(SpinWait.SpinUntil(() => screen.ToString().EndsWith("so far.", StringComparison.Ordinal), Patience));

        using (var line = new ProgressLine(terminal))
        {
            AwaitBar();
            line.Terminal.Complain("A warning.");
            AwaitBar();
            line.Terminal.Out.Write("The result.");
            Thread.Sleep(10 * Often);
        }

        const string ErasedBar = @"(\rSolving \[#{10} {20}\] 2 of 6 done, \d+ s so far\.)+\r {60,}\r";
        Assert.That(screen.ToString(), Does.Match($@"^{ErasedBar}popverify: A warning\.\r?\n{ErasedBar}The result\.$"));
    }

    /// <summary>Keeps what is written, and may be read while another thread writes.</summary>
    private sealed class Screen(Action<string>? watch = null) : TextWriter
    {
        private volatile string written = "";

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(string? value)
        {
            written += value;
            watch?.Invoke(value ?? "");
        }

        public override string ToString() => written;
    }
}

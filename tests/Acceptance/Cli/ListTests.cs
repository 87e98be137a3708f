namespace PopVerify.Tests.Acceptance;

public sealed class ListTests
{
    [Test]
    public void The_list_of_models_fits_a_terminal()
    {
        var lines = CommandLine.Run("list", "models").Output.Split('\n');
        Assert.That(lines, Has.One.Match(@"^patches +x1 \.\.\. x30 +r1 \.\.\. b30 +Logistic"));
        Assert.That(lines.Where(line => line.Length > 120), Is.Empty);
    }

    [Test]
    public void The_list_of_solvers_fits_a_terminal()
    {
        var lines = CommandLine.Run("list", "solvers").Output.Split('\n');
        Assert.That(lines, Has.One.Match(@"^kahan .* only for lotka-volterra, and \d+ more$"));
        Assert.That(lines.Where(line => line.Length > 120), Is.Empty);
    }
}

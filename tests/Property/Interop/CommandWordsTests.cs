using PopVerify.Interop;

namespace PopVerify.Tests.Property;

[Platform(Exclude = "Win", Reason = "A backslash is no escape there.")]
public sealed class CommandWordsTests
{
    [TestCase("  python3\tsolver.py  ", "python3", "solver.py")]
    [TestCase("run 'my solver.py' \"a b\"c", "run", "my solver.py", "a bc")]
    [TestCase(@"run my\ solver '' """"", "run", "my solver", "", "")]
    [TestCase("""run 'a\b"' "c\d\"\\'" """, "run", "a\\b\"", "c\\d\"\\'")]
    [TestCase("run a\\\nb", "run", "ab")]
    [TestCase("run $HOME; * | `x`", "run", "$HOME;", "*", "|", "`x`")]
    public void A_command_is_split_as_by_a_shell_and_nothing_is_expanded(string command, params string[] words) =>
        Assert.That(CommandWords.Split(command), Is.EqualTo(words));

    [TestCase(" ", "is empty")]
    [TestCase("run 'solver", "never closed")]
    public void A_malformed_command_is_refused(string command, string reason) =>
        Assert.That(() => CommandWords.Split(command), Throws.TypeOf<InputException>().With.Message.Contains(reason));
}

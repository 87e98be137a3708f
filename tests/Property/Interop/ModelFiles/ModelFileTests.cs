using System.Text;
using FsCheck.Fluent;
using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Oracles;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class ModelFileTests
{
    private const string Growth = """
        name = "growth"
        [parameters]
        r = { value = 0.5, range = [0.25, 1] }
        tau = 2
        [equations]
        y = "r*y"
        x = "y(t - tau) - x"
        [initial]
        y = 3
        [history]
        x = "1 + r*cos(t)"
        [invariants]
        c = "y*exp(-r*t)"
        [exact]
        y = "3*exp(r*t)"
        """;

    private static IEnumerable<TestCaseData> Savings()
    {
        static TestCaseData Case(string name, string text, Encoding? encoding = null) =>
            new TestCaseData((byte[])[.. encoding?.GetPreamble() ?? [], .. (encoding ?? Encoding.UTF8).GetBytes(text)])
                .SetArgDisplayNames(name);
        yield return Case("plain", Growth);
        yield return Case("byte-order mark", Growth, Encoding.UTF8);
        yield return Case("UTF-16", Growth.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        yield return Case("old Macintosh", Growth.ReplaceLineEndings("\r"));
        yield return Case("code page", $"# Mod\u00e8le\n{Growth}", Encoding.Latin1);
        yield return Case("pasted", $"```toml\n{Growth.Replace(" = ", "\u00a0= ").Replace("\"r*y\"", "\u201cr*y\u201d")}\n```");
        yield return Case("quoted number", Growth.Replace("tau = 2", "tau = \"4/2\""));
        yield return Case(
            "dotted keys", Growth.Replace("r = { value = 0.5, range = [0.25, 1] }", "r.value = 0.5\nr.range = [0.25, 1]"));
    }

    [TestCaseSource(nameof(Savings))]
    public void However_it_is_saved_it_is_the_same_model(byte[] bytes)
    {
        var model = Read(bytes);
        Assert.That(
            model.Parameters.Select(q => q with { Formula = null }),
            Is.EqualTo(new Quantity[] { new("r", 0.5, 0.25, 1), new("tau", 2) }));
        Assert.That(
            model.Variables.Select(q => q with { Formula = null }), Is.EqualTo(new Quantity[] { new("y", 3), new("x", 1.5) }));
        Assert.That(model.Field.Equations[0], Is.EqualTo(new Parameter(0) * new Variable(0)));
        Assert.That(model.At([0]).History.Select(past => past.Evaluate(-Math.PI, [], [0.5, 2])), Is.EqualTo(new[] { 3, 0.5 }));
    }

    [TestCase("lambda")]
    [TestCase("e")]
    [TestCase("pi")]
    [TestCase("\u03b2")]
    [TestCase("\u03bb\u2081")]
    [TestCase("gr\u00f6\u00dfe_2")]
    [TestCase("\U0001d6fc")]
    [TestCase("\u5154")]
    public void Any_reasonable_name_works_without_quotes(string name)
    {
        var model = Read($"[parameters]\n{name} = 2\n[equations]\n{name}x = \"{name}*{name}x\"\n[initial]\n{name}x = 3");
        Assert.That(model.Field.Equations[0].Evaluate(0, [3], [model.At([0])[name]]), Is.EqualTo(6));
    }

    [TestCase("\"r*y\"", "\"r*yy\"", "line 6, column 8: Unknown name 'yy'. Did you mean 'y'")]
    [TestCase("\"r*y\"", "\"\"\"\nr*\\\n  \\u0079*q\"\"\"", "line 8, column 10: Unknown name 'q'")]
    [TestCase("\"r*y\"", "r*y", "line 6, column 5: This is not valid TOML. A value is one number, or a formula in quotes.")]
    [TestCase("y = \"r*y\"", "y' = \"r*y\"", "An equation's key is its variable alone")]
    [TestCase("y = \"r*y\"", "dy/dt = \"r*y\"", "An equation's key is its variable alone")]
    [TestCase("0.25, 1", "0.25, \"tau\"", "line 3, column 35: This value of 'range' cannot depend on a parameter")]
    [TestCase("[initial]", "[parameters]\nk = 1\n[initial]", "line 8, column 2: The table 'parameters' already began on line 2")]
    [TestCase("tau = 2", "tau = 2,5", "Write a decimal with a point")]
    [TestCase("tau = 2", "tau = .5", "a digit on each side")]
    [TestCase("tau = 2", "tau = nan", "line 4, column 7: 'tau' needs a finite number")]
    [TestCase("tau = 2", "tau = 2\ntau = 3", "line 5, column 1: 'tau' is already defined on line 4")]
    [TestCase("tau = 2", "tau = 2\nx = 3", "'x' is both a parameter and a variable")]
    [TestCase("tau = 2", "t = 2", "'t' is the time")]
    [TestCase("range", "rnage", "Did you mean 'range'?")]
    [TestCase("[0.25, 1]", "[1, 0.25]", "Write a range as [low, high]")]
    [TestCase("[initial]", "[inital]", "line 8, column 2: Unknown table 'inital'. Did you mean 'initial'?")]
    [TestCase("y = 3", "Y = 3", "'Y' has no equation. Did you mean 'y'")]
    [TestCase("y = 3", "", "line 6, column 1: 'y' has no start")]
    [TestCase("r*cos(t)", "y", "cannot use the variable 'y'")]
    public void A_fault_has_a_place_and_a_remedy(string right, string wrong, string message) =>
        Assert.That(() => Read(Growth.Replace(right, wrong)), Throws.InstanceOf<InputException>().With.Message.Contains(message));

    [TestCase("lotka-volterra", "lotka-volterra-file")]
    [TestCase("extinction", "extinction")]
    [TestCase("slow-fast", "slow-fast")]
    public void A_file_has_the_name_that_the_first_release_gave_it(string stated, string name)
    {
        var model = Read(Growth.Replace("growth", stated));
        Assert.That((model.Name, ModelCatalogue.IsBuiltIn(model)), Is.EqualTo((name, false)));
    }

    [TestCase("x{0} = \"1\"\n", ModelFile.MostVariables + 1, "the limit is 5000")]
    [TestCase("# comment {0}\n", ModelFile.MostTomlBytes / 8, "the limit of 4 MB")]
    [TestCase("x = [[[[", 1, "not valid TOML")]
    [TestCase("x = {{ ", 50_000, "not valid TOML")]
    [TestCase("[", 50_000, "not valid TOML")]
    public void Size_and_depth_are_limited(string part, int count, string message) => Assert.That(
        () => Read("[equations]\n" + string.Concat(Enumerable.Range(0, count).Select(i => string.Format(null, part, i)))),
        Throws.InstanceOf<InputException>().With.Message.Contains(message));

    [TestCase("[")]
    [TestCase("{ a = ")]
    public void Deep_nesting_is_named_in_the_terms_of_a_model_file(string opening) => Assert.That(
        () => Read("[equations]\nx = " + string.Concat(Enumerable.Repeat(opening, 1000))),
        Throws.InstanceOf<InputException>().With.Message.Contains("nested too deeply").And.Message.Not.Contains("MaxDepth"));

    // The second byte of each text's last character is a backslash.
    [TestCase(932, "\u3046\u3055\u304e\u306e\u8868")]
    [TestCase(932, "\u500b\u4f53\u6570\u8868")]
    public void A_description_in_a_code_page_of_two_bytes_is_read(int page, string text)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes($"description = \"{text}\"\n{Growth}");
        var file = ModelFile.Read(new MemoryStream(bytes), "model.toml");
        Assert.That(file.Model.Description, Is.EqualTo(text));
        Assert.That(file.Notes, Has.One.Contains("shift_jis"));
    }

    [Property(Replay = "21,23", MaxTest = 1500)]
    public FsCheck.Property A_damaged_file_is_read_or_refused() => Prop.ForAll(Damage.To(Growth), bytes =>
    {
        try
        {
            var model = Read(bytes);
            _ = (PositiveOrthant.Holds(model), model.Invariants.Select(i => StatedInvariant.Refute(model, i.Formula)).ToList());
            return ModelText.From(model).ToModel().Is(model);
        }
        catch (InputException refusal)
        {
            return refusal.Message.StartsWith("model.toml", StringComparison.Ordinal);
        }
    });

    internal static Model Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static Model Read(byte[] bytes) => ModelFile.Read(new MemoryStream(bytes), "model.toml").Model;
}

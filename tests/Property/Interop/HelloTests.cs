using System.Text;
using PopVerify.Interop;

namespace PopVerify.Tests.Property;

public sealed class HelloTests
{
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "fixed", "order": 4, "claims": ["backward"]}""")]
    [TestCase("""{"protocol": 1.0, "name": "a", "stepping": "fixed", "order": 4.0, "claims": "backward", "more": {"x": NaN}}""")]
    [TestCase("""{"protocol": [1], "name": ["a"], "stepping": ["fixed"], "order": [4], "claims": ["backward"], "models": {}}""")]
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "fixed", "order": 4, "claims": ["backward"], "precision": null}""")]
    public void Each_way_of_writing_a_hello_reads_the_same(string line) =>
        Assert.That(Read(line), Is.EqualTo(new Hello("a", SolverClaims.FixedStep(4) with { Backward = true })));

    [Test]
    public void Every_claim_survives_being_sent()
    {
        var claims = SolverClaims.Adaptive(5) with
        {
            RungeKutta = true,
            Positive = true,
            Symmetric = true,
            Backward = true,
            Delay = true,
            Stiff = true,
            Symplectic = true,
            MaxStep = true,
            Switches = true,
            Events = true,
            Resets = true,
            MaxVariables = 1,
            SinglePrecision = true,
        };
        var read = Hello.Read(new Hello("<é\n\">", claims with { Models = ["linear"] }).ToLine(), Assert.Fail);

        Assert.That((read.Name, read.Claims with { Models = null }), Is.EqualTo(("<é\n\">", claims)));
        Assert.That(read.Claims.Models, Is.EqualTo(["linear"]));
    }

    [Test]
    public void An_unknown_claim_is_ignored_with_a_warning()
    {
        var warnings = new List<string>();
        var line = """{"protocol": 1, "name": "a", "stepping": "adaptive", "claims": ["backwards"]}"""u8.ToArray();
        var hello = Hello.Read(line, warnings.Add);

        Assert.That(hello.Claims, Is.EqualTo(SolverClaims.Adaptive()));
        Assert.That(warnings, Has.One.Contains("Did you mean 'backward'"));
    }

    [TestCase("""{"protocol": 1,""", "not one JSON object")]
    [TestCase("""{"protocol": 2}""", "\"protocol\" is 2")]
    [TestCase("""{"protocol": 1, "name": " "}""", "\"name\" is \" \"")]
    [TestCase("""{"protocol": 1, "name": "a"}""", "\"stepping\" is missing")]
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "fixed"}""", "\"order\" is missing")]
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "adaptive", "order": 4.5}""", "\"order\" is 4.5")]
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "fixed", "order": 1e30}""", "\"order\" is 1e30")]
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "adaptive", "claims": [1]}""", "\"claims\" is [1]")]
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "adaptive", "precision": "half"}""", "\"precision\" is \"half\"")]
    [TestCase("""{"protocol": 1, "name": "a", "stepping": "adaptive", "max_variables": 0}""", "\"max_variables\" is 0")]
    public void A_bad_hello_is_refused_by_its_key(string line, string reason) =>
        Assert.That(() => Read(line), Throws.TypeOf<ProtocolException>().With.Message.Contains(reason));

    private static Hello Read(string line) => Hello.Read(Encoding.UTF8.GetBytes(line), Assert.Fail);
}

using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

/// <summary>
/// Models built so that a quiet stretch or a few samples mislead, and what the analysis says held to the truth.
/// </summary>
public sealed class AnalysisStatementTests
{
    [Property(Replay = "3,5", MaxTest = 15)]
    public FsCheck.Property Rest_is_where_the_last_change_leaves_it() => ForSeeds(random =>
    {
        var (late, harvest) = (random.Next(1, 10) * Math.Pow(10, random.Next(2, 6)), random.Next(1, 9) / 10.0);
        FormattableString[] onsets =
            [$"(1 + tanh(t - {late}))/2", $"if(t < {late}, 0, 1)", $"effort", $"1/(1 + exp({late} - t))"];
        var analysis = Analyse($$"""
            series.effort = { times = [{{late}}, {{late + 5}}], values = [0, 1] }
            equations.x = 'x*(1 - x) - {{harvest}}*x*{{FormattableString.Invariant(onsets[random.Next(onsets.Length)])}}'
            initial.x = 1
            """);

        Assert.That(analysis.Run.Rests, Is.True);
        Assert.That(analysis.Run.Stillness!.State, Is.EqualTo(new[] { 1 - harvest }).Within(1e-9));
        Assert.That(analysis.Search.Value!.Equilibria.Select(rest => rest.State[0]).Order(), Is.EqualTo(new[] { 0, 1 - harvest })
            .Within(1e-9));
    });

    [Property(Replay = "7,9", MaxTest = 20)]
    public FsCheck.Property What_a_late_or_brief_input_changes_is_no_invariant() => ForSeeds(random =>
    {
        var (when, width) = (random.Next(1, 10) * Math.Pow(10, random.Next(5)), Math.Pow(10, -random.Next(4)));
        FormattableString[] inputs =
        [
            $"exp(-((t - {when})/{width})^2)'", $"if(t > {when} and t < {when + width}, 1, 0)'",
            $"if(mod(t, {when + 2}) > {when + 2 - width}, 1, 0)'", $"0'\n[[events]]\nat = {when}\nset.a = 'a + 1'",
        ];
        var input = FormattableString.Invariant(inputs[random.Next(inputs.Length)]);
        var model = Read($"initial = {{ a = 1, b = 1, c = 1 }}\n[equations]\nb = '-b*c/3'\nc = 'b*c/3'\na = '-a + {input}");
        var found = InvariantSearch.Find(model.At([0, 1]), new([0], [[1, 1, 1]]));

        Assert.That(
            found.Select(formula => ExpressionPrinter.ToText(formula, model)), Does.Contain("b + c").And.None.Contain("a"));
        Assert.That(found.Select(formula => StatedInvariant.Refute(model, formula)), Is.All.Null);
        Assert.That(
            StatedInvariant.Refute(model, ExpressionParser.For(model).Parse("log(a) + t")), Does.Contain("is not constant"));
    });

    [Property(Replay = "11,13", MaxTest = 15)]
    public FsCheck.Property A_found_invariant_holds_as_it_is_printed() => ForSeeds(random =>
    {
        var (a, b, c, d) =
            (0.5 + random.NextDouble(), 0.5 + random.NextDouble(), 0.5 + random.NextDouble(), 0.5 + random.NextDouble());
        var model = Read($"equations = {{ x = 'x*({a:R} - {b:R}*y)', y = 'y*({d:R}*x - {c:R})' }}\ninitial = {{ x = 1, y = 2 }}");
        var printed = ExpressionPrinter.ToText(InvariantSearch.Find(model.At([0, 1]), new([0], [[1, 2]])).Single(), model);
        var formula = ExpressionParser.For(model).Parse(printed);

        Assert.That(StatedInvariant.Refute(model, formula), Is.Null);
        Assert.That(
            formula.Evaluate(0, [3, 5], []), Is.EqualTo((3 * d - c * Math.Log(3) + 5 * b - a * Math.Log(5)) / d).Within(1e-10));
    });

    [Property(Replay = "17,19", MaxTest = 10)]
    public FsCheck.Property Events_make_the_cycle_that_their_closed_form_has() => ForSeeds(random =>
    {
        var (rate, every, threshold) = (random.Next(1, 20) / 10.0, random.Next(1, 30) / 4.0, random.Next(55, 95) / 100.0);
        var dosed = new AnalysisResults(Read(
            $"equations.x = '-{rate}*x'\ninitial.x = 0.5\n[[events]]\nat = {every}\nevery = {every}\nset.x = 'x + 1'"));
        var harvested =
            Analyse($"equations.x = '{rate}*x*(1 - x)'\ninitial.x = 0.1\n[[events]]\nwhen = 'x > {threshold}'\nset.x = 'x/2'");
        var (peak, range) = (1 / (1 - Math.Exp(-rate * every)), dosed.Solution.Ranges[0]);

        Assert.That(dosed.Solution.Run.Cycle!.Period, Is.EqualTo(every).Within(1e-12));
        Assert.That(new[] { range.Least, range.Mean, range.Greatest }, Is.EqualTo(new[] { peak - 1, 1 / (rate * every), peak })
            .Within(1e-6 * peak));
        Assert.That(dosed.Equilibria.Value, Is.Null);
        Assert.That(harvested.Run.Cycle!.Period, Is.EqualTo(Math.Log((2 - threshold) / (1 - threshold)) / rate).Within(1e-9));
        Assert.That(harvested.Kolmogorov.Value, Is.Null);
    });

    [Property(Replay = "23,29", MaxTest = 100)]
    public FsCheck.Property Bounds_hold_every_value_of_a_formula() => ForSeeds(random =>
    {
        string[] forms =
        [
            "sin(#)", "cos(#)", "tan(#)", "exp(#)", "tanh(#)", "cosh(#)", "abs(#)", "(#)^2", "(#)^3", "(#)^(-2)", "floor(#)",
            "# - #", "(#)*(#)", "(#)/(#)", "if(# < #, #, #)", "max(#, #)", "2^(#)", "sqrt(#)",
        ];
        string Formula(int depth) => depth == 0 ? random.Next(3) == 0 ? $"{random.Next(1, 4)}" : "t"
            : forms[random.Next(forms.Length)].Split('#').Aggregate((left, right) => $"{left}({Formula(depth - 1)}){right}");
        var formula = new ExpressionParser([], []).Parse(Formula(3));
        var (from, length) = (6 * random.NextDouble() - 3, Math.Pow(10, 1 - 3 * random.NextDouble()));
        var bounds = Interval.Of(formula, new(from, from + length), []);
        var values = Problem.Grid(from, from + length, 50).Select(t => formula.Evaluate(t, [], [])).Where(double.IsFinite);

        Assert.That(values.Where(x =>
            x + 1e-9 * (1 + Math.Abs(x)) < bounds.Low || x - 1e-9 * (1 + Math.Abs(x)) > bounds.High), Is.Empty, $"{formula}");
    });

    // The rest is null where there is none, or none can be shown.
    [TestCase("x = '1 - x', y = 'y*(x - 0.99)*(1 - y)'", "x = -200, y = 1e-3", 1.0)]
    [TestCase("x = '1 - x', y = '1e-13*(2 - y)'", "x = 0, y = 1", null)]
    [TestCase("x = '1 - x', y = '1e-10*(2 - y)'", "x = 0, y = 1", 2.0)]
    [TestCase("x = '1 - x', y = '1e-20'", "x = 0, y = 1", null)]
    [TestCase("x = '1 - x', y = '1 - y + exp(-1000*sin(t/5000 + 2)^2)'", "x = 0, y = 1", null)]
    [TestCase("x = '1 - x', y = '1 - y + 1e-30*t^3'", "x = 0, y = 1", null)]
    [TestCase("x = '-x', y = 'if(x < 1e-90, 1, 0) - y'", "x = 1, y = 0", 1.0)]
    [TestCase("x = 'if(x > 0, -x, 0)', y = '1 - y'", "x = 1, y = 0", 1.0)]
    [TestCase("x = 'x*(1 - x)', y = 'y*(2 - x - y)'", "x = 0.5, y = 0", 0.0)]
    public void A_quiet_stretch_is_not_taken_for_rest(string equations, string start, double? rest)
    {
        var run = Analyse($"equations = {{ {equations} }}\ninitial = {{ {start} }}").Run;

        Assert.That(run.Rests ? run.Stillness!.State[1] : (double?)null, rest is null ? Is.Null : Is.EqualTo(rest).Within(1e-6));
    }

    [TestCase("y", "-x - 1e-8*y")]
    [TestCase("y", "-x - y*(t > 1e7)")]
    [TestCase("y*(1 + 1e-40*t^4)", "-x")]
    public void A_stretch_that_nearly_repeats_is_no_cycle(string first, string second) =>
        Assert.That(Analyse($"equations = {{ x = '{first}', y = '{second}' }}\ninitial = {{ x = 1, y = 0 }}").Run.Cycle, Is.Null);

    [Test]
    public void A_cycle_is_not_claimed_before_a_vanishing_variable_sets_off_an_event()
    {
        var run = Analyse($$"""
            equations = { x = 'w*y', y = '-w*x', z = '-z', w = '0' }
            initial = { x = 1, y = 0, z = 1, w = 1 }
            events = [{ when = 'z < 1e-100', set = { w = '2' } }]
            """).Run;

        Assert.That(run.Cycle!.Period, Is.EqualTo(Math.PI).Within(1e-9));
    }

    [TestCase("1 - tanh(x)", "")]
    [TestCase("abs(x) - x/2", "unknown")]
    [TestCase("if(x > 0, 1, -x)", "unknown")]
    [TestCase("min(x, 2) - 2*x + 1", "Stable")]
    public void Saturation_is_no_equilibrium_and_a_switch_has_no_linearisation(string equation, string kinds)
    {
        var search = Analyse($"equations.x = '{equation}'\ninitial.x = -1").Search.Value!;
        var found = search.Equilibria.Select(rest => OracleResult.Of(() => new LocalStability(search.Field, rest)).Value?.Kind);

        Assert.That(string.Join(' ', found.Select(kind => kind?.ToString() ?? "unknown")), Is.EqualTo(kinds));
    }

    [TestCase("x = 'x - 1', y = 'y + 1'", true)]
    [TestCase("x = '3', y = 'y + 1'", true)]
    [TestCase("x = 'x/2'", false)]
    public void A_stated_invariant_must_survive_an_event_where_it_fires(string set, bool holds)
    {
        var model = Read(
            $"equations = {{ x = 'y', y = '-y' }}\ninitial = {{ x = 1, y = 9 }}\n[[events]]\nwhen = 'x > 4'\nset = {{ {set} }}");

        Assert.That(StatedInvariant.Refute(model, new Variable(0) + new Variable(1)), holds
            ? Is.Null
            : Does.Contain("event 1 changes it"));
    }

    private static FsCheck.Property ForSeeds(Action<Random> test) =>
        Prop.ForAll(Gen.Choose(0, 1_000_000).ToArbitrary(), seed => test(new Random(seed)));

    private static Model Read(FormattableString text) => ModelFileTests.Read(FormattableString.Invariant(text));

    private static ModelAnalysis Analyse(FormattableString text) => new(Read(text));
}

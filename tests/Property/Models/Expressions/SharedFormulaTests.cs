using PopVerify.Models;

namespace PopVerify.Tests.Property;

public sealed class SharedFormulaTests
{
    private static readonly Variable X = new(0);

    private static readonly TimeSeries Ramp = new("ramp", [0, 10, 20], [5, 15, 10], isStaircase: false);

    // 2,000 levels are compiled, and 4,900 are interpreted.
    [TestCase(2_000)]
    [TestCase(4_900)]
    public void Nested_definitions_cost_their_number_and_fit_a_small_stack(int levels)
    {
        // Each level is the mean of two uses of the one below, so the whole is x squared.
        Expression Nest() => Enumerable.Range(0, levels / 2).Aggregate(X * X, (below, _) => (below + below) / 2);
        var (rate, slope, results) = (new double[1], new double[1], new List<object?>());
        var thread = new Thread(
            () =>
            {
                var model = ModelOf(Nest());
                model.Field.Compiled.Evaluate(0, [3], [], [], rate);
                model.Field.Jacobian(0, [3], [], [], slope);
                results.Add(Nest().Evaluate(0, [3], []));
                results.Add(Nest() == Nest() && Nest() != Nest().ReplaceLeaves(leaf => leaf is Number ? 3 : leaf));
                results.Add(ModelText.From(model).ToModel().Is(model));
                results.Add(ExpressionPrinter.ToText(Nest(), model).Contains("...", StringComparison.Ordinal));
                results.Add(ProtocolForm.WhyNotSendable(model.Field.Equations) is not null);
            },
            maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        Assert.That(
            results.Prepend(slope[0]).Prepend(rate[0]), Is.EqualTo(new object[] { 9.0, 6.0, 9.0, true, true, true, true }));
    }

    [TestCase(-1, 5, 0)]
    [TestCase(4, 9, 1)]
    [TestCase(10, 15, -0.5)]
    [TestCase(25, 10, 0)]
    public void A_series_is_linear_between_its_points_and_level_beyond(double t, double value, double slope)
    {
        var lookup = new Lookup(Ramp, Expression.Time);
        Expression[] forms = [lookup, Ramp.Expand(Expression.Time), ProtocolForm.Of(lookup), lookup.Derivative(Expression.Time)];
        var results = new double[4];
        new CompiledFormulas(forms).Evaluate(t, [], [], [], results);
        Assert.That(results, Is.EqualTo(new[] { value, value, value, slope }));
    }

    [TestCase("if(x > 0, log(x) + 1/x + x^0.5, -1)")]
    [TestCase("if(x <= -2 or x >= 4, sign(x), max(x, 1)) + (x == 0) - (x != 4)")]
    public void The_protocol_form_has_the_same_value_and_leaves_no_domain(string text)
    {
        var formula = new ExpressionParser(["x"], []).Parse(text);
        var sent = ExpressionPrinter.ToProtocol(formula, ModelOf(formula));
        var read = ExpressionParser.ForProtocol(1, 0, []).Parse(sent);
        double[] points = [-3, -2, 0, 0.25, 4, 5];
        Assert.That(sent, Does.Not.Match("<-|=|if|max|sign| "));
        Assert.That(points.Select(x => read.Evaluate(0, [x], [])), Is.EqualTo(points.Select(x => formula.Evaluate(0, [x], []))));
    }

    [Test]
    public void A_schedule_lands_on_decimals_and_on_its_last_time()
    {
        double[] Times(Schedule schedule) => [.. schedule.Between(0.15, 9, []).Select(occurrence => occurrence.Time)];
        Assert.That(Times(new([0.1], 0.1, 0.4)), Is.EqualTo((double[])[0.2, 0.3, 0.4]));
        Assert.That(Times(new([3, 1], 2, 7)), Is.EqualTo((double[])[1, 3, 5, 7]));
        Assert.That(Times(new([0], (Expression)1 / 3, 5)), Has.Length.EqualTo(15));
    }

    [Test]
    public void A_derived_value_follows_until_it_is_set()
    {
        var (days, gamma) = (new Parameter(0), new Parameter(1));
        var model = Derivation.Settled(new Model(
            "m", [new("x", 0) { Formula = 8 * gamma }], [new("days", 4), new("gamma", 0) { Formula = 1 / days }],
            new([-gamma * X])));
        var problem = model.At([0, 1]);
        Assert.That(problem.With("days", 2)["x"], Is.EqualTo(4));
        Assert.That(problem.With("gamma", 3).With("days", 2)["x"], Is.EqualTo(24));
        Assert.That(problem.With("x", 5).With("days", 2)["x"], Is.EqualTo(5));
        Assert.That(problem.With("days", 7).ExactValues()[2], Is.EqualTo(8 * ((Expression)1 / 7)));
    }

    [Test]
    public void A_stored_model_keeps_its_events_series_and_definitions()
    {
        var warmth = new Lookup(Ramp, Expression.Time - 1) * X;
        var model = ModelOf(Switches.Min(warmth, double.PositiveInfinity)) with
        {
            Variables = [new("t", 1) { Formula = (Expression)1 / 3 }],
            Definitions = [new("[t]", warmth), new("same", warmth), new("alias", X)],
            Events =
            [
                new("dose", [new(0, X + 1)]) { Schedule = new([1, 2], 3, 9), FiresAtStart = true, Priority = -1 },
                new("cull", [new(0, warmth, 2 * X)]) { Trigger = X > Expression.Time, Delay = 2, IsPersistent = false },
            ],
        };
        var read = ModelText.From(model).ToModel();
        Assert.That(read.Is(model));
        Assert.That(read.Definitions, Is.EqualTo(model.Definitions));
        Assert.That(read.Variables, Is.EqualTo(model.Variables));
    }

    private static Model ModelOf(Expression equation) => new("m", [new("x", 1)], [], new([equation]));
}

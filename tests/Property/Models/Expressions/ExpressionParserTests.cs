using FsCheck;
using FsCheck.Fluent;
using PopVerify.Models;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class ExpressionParserTests
{
    private static readonly Model Names = new(
        "names", [new("N", 2), new("\u03b1_1", 3)], [new("lambda", 5), new("e", 7), new("exp", 11), new("pi", 13)], new([0, 0]));

    [Property(Replay = "11,13", MaxTest = 300)]
    public FsCheck.Property Parsing_undoes_printing() => Prop.ForAll(
        Formulas(6, Leaves().Append(Expression.Pi), switches: true).ToArbitrary(),
        formula => Parse(ExpressionPrinter.ToText(formula, Names)) == formula);

    [Property(Replay = "12,13", MaxTest = 300)]
    public FsCheck.Property Parsing_undoes_printing_for_the_protocol() => Prop.ForAll(
        Formulas(6, Leaves().Where(leaf => leaf is not Delayed).Append(new Delayed(1, 0.5))).ToArbitrary(),
        formula => ExpressionParser.ForProtocol(2, 4, [new(1, 0.5)])
            .Parse(ExpressionPrinter.ToProtocol(formula, Names with { Field = new([formula, 0]) })) == formula);

    [Test]
    public void The_micro_sign_and_mu_are_one_name() =>
        Assert.That(new ExpressionParser(["\u00b5"], []).Parse("\u03bc"), Is.EqualTo(new Variable(0)));

    [TestCase("x\u00b2", "Unknown name")]
    [TestCase("x*\U0001F600", "(U+1F600) has no meaning")]
    public void A_character_is_not_taken_for_another(string text, string reason) => Assert.That(
        () => new ExpressionParser(["x", "x2"], []).Parse(text), Throws.TypeOf<FormulaException>().With.Message.Contains(reason));

    [TestCase("-N^2", -4)]
    [TestCase("2^3^2", 512)]
    [TestCase("2**-1*N", 1)]
    [TestCase("12/N/3 - 1 - 1", 0)]
    [TestCase("2e1 + 2*e + .5 + 1.", 35.5)]
    [TestCase("exp*exp(0) + pi + cos(\u03c0)", 23)]
    [TestCase("lambda \u2212 N(t) \u00d7 \u03b1_1", -1)]
    [TestCase("pow(N, 3) + log10(100) + ln(1)", 10)]
    [TestCase("if(N > 1 and not N >= 3, 5, log(-1))", 5)]
    [TestCase("ifelse(N < 1 or N <= 2 and 1 > 2, 5, 6)", 6)]
    [TestCase("(N > 1 & !(N == 3)) * 4 + (N != 2 || N \u2264 1)", 4)]
    [TestCase("min(4, N, 3) + max(-1, -N)", 1)]
    [TestCase("10*floor(-1.5) + ceil(1.2) + sign(-N) + sign(0)", -19)]
    [TestCase("mod(-1, 3) + 10*mod(7.5, N)", 17)]
    public void A_formula_means_what_it_does_in_mathematics(string text, double value) =>
        Assert.That(Parse(text).Evaluate(0, [2, 3], [5, 7, 11, 13]), Is.EqualTo(value).Within(1e-14));

    [TestCase("N(t - 2*lambda)", 10)]
    [TestCase("N(t - lambda - 1)", 6)]
    [TestCase("N(-e + t + 1)", 6)]
    public void A_lag_is_whatever_is_taken_from_t(string text, double lag) =>
        Assert.That(((Delayed)Parse(text)).Lag.Evaluate(0, [], [5, 7, 11, 13]), Is.EqualTo(lag));

    [TestCase("N*lamda", "column 3: Unknown name 'lamda'. Did you mean 'lambda'?")]
    [TestCase("1 +\n sqr(N)", "line 2, column 2: Unknown function 'sqr'. Did you mean 'sqrt'")]
    [TestCase("2N", "column 2: Expected an operator, but found 'N'. To multiply")]
    [TestCase("lambda(1 - N)", "write lambda*(...)")]
    [TestCase("N(t - N)", "A delayed value is written N(t - lag)")]
    [TestCase("(N + 1", "column 7: Expected ')'")]
    [TestCase("1 < N < 3", "column 7: Comparisons do not chain")]
    [TestCase("if(N, 1, 2)", "'if' needs a condition")]
    [TestCase("N > 1 and 2", "column 7: 'and' needs a condition")]
    [TestCase("if(N > 1, 2)", "needs 3 arguments: write if(condition, a, b)")]
    [TestCase("N = 1", "Compare with")]
    [TestCase("1e999", "too large")]
    [TestCase("N; exit()", "column 2: ';'")]
    public void A_fault_has_a_place_and_a_remedy(string text, string message) =>
        Assert.That(() => Parse(text), Throws.TypeOf<FormulaException>().With.Message.Contains(message));

    [TestCase("(", "nested")]
    [TestCase("-", "nested")]
    [TestCase("N^", "nested")]
    [TestCase("sin(", "nested")]
    [TestCase("not ", "nested")]
    [TestCase("min(1,", "nested")]
    [TestCase("N+", "chains")]
    [TestCase("N/", "chains")]
    public void Depth_is_limited(string part, string message) => Assert.That(
        () => Parse(string.Concat(Enumerable.Repeat(part, 5_000)) + "N"),
        Throws.TypeOf<FormulaException>().With.Message.Contains(message));

    [Test]
    public void The_tallest_formula_fits_a_small_stack()
    {
        var jacobian = new double[4];
        var thread = new Thread(
            () =>
            {
                var formula = Parse("N" + string.Concat(Enumerable.Repeat("/N", ExpressionParser.TallestTree - 1)));
                new VectorField([Parse(ExpressionPrinter.ToText(formula, Names)), 0]).Jacobian(0, [1, 1], [], [], jacobian);
            },
            maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        Assert.That(jacobian[0], Is.EqualTo(2 - ExpressionParser.TallestTree));
    }

    private static Expression Parse(string text) => ExpressionParser.For(Names).Parse(text);

    private static IEnumerable<Expression> Leaves() =>
    [
        0, 2, -3, 0.1, 1e-300, -1.5e22, Expression.Time, new Variable(0), new Variable(1),
        .. Enumerable.Range(0, 4).Select(i => new Parameter(i)),
        new Delayed(0, new Parameter(0)), new Delayed(1, new Parameter(1) - 1), new Delayed(1, 2 * new Parameter(1)),
    ];

    private static Gen<Expression> Formulas(int depth, IEnumerable<Expression> leaves, bool switches = false)
    {
        var leaf = Gen.Elements(leaves);
        if (depth == 0)
        {
            return leaf;
        }

        var inner = Formulas(depth - 1, leaves, switches);
        var binary = from op in Gen.Elements(Enum.GetValues<Operator>())
                     from left in inner
                     from right in inner
                     select (Expression)new Binary(op, left, right);
        var call = from function in Gen.Elements(Enum.GetValues<Function>())
                   from argument in inner
                   select (Expression)new Application(function, argument);
        var smooth = Gen.OneOf(leaf, inner.Select(operand => -operand), call, binary, binary, binary);
        var switched = from a in inner
                       from b in inner
                       from comparator in Gen.Elements(Enum.GetValues<Comparator>())
                       let test = new Relation(comparator, a, b)
                       from formula in Gen.Elements<Expression>(
                           test, Switches.If(test, b, -2), Switches.Not(test), Switches.And(
                               Switches.Or(test, b < 1), Switches.Not(test)),
                           Switches.Min(a, b), Switches.Max(a, b), Switches.Mod(a, b),
                           Switches.Sign(a), Switches.Ceil(a), new Floor(a))
                       select formula;
        return switches ? Gen.OneOf(smooth, smooth, smooth, switched) : smooth;
    }
}

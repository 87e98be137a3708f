using PopVerify.Models;

namespace PopVerify.Tests.Property;

public sealed class MathMlTests
{
    private static IEnumerable<TestCaseData> Formulas() => new (string Prefix, double Value)[]
    {
        ("(plus)", 0), ("(times)", 1), ("(plus x 1 2)", 3.5), ("(minus x)", -0.5), ("(divide (minus 3 x) 2)", 1.25),
        ("(power 4 x)", 2), ("(root 9)", 3), ("(root (degree 3) 8)", 2), ("(log 1000)", 3), ("(log (logbase 2) 8)", 3),
        ("(ln exponentiale)", 1), ("(abs -3)", 3), ("(floor -1.5)", -2), ("(ceiling -1.5)", -1), ("(factorial 0)", 1),
        ("(factorial 12)", 479001600), ("(factorial x)", double.NaN), ("(quotient -7 2)", -3), ("(rem -7 2)", -1),
        ("(rem 7 -2)", 1), ("(min 3 x 1)", 0.5), ("(max 3)", 3),
        ("(sec x)", 1 / Math.Cos(0.5)), ("(csc x)", 1 / Math.Sin(0.5)), ("(cot x)", 1 / Math.Tan(0.5)),
        ("(sech x)", 1 / Math.Cosh(0.5)), ("(csch x)", 1 / Math.Sinh(0.5)), ("(coth x)", 1 / Math.Tanh(0.5)),
        ("(arcsin x)", Math.PI / 6), ("(arccos -1)", Math.PI), ("(arctan 1)", Math.PI / 4), ("(arcsec -2)", 2 * Math.PI / 3),
        ("(arccsc 2)", Math.PI / 6), ("(arccot -1)", -Math.PI / 4), ("(arccot 0)", Math.PI / 2), ("(arcsinh -2)", Math.Asinh(-2)),
        ("(arccosh 2)", Math.Acosh(2)), ("(arctanh x)", Math.Atanh(0.5)), ("(arcsech x)", Math.Acosh(2)),
        ("(arccsch x)", Math.Asinh(2)), ("(arccoth -2)", Math.Atanh(-0.5)),
        ("(lt 0 x 1)", 1), ("(lt 0 1 x)", 0), ("(geq 2 2 1)", 1), ("(eq 1 1 2)", 0), ("(neq notanumber notanumber)", 1),
        ("(and)", 1), ("(or)", 0), ("(xor true true true)", 1), ("(implies true false)", 0), ("(not 5)", 0), ("(plus true 1)", 2),
        ("(piecewise (piece 1 (gt x 1)) (piece 2 x) (piece 3 true) (otherwise 4))", 2), ("(piecewise (otherwise 4))", 4),
        ("(piecewise (piece 1 false))", double.NaN), ("(minus infinity)", double.NegativeInfinity), ("(semantics x)", 0.5),
        ("(divide avogadro 1e23)", 6.02214179), ("(@twice (@seven))", 14), ("(@either (gt x 1) (lt x 1))", 1),
        ("<cn type='e-notation'> 1.5 <sep/> -2 </cn>", 0.015), ("<cn type='rational'>1<sep/>8</cn>", 0.125),
    }.Select(entry => new TestCaseData(entry.Prefix, entry.Value).SetArgDisplayNames(entry.Prefix));

    [TestCaseSource(nameof(Formulas))]
    public void An_operator_means_what_MathML_says(string prefix, double value) =>
        Assert.That(With(prefix).Values("y")[0], Is.EqualTo(value).Within(2e-15));

    [TestCase("(diff x)", "line 9: The MathML element <diff> is not supported")]
    [TestCase("(divide x)", "'divide' cannot take 1 argument")]
    [TestCase("(@twice x x)", "'twice' cannot take 2 arguments")]
    [TestCase("(@thrice x)", "No function is called 'thrice'")]
    [TestCase("(@broken 1)", "line 6: Nothing with a value is called 'x' here")]
    [TestCase("(sin (degree 2) x)", "<degree> is not supported")]
    [TestCase("(rateOf (plus x 1))", "rateOf takes the identifier")]
    [TestCase("(delay x time)", "line 9: The lag of this delay varies")]
    [TestCase("(plus y 1)", "define one another")]
    [TestCase("1,5", "'1,5' is not a decimal number")]
    [TestCase("<cn type='integer' base='16'>10</cn>", "is not a decimal number")]
    public void What_cannot_be_read_is_refused_by_name_and_line(string prefix, string message) =>
        Assert.That(() => With(prefix), Throws.InstanceOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_sum_nested_thousands_deep_fits_a_small_stack()
    {
        const int Terms = 4_000;
        var sum = string.Concat(Enumerable.Repeat("<apply><plus/><ci>x</ci>", Terms)) + "<cn>0</cn>"
            + string.Concat(Enumerable.Repeat("</apply>", Terms));
        var value = 0.0;
        var thread = new Thread(() => value = With(sum).Values("y")[0], maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        Assert.That(value, Is.EqualTo(Terms / 2));
    }

    [TestCase("(divide (plus (@f{0} a) (@f{0} a)) 2)", null)]
    [TestCase("(@f{0} (@f{0} a))", "limit")]
    public void Functions_that_call_others_twice_cannot_explode(string body, string? refusal)
    {
        var functions = Enumerable.Range(1, 60).Select(
            i => $"<functionDefinition id='f{i}'>{{(lambda (bvar a) {string.Format(null, body, i - 1)})}}</functionDefinition>");
        double Value() => SbmlText.Read($$"""
            <listOfFunctionDefinitions>{{string.Concat(functions)}}
            <functionDefinition id='f0'>{(lambda (bvar a) (plus a 1))}</functionDefinition></listOfFunctionDefinitions>
            <listOfParameters><parameter id='y'/></listOfParameters>
            <listOfRules><assignmentRule variable='y'>{(@f60 2)}</assignmentRule></listOfRules>
            """).Values("y")[0];
        Assert.That(Value, refusal is null ? Is.EqualTo(3) : Throws.InstanceOf<InputException>().With.Message.Contains(refusal));
    }

    private static Model With(string prefix) => SbmlText.Read("""
        <listOfFunctionDefinitions>
        <functionDefinition id='twice'>{(lambda (bvar y) (plus y y))}</functionDefinition>
        <functionDefinition id='seven'>{(lambda (@twice 3.5))}</functionDefinition>
        <functionDefinition id='either'>{(lambda (bvar a) (bvar b) (or a b))}</functionDefinition>
        <functionDefinition id='broken'>{(lambda (bvar a) x)}</functionDefinition>
        </listOfFunctionDefinitions>
        <listOfParameters><parameter id='x' value='0.5'/><parameter id='y' constant='false'/></listOfParameters>
        <listOfRules><assignmentRule variable='y'>{FORMULA}</assignmentRule></listOfRules>
        """.Replace("FORMULA", prefix));
}

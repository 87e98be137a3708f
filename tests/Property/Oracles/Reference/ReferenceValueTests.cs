using PopVerify.Models;
using PopVerify.Oracles;
using static PopVerify.Tests.Property.DoubleDoubleTests;

namespace PopVerify.Tests.Property;

/// <summary>The reference integrator against values from elsewhere.</summary>
public sealed class ReferenceValueTests
{
    // Computed with mpmath at 40 digits from each model's defaults, at t = 10.
    [TestCase("hongler-filliger", "0.676830203099379092853597670330 0.717149814374969988120338215291")]
    [TestCase("asymmetric-game", "0.594041035470942979519409059064 0.297498402194383801450991877353")]
    [TestCase("lotka-volterra", "1.02634476757508931913868672647 0.909691078136041617548245883482")]
    [TestCase("food-chain", "1.11742420928276181828104055010 0.346942056880367692762607123814 0.894915280779416269116578908810")]
    [TestCase("competition", "0.514737012118804456106218395756 1.06412433146430940106253859576")]
    [TestCase("gourley-kuang", "5.148557758144526449413233e-6 0.2440424632953169512708389 0.3856861066789620966421701")]
    public void Meets_the_reference_table(string model, string values)
    {
        var problem = ModelCatalogue.Find(model)!.At([0, 10]);
        var full = Truth.Solve(problem, ReferencePrecision.Full);
        var fast = Truth.Solve(problem);

        Assert.That(full.At(10).Zip(values.Split(' '), RelativeError), Is.All.LessThan(1e-24));
        Assert.That(fast.At(10).Zip(values.Split(' '), RelativeError), Is.All.LessThan(2e-18));
        Assert.That(full.DigitsAt(10), Is.All.AtLeast(28));
    }

    [TestCase("hongler-filliger", "6.89040918632420883911785498881")]
    [TestCase("asymmetric-game", "13.25128946569880988304394")]
    [TestCase("lotka-volterra", "3.317457068499642156526826")]
    public void Returns_to_the_start_after_the_reference_period(string model, string period)
    {
        var problem = ModelCatalogue.Find(model)!.At([0, 14]);
        var state = Truth.Solve(problem, ReferencePrecision.Full).At(DoubleDouble.Parse(period));

        Assert.That(state.Zip(problem.Initial.Select(Figures.Exact), RelativeError), Is.All.LessThan(2e-24));
    }

    [Test]
    public void Meets_problem_B1_of_DETEST() => Assert.That(
        Truth.Solve(WrittenModel.Of("x' = 2*x*(1 - y); y' = y*(x - 1)", 1, 3).At([0, 20]), ReferencePrecision.Full)
            .Sample([20]).Rows[0],
        Is.EqualTo(new[] { 0.6761876008576667, 0.1860816099640036 }).Within(2e-14));

    [Test]
    public void Meets_the_linear_problem_of_Pauls_test_set()
    {
        var value = Truth.Solve(WrittenModel.Of("y' = y(t - 1)", 1).At([0, 10]), ReferencePrecision.Full).At(10)[0];

        Assert.That(RelativeError(value * 44800, "14640251"), Is.LessThan(1e-30));
    }

    [Test]
    public void Meets_the_logistic_problem_of_Pauls_test_set() => Assert.That(
        Truth.Solve(WrittenModel.Of("n' = n*(1.4 - n(t - 1))", 0.01).At([0, 10]), ReferencePrecision.Full).At(10)[0].Hi,
        Is.EqualTo(1.367208017754907).Within(1e-15));
}

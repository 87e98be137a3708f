using FsCheck;
using FsCheck.Fluent;
using NUnit.Framework;
using PopVerify;
using PopVerify.Testing;

namespace Example;

/// <summary>The samples of docs/library.md.</summary>
public sealed class Tour
{
    [Test]
    public void Models_and_problems()
    {
        var model = Model.Parse("""
            [parameters]
            r = { value = 0.5, range = [0.2, 1] }
            K = 100
            [equations]
            N = "r*N*(1 - N/K)"
            [initial]
            N = 10
            """);
        var problem = model.Until(20, intervals: 4).With("r", 0.8);
        Assert.That(problem.Times, Is.EqualTo(new double[] { 0, 5, 10, 15, 20 }));
        Assert.That(problem.Derivative(0, [50]), Is.EqualTo(new double[] { 20 }));

        var truth = Reference.Solve(problem);
        Assert.That(truth.At(1.5)[0], Is.EqualTo(100 / (1 + 9 * Math.Exp(-0.8 * 1.5))).Within(1e-13));
        Assert.That(truth.ErrorAt(1.5)[0], Is.LessThan(1e-14));
        Assert.That(truth.ErrorOf(problem.SolveWith(new MySolver(), step: 0.01)), Is.LessThan(1e-5));

        var explosive = problem.With("N", -1);
        Assert.That(() => Reference.Solve(explosive), Throws.TypeOf<RefusalException>());
    }

    [Test]
    public void Generated_problems()
    {
        var model = Model.BuiltIn("lotka-volterra").WithRange("a", 1, 2);
        Prop.ForAll(Problems.Of(model), problem =>
            Reference.Solve(problem).ErrorOf(problem.SolveWith(new MySolver(), step: 0.001)) < 1e-4).QuickCheckThrowOnFailure();
    }

    [Test]
    public void Constraints()
    {
        var problem = Model.BuiltIn("lotka-volterra").Until(10);
        var rows = problem.SolveWith(Solver.BuiltIn("dp5"), rtol: 1e-9, atol: 1e-12);
        Assert.That(rows, Follows.Truth(problem).Within(rtol: 1e-6));
        Assert.That(rows, Conserves.Invariants(problem) & Stays.Positive(problem));
    }

    [Test]
    public void Measured_order()
    {
        var problem = Model.BuiltIn("periodic-logistic").Until(2);
        var order = Order.Of(problem, (asked, step) => asked.SolveWith(new MySolver(), step));
        Assert.That(order, Is.EqualTo(2).Within(0.1));
    }

    [Test]
    public void A_whole_verification()
    {
        var run = Conformance.Verify(new MySolver(), new() { Checks = ["order", "order-conditions"] });
        Assert.That(run.Passed, run.ToString());
    }
}

public sealed class MyModelTests : SolverConformance<MySolver>
{
    protected override IEnumerable<Model> Models => [Model.BuiltIn("competition").WithRange("a1", 0.9, 1.2)];
}

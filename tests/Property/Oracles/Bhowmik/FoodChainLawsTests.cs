using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;
using static PopVerify.Tests.Property.GeneratedSystem;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class FoodChainLawsTests
{
    [Property(Replay = "1,1", MaxTest = 25)]
    public FsCheck.Property The_log_balance_grows_at_the_imbalance() =>
        Prop.ForAll(Between(0.5, 1.5).ArrayOf(10).ToArbitrary(), p =>
        {
            var problem = new Problem(FoodChain.Model, p[..7], p[7..], [0, 3]);
            var laws = Laws(problem);
            var growth = laws.LogBalance(Solution(problem).Rows[^1]) - laws.LogBalance(problem.Initial);
            return Math.Abs(growth - 3 * laws.Imbalance) < 1e-12;
        });

    [Property(Replay = "2,1", MaxTest = 25)]
    public FsCheck.Property A_balanced_chain_keeps_its_energy() => Prop.ForAll(Between(0.5, 1.5).ArrayOf(10).ToArbitrary(), p =>
    {
        var problem = new Problem(FoodChain.Model, p[..7], p[7..], [0, 10]).With("F", p[0] * p[6] / p[1]);
        var laws = Laws(problem);
        return Math.Abs(laws.Energy(Solution(problem).Rows[^1]) - laws.Energy(problem.Initial)) < 1e-12;
    });

    [Test]
    public void The_chain_is_found_in_any_order()
    {
        var laws =
            FoodChainLaws.Of(LotkaVolterraSystem.Of(Recognise("z' = 17*y*z - 13*z; x' = x*(2 - 3*y); y' = y*(7*x - 5 - 11*z)")));

        Assert.That(laws.Imbalance, Is.EqualTo(-5));
        Assert.That(() => laws.Energy([1, 1, 1]), Refuses("AG = BF"));
    }

    [TestCase("x' = x*(1 - y); y' = y*(x - 1)")]
    [TestCase("x' = x*(1 - x - y); y' = y*(x - 1 - z); z' = z*(y - 1)")]
    [TestCase("x' = x*(1 - y); y' = y*(x - 1 - z); z' = z*(y + 1)")]
    public void Other_systems_are_refused(string equations) =>
        Assert.That(() => FoodChainLaws.Of(LotkaVolterraSystem.Of(Recognise(equations))), Refuses("not a chain"));

    [Test]
    public void Correction_7_orbits_close_only_when_AG_is_BF()
    {
        double[] deathRates = [1, 1.1, 0.9];
        var problems = Array.ConvertAll(deathRates, f => FoodChain.Model.At([0, .. Problem.Grid(50, 60, 5000)]).With("F", f));
        var late = Array.ConvertAll(problems, problem => Solution(problem).Rows.Skip(1).ToList());

        Assert.That(
            problems.Select(problem => Laws(problem).Fate),
            Is.EqualTo(new[] { FoodChainFate.Periodic, FoodChainFate.TopPredatorDiesOut, FoodChainFate.Unbounded }));
        Assert.That(late[0].Min(state => double.Hypot(state[0] - 1, state[1] - 2) + Math.Abs(state[2] - 1)), Is.LessThan(0.005));
        Assert.That(late[1].Max(state => state[2]), Is.LessThan(0.05));
        Assert.That(late[2].Min(state => Math.Min(state[0], state[2])), Is.GreaterThan(5));
    }

    internal static FoodChainLaws Laws(Problem problem) => FoodChainLaws.Of(LotkaVolterraSystem.Of(KolmogorovSystem.Of(problem)));
}

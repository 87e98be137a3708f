using FsCheck;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Verification;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

/// <summary>What holds for every built-in model, so that a new one is tested without a new test.</summary>
public sealed class CatalogueTests
{
    [Property(Replay = "4,3", MaxTest = 100)]
    public FsCheck.Property Every_invariant_is_constant() => Prop.ForAll(Cases(model => !model.Invariants.IsEmpty), problem =>
        problem.Model.Invariants.All(invariant =>
            new Drift(problem, invariant).Along(Truth.Of(problem)).All(drift => drift < 1e-14)));

    [Property(Replay = "5,3", MaxTest = 100)]
    public FsCheck.Property Every_rest_point_has_no_slope() => Prop.ForAll(Cases(RestPoints.Models.Contains), problem =>
        RestPoints.Of(problem).All(point => Slope(problem, point).All(slope => Math.Abs(slope) < 1e-14)));

    [Property(Replay = "6,3", MaxTest = 200)]
    public FsCheck.Property Compiled_code_computes_what_the_tree_says() =>
        Prop.ForAll(Cases(model => !model.HasDelays), problem =>
            Slope(problem, [.. problem.Initial]).SequenceEqual(
                problem.Model.Field.Equations.Select(f =>
                    f.Evaluate(problem.End, problem.Initial.AsSpan(), problem.Parameters.AsSpan()))));

    [Property(Replay = "7,3", MaxTest = 100)]
    public FsCheck.Property The_Jacobian_is_the_limit_of_differences() => Prop.ForAll(Cases(model => !model.HasDelays), problem =>
    {
        const double H = 1e-6;
        var n = problem.Size;
        var jacobian = Enumerable.Repeat(double.NaN, n * n).ToArray();
        problem.Model.Field.Jacobian(problem.End, problem.Initial.AsSpan(), problem.Parameters.AsSpan(), [], jacobian);

        // The rounding of a nudged variable is magnified by the largest entry, which is about 1000 in a stiff model.
        var roundOff = 1e-15 / H * jacobian.Max(Math.Abs);
        double[] Nudged(int j, double by) => Slope(problem, [.. problem.Initial.SetItem(j, problem.Initial[j] + by)]);
        return Enumerable.Range(0, n).All(j =>
            Nudged(j, H).Zip(Nudged(j, -H), (up, down) => (up - down) / (2 * H))
                .Select((slope, i) => slope - jacobian[i * n + j])
                .All(e => Math.Abs(e) < 1e-7 + roundOff));
    });

    [Property(Replay = "8,3", MaxTest = 100)]
    public FsCheck.Property A_population_model_stays_positive() => Prop.ForAll(Cases(model => model.IsPopulation), problem =>
        Truth.Of(problem).Rows.All(row => row.All(y => y > 0)));

    [Property(Replay = "9,3", MaxTest = 100)]
    public FsCheck.Property Simpler_and_neighbouring_problems_stay_within_the_ranges() => Prop.ForAll(Cases(_ => true), problem =>
        Problems.Simpler(problem).Concat(Problems.Neighbours(problem)).All(other =>
            other.Model.Parameters.Concat(other.Model.Variables).All(q => other[q.Name] >= q.Low && other[q.Name] <= q.High)));

    [Test]
    public void The_trees_of_each_size_are_as_many_as_Cayley_counted() => Assert.That(
        RootedTrees.UpTo(10).CountBy(tree => tree.Nodes).Select(count => count.Value),
        Is.EqualTo(new[] { 1, 1, 2, 4, 9, 20, 48, 115, 286, 719 }));

    [Test]
    public void The_trees_up_to_order_four_give_the_classical_conditions() => Assert.That(
        RootedTrees.UpTo(4).Select(tree => $"{tree.Weight} {tree.Density}"),
        Is.EquivalentTo(new[] { " 1", "c 2", "c^2 3", "A(c) 6", "c^3 4", "c*A(c) 8", "A(c^2) 12", "A(A(c)) 24" }));

    [Test]
    public void An_estimated_span_is_about_one_cycle_in_any_unit_of_time([Values(1e-6, 1, 1e6)] double rate)
    {
        var builder = new ModelBuilder("spring", "");
        var (x, y) = (builder.Variable("x", 1, 1, 1), builder.Variable("y", 0, 0, 0));

        Assert.That(TimeScale.Span(builder.Build(rate * y, -rate * x)) * rate, Is.EqualTo(Math.Tau).Within(10).Percent);
    }

    [Test]
    public void An_estimated_span_ends_before_a_blow_up() =>
        Assert.That(1.2 * TimeScale.Span(BlowUp.Model with { Span = null }), Is.LessThan(1));

    private static Arbitrary<Problem> Cases(Func<Model, bool> which) =>
        Gen.Elements(ModelCatalogue.All.Where(which)).SelectMany(DrawnProblems.Of).ToArbitrary();

    private static double[] Slope(Problem problem, double[] state)
    {
        var slope = new double[problem.Size];
        problem.Model.Field.Compiled.Evaluate(problem.End, state, problem.Parameters.AsSpan(), [], slope);
        return slope;
    }
}

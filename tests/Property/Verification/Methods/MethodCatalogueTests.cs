using System.Numerics;
using PopVerify.Verification;

namespace PopVerify.Tests.Property;

public sealed class MethodCatalogueTests
{
    private static IEnumerable<string> Titles => MethodCatalogue.All.Select(method => method.Title);

    [TestCaseSource(nameof(Titles))]
    public void Each_set_of_weights_has_exactly_its_stated_order(string title)
    {
        var method = Find(title);

        Assert.Multiple(() =>
        {
            Assert.That(method.Tableau.A.Select(row => row.Length), Is.EqualTo(Enumerable.Range(0, method.Tableau.Stages)));
            Assert.That(Order(method.Tableau), Is.EqualTo(method.Order));
            if (method.EmbeddedWeights is { } lower)
            {
                Assert.That(lower, Has.Length.EqualTo(method.Tableau.Stages));
                Assert.That(Order(method.Tableau with { B = lower }), Is.EqualTo(method.EmbeddedOrder));
            }

            if (method.CoarseWeights is { } coarse)
            {
                Assert.That(Order(method.Tableau with { B = coarse }), Is.EqualTo(3));
            }
        });
    }

    [Test]
    public void Leaving_out_spare_stages_keeps_the_order() =>
        Assert.That(MethodCatalogue.Forms.Where(form => Order(form.Tableau) != form.Order).Select(form => form.Title), Is.Empty);

    // The roots of R(z) = 1 or -1, where R is the exponential series up to the order. Dormand and Prince's adds z^6/600.
    [TestCase("Euler's method", 2)]
    [TestCase("Kutta's third-order method", 2.5127)]
    [TestCase("the classical RK4", 2.7853)]
    [TestCase("Dormand-Prince 5(4)", 3.3066)]
    public void The_real_stability_limit_is_the_known_one(string title, double limit) =>
        Assert.That(new StabilityRegion(Find(title).Tableau).RealLimit(), Is.EqualTo(limit).Within(1.1e-3));

    [Test]
    public void The_region_of_Eulers_method_is_a_circle() =>
        Assert.That(
            new StabilityRegion(Find("Euler's method").Tableau).Edge().Select(z => (z + 1).Magnitude),
            Is.All.EqualTo(1).Within(1e-9));

    [TestCaseSource(nameof(Titles))]
    public void The_edge_of_each_region_closes_without_a_jump(string title)
    {
        var region = new StabilityRegion(Find(title).Tableau);

        var edge = region.Edge();

        Assert.That(edge[^1], Is.EqualTo(Complex.Zero));
        Assert.That(edge.Zip(edge.Skip(1), (a, b) => (a - b).Magnitude).Max(), Is.LessThan(0.2));
        Assert.That(edge.Min(z => (z + region.RealLimit()).Magnitude), Is.LessThan(0.1));
    }

    [TestCase(44275 / 110592.0 + 1e-15, 3e-15, "44275/110592")]
    [TestCase(-1 / 3.0, 1e-15, "-1/3")]
    [TestCase(0.3333, 1e-15, "0.3333")]
    [TestCase(0.3333333, 1e-15, "0.3333333")]
    [TestCase(-1e-17, 1e-15, "0")]
    [TestCase(Math.PI, 1e-12, "3.14159265359")]
    [TestCase(Math.PI, 1e-5, "3.1416")]
    public void A_fraction_is_given_only_where_it_is_no_coincidence(double value, double uncertainty, string expected) =>
        Assert.That(Fractions.Format(value, uncertainty), Is.EqualTo(expected));

    private static PublishedMethod Find(string title) => MethodCatalogue.All.Single(method => method.Title == title);

    // Coefficients are held to a few units in their last place, and times to those of the rows whose sums they are.
    private static int Order(ButcherTableau tableau)
    {
        var uncertainty = tableau.Map((place, value) =>
            1e-15 * (place.IsTime ? tableau.A[place.Row].Sum(Math.Abs) : Math.Abs(value)));
        return OrderConditions.Of(tableau, uncertainty, roundOff: 1e-14).Order;
    }
}

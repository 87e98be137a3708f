using System.Text.RegularExpressions;
using FsCheck.Fluent;
using PopVerify.Oracles;
using static PopVerify.Tests.Property.GeneratedSystem;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

/// <summary>Kolmogorov form, Lotka-Volterra form, seasons and trophic roles, read from equations.</summary>
public sealed class RecognitionTests
{
    [TestCase("x' = x*(1.5 - 0.25*x - 2*y); y' = y*(0.5*x - 3)")]
    [TestCase("x' = 1.5*x*(1 - x/6) - 2*y*x; y' = -3*y + x*y/2")]
    [TestCase("x' = x^2*(1.5/x - 0.25) - 2*x*y; y' = 3*y*(x/6 - 1)")]
    public void Lotka_Volterra_form_is_read_from_any_spelling(string equations)
    {
        var system = LotkaVolterraSystem.Of(Recognise(equations));

        Assert.That(system.Growth, Is.EqualTo(new[] { 1.5, -3 }).Within(1e-13));
        Assert.That(system.Interactions.ToRowMajorArray(), Is.EqualTo(new[] { -0.25, -2, 0.5, 0 }).Within(1e-13));
    }

    [Test]
    public void A_huge_carrying_capacity_keeps_its_digits() => Assert.That(
        LotkaVolterraSystem.Of(Recognise("n' = 0.3*n*(1 - n/7e9)")).InteriorEquilibrium()[0],
        Is.EqualTo(7e9).Within(1e-12).Percent);

    [TestCase("x' = 0.01 + x*(1 - x)", "x' is not 0 when x is 0")]
    [TestCase("s' = -s*i; i' = s*i - i; r' = i", "r' is not 0 when r is 0")]
    [TestCase("x' = x*(1 - x(t - 1))", "delays")]
    [TestCase("x' = x*sqrt(1 - x)", "not defined")]
    [TestCase("x' = x*(1 - x) - x*y/(1 + x); y' = y*(x - 1)", "rate of x is not linear")]
    [TestCase("x' = x*(1 + sin(t) - x)", "depend on time")]
    public void Other_forms_are_refused(string equations, string reason) =>
        Assert.That(() => LotkaVolterraSystem.Of(Recognise(equations)), Refuses(reason));

    [TestCase("1", 0.0)]
    [TestCase("1 + 0*sin(t)", 0.0)]
    [TestCase("1 + sin(2*pi*(t - 80)/365)", 365.0)]
    [TestCase("exp(cos(pi*t)) + sin(2*pi*t/3)", 6.0)]
    [TestCase("1 + sin(t) + sin(sqrt(2)*t)", null)]
    [TestCase("1 + sin(t*t)", null)]
    [TestCase("exp(-t)", null)]
    public void The_period_is_read_from_the_seasons(string growth, double? period) =>
        Assert.That(
            Recognise($"x' = x*({growth} - x)").Period,
            period is null ? Is.Null : Is.EqualTo(period.Value).Within(1e-12));

    [Property(Replay = "1,1", MaxTest = 30)]
    public FsCheck.Property Whoever_gains_from_another_is_a_predator() =>
        Prop.ForAll(PredatorsAndPrey(seasonal: true, linear: false).ToArbitrary(), system =>
        {
            var predators = TrophicRoles.Of(system.Kolmogorov()).Predators;
            return system.Equations.Split(';').Index()
                .Where(equation => Regex.IsMatch(equation.Item, @"\+ 0\.\d+\*x"))
                .All(equation => predators.Contains(equation.Index));
        });

    [Test]
    public void Whoever_harms_a_predator_is_one()
    {
        var roles = TrophicRoles.Of(Recognise("w' = w*(1 - w); y' = y*(x - y - w); x' = x*(1 - x - y)"));

        Assert.That(roles.Predators, Is.EqualTo(new[] { 0, 1 }));
        Assert.That(roles.Prey, Is.EqualTo(new[] { 2 }));
    }

    [TestCase("x' = x*(1 - x + y/2); y' = y*(1 - y + x/2)", "P1 fails: x and y help each other")]
    [TestCase("x' = x*(1 - x/3) - x*y/(1 + x); y' = y*(x/(1 + x) - 0.2)", "P1 fails: the per-capita rate of x can rise")]
    [TestCase("x' = x*(1 - x - y); y' = y*(x - y - z); z' = z*(y - z)", "P1 fails: y helps z")]
    [TestCase("x' = x*(1 - x - y); y' = y*(x/(1 + x^2) - y)", "P1 fails: x helps y at some states")]
    [TestCase("x' = x*(1.5 - y); y' = y*(x - 3)", "P2 fails")]
    [TestCase("x' = x*(1 + 1/(1 + x))", "P3 fails")]
    [TestCase("x' = x*(1 - x); y' = y*(x + 1/(1 + y))", "P3 fails: however large y")]
    [TestCase("x' = x*(exp(-t) - x)", "no period")]
    public void The_scheme_names_the_hypothesis_that_fails(string equations, string reason) =>
        Assert.That(() => SpeciesScheme.Of(Recognise(equations)), Refuses(reason));
}

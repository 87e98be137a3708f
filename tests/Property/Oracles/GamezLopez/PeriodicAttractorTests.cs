using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Oracles;
using static PopVerify.Tests.Property.GeneratedSystem;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class PeriodicAttractorTests
{
    [Property(Replay = "1,1", MaxTest = 40)]
    public FsCheck.Property The_logistic_attractor_is_its_integral_formula() =>
        Prop.ForAll(Between(0.1, 3).ArrayOf(4).ToArbitrary(), p =>
        {
            var (mean, swing, period, t) = (p[0], p[1], p[2], p[3]);
            var omega = Math.Tau / period;
            double B(double s) => 1.5 + Math.Cos(2 * omega * s);
            double IntegralOfA(double s) => mean * (s - t) - swing / omega * (Math.Cos(omega * s) - Math.Cos(omega * t));
            var expected = (Math.Exp(mean * period) - 1)
                / MathNet.Numerics.Integrate.GaussLegendre(s => B(s) * Math.Exp(IntegralOfA(s)), t, t + period, 64);

            var attractor = Attractor((s, x) => mean + swing * Math.Sin(omega * s) - B(s) * x, period);
            return Math.Abs(attractor.At(t) / expected - 1) < 1e-11;
        });

    [Property(Replay = "2,1", MaxTest = 10)]
    public FsCheck.Property Theorem_2_1_it_attracts_every_positive_solution() =>
        Prop.ForAll(Between(0.5, 2).ArrayOf(3).ToArbitrary(), p =>
        {
            var problem = WrittenModel.Of(FormattableString.Invariant($"x' = x*({p[0]} + cos(3*t) - x^{p[1]} - atan(x))"), p[2])
                .At([0, 100]);
            var system = KolmogorovSystem.Of(problem);
            var attractor = Attractor((t, x) => system.Rate(0, t, [x]), Math.Tau / 3);
            return Math.Abs(Solution(problem).Rows[^1][0] - attractor.At(100)) < 1e-9;
        });

    [Property(Replay = "3,1", MaxTest = 25)]
    public FsCheck.Property Corollary_2_2_a_larger_rate_has_a_larger_attractor() =>
        Prop.ForAll(Between(0.01, 2).ArrayOf(2).ToArbitrary(), p =>
        {
            var lower = Attractor((t, x) => p[0] - 0.5 + Math.Sin(t) - x * x, Math.Tau);
            var upper = Attractor((t, x) => p[0] - 0.5 + Math.Sin(t) - x * x + p[1] * (1 + Math.Cos(t)), Math.Tau);
            return Problem.Grid(0, Math.Tau, 50).All(t => lower.At(t) <= upper.At(t));
        });

    [Property(Replay = "4,1", MaxTest = 15)]
    public FsCheck.Property Theorem_2_3_it_follows_the_rate_continuously() => Prop.ForAll(Between(0, 2).ToArbitrary(), mean =>
    {
        PeriodicFunction Shifted(double by) => Attractor((t, x) => mean + by + Math.Sin(t) - x, Math.Tau);
        var (far, near) = (Shifted(1e-3).DistanceTo(Shifted(0)), Shifted(1e-6).DistanceTo(Shifted(0)));
        return near > 0 && near < far / 900;
    });

    [TestCase(0.0)]
    [TestCase(-0.1)]
    public void Without_mean_growth_it_is_zero(double mean) =>
        Assert.That(Attractor((t, x) => mean + Math.Sin(t) - x, Math.Tau).Maximum, Is.Zero);

    // Over a period (ln x)' = a - x averages to zero, so x has the mean of a.
    [TestCase(1e-6, 1.0)]
    [TestCase(0.2, 365.0)]
    [TestCase(50.0, 20.0)]
    public void It_is_found_near_extinction_and_through_long_winters(double mean, double period) => Assert.That(
        Attractor((t, x) => mean + Math.Sin(Math.Tau * t / period) - x, period).Mean,
        Is.EqualTo(mean).Within(1e-6).Percent);

    [Test]
    public void Seasons_may_have_corners() =>
        Assert.That(
            Attractor((t, x) => Math.Abs(Math.Sin(t)) - x, Math.PI).Mean,
            Is.EqualTo(2 / Math.PI).Within(1e-6));

    [Test]
    public void A_rate_that_is_never_negative_has_none() =>
        Assert.That(PeriodicAttractor.Find(_ => x => 1 + Math.Exp(-x), 0), Is.Null);

    private static PeriodicFunction Attractor(Func<double, double, double> rate, double period) =>
        PeriodicAttractor.Find(t => x => rate(t, x), period)!;
}

using FsCheck;
using PopVerify.Oracles;

namespace PopVerify.Tests.Property;

public sealed class SkvortsovaCorrectionTests
{
    private static readonly MaturationSystem Example = new(r: 1, k: 1, p: 1, b: 10, c: 0.1, d: 0.5, tau: 1);

    [Test]
    public void Correction_15_as_printed_every_longer_delay_would_be_unstable()
    {
        var late = Example.WithDelay(22);
        var (x0, y0, z0) = late.Coexistence;
        var end = Truth.Solve(late.ToProblem(new(1.01 * x0, y0, z0), [0, 1500])).At(1500);

        Assert.That(late.Tau, Is.GreaterThan(Example.CriticalDelay));
        Assert.That(late.Linearise(late.Coexistence).Roots()[0].Real, Is.Negative);
        Assert.That(end[0].Hi, Is.EqualTo(x0).Within(1e-9));
    }

    [Test]
    public void Correction_15_instability_is_a_window()
    {
        var (from, to) = Example.UnstableWindows().Single();
        double[] delays = [0.999 * from, 1.001 * from, 0.9999 * to, 1.0001 * to];

        Assert.That(from, Is.EqualTo(0.11601856648).Within(1e-11));
        Assert.That(to, Is.EqualTo(18.8681839054).Within(1e-10));
        Assert.That(
            delays.Select(Example.WithDelay).Select(system => system.Linearise(system.Coexistence).Roots()[0].Real > 0),
            Is.EqualTo(new[] { false, true, true, false }));
    }

    [Test]
    public void Correction_16_as_printed_the_bound_on_h12_often_fails() =>
        Assert.That(CountDefinite(CoexistenceMatrices.H12BoundAsPrinted), Is.LessThan(1500));

    [Test]
    public void Correction_16_with_the_root_ended_earlier_it_always_holds() =>
        Assert.That(CountDefinite(CoexistenceMatrices.H12Bound), Is.EqualTo(3000));

    private static int CountDefinite(Func<MaturationSystem, double> bound)
    {
        var draws = new MaturationDraws(DoNotSize<int>.NewDoNotSize(16));
        return Enumerable.Range(0, 3000).Select(_ => draws.System(1.001, 2.999))
            .Count(system => new CoexistenceMatrices(system, draws.Between(0.001, 0.999) * bound(system)).ArePositiveDefinite);
    }
}

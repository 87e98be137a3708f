using FsCheck.Fluent;
using PopVerify.Verification;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class ConvergenceTests
{
    private const double Floor = 1e-14, ErrorFloor = 1e-9;

    [Property(Replay = "11,3", MaxTest = 1000)]
    public FsCheck.Property An_error_of_the_claimed_order_never_fails_whatever_its_next_term() => Prop.ForAll(
        Gen.Choose(1, 8).ToArbitrary(), Between(-30, 30).ToArbitrary(), Between(-5, 0).ToArbitrary(),
        (order, next, decade) =>
            Read(order, h => Math.Pow(10, decade) * Math.Pow(h, order) * Math.Abs(1 + next * h)).Trend
                is Trend.Reached or Trend.Unsettled);

    [Property(Replay = "12,3", MaxTest = 200)]
    public FsCheck.Property An_error_of_one_order_less_fails() => Prop.ForAll(
        Gen.Choose(2, 6).ToArbitrary(), Between(0, 2).ToArbitrary(), (order, next) =>
            Read(order, h => 0.1 * Math.Pow(h, order - 1) * (1 + next * h)) is { Trend: Trend.Low } low
                && Math.Abs(low.Order!.Value - (order - 1)) < 0.1);

    [Test]
    public void A_small_term_of_low_order_is_found_below_a_window_of_the_right_slope() =>
        Assert.That(Read(4, h => 0.1 * Math.Pow(h, 4) + 1e-5 * h).Trend, Is.EqualTo(Trend.Low));

    [Test]
    public void A_stall_fails_only_far_above_round_off()
    {
        Assert.That(Read(4, h => 0.1 * Math.Pow(h, 4) + 1e-7).Trend, Is.EqualTo(Trend.Stalled));
        Assert.That(Read(4, h => 0.1 * Math.Pow(h, 4) + 1e-11).Trend, Is.EqualTo(Trend.Reached));
    }

    [Test]
    public void One_bad_step_is_not_lost_among_good_ones() =>
        Assert.That(Read(2, h => h is < 0.005 and > 0.0025 ? 1e-3 : 0.1 * h * h).Trend, Is.EqualTo(Trend.Erratic));

    [Test]
    public void An_error_that_grows_is_not_read_as_an_order() =>
        Assert.That(Read(1, h => 1e-8 / h).Trend, Is.EqualTo(Trend.Stalled));

    [Test]
    public void Not_a_number_is_never_fine()
    {
        Assert.That(Read(2, _ => double.NaN).Trend, Is.EqualTo(Trend.Lost));
        Assert.That(Read(2, h => h < 1e-3 ? double.NaN : h * h).Trend, Is.EqualTo(Trend.Erratic));
        Assert.That(Read(2, _ => double.NaN).Trend, Is.EqualTo(Trend.Lost));
        Assert.That(Finding.Within(double.NaN, 1, "").Verdict, Is.EqualTo(Verdict.Fail));
    }

    private static Convergence Read(int claim, Func<double, double> error) =>
        Convergence.Read(
            [.. Enumerable.Range(1, 11).Select(k => Math.ScaleB(1, -k)).Select(h => new Rung(h, error(h), Floor))],
            claim, ErrorFloor);

    private static FsCheck.Gen<double> Between(double low, double high) =>
        Gen.Choose(0, 1000).Select(k => low + (high - low) * k / 1000);
}

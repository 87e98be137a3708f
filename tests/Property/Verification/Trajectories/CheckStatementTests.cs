using System.Globalization;
using System.Text.RegularExpressions;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Verification;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

/// <summary>Files made from closed forms with a known fault, and what <c>check</c> says of them held to that knowledge.</summary>
public sealed class CheckStatementTests
{
    private static readonly double[] Times = Problem.Grid(0, 40, 80);

    [Property(Replay = "3,5", MaxTest = 30)]
    public FsCheck.Property The_verdict_does_not_depend_on_a_small_unit() => ForSeeds(random =>
    {
        var (size, error) = (Math.Pow(10, -random.Next(40)), random.Next(2) == 0 ? 1e-6 : 1e-2);
        var model = Read($"equations.x = '0.2*x*(1 - x/{size:R})'\ninitial.x = {size / 10:E17}");
        var verdict = Judge(model, t => [size / (1 + 9 * Math.Exp(-0.2 * t)) * (1 + error * Math.Sin(t))]);
        Assert.That(verdict.Verdict, Is.EqualTo(error < 1e-4 ? Verdict.Pass : Verdict.Fail));
    });

    [Property(Replay = "7,9", MaxTest = 40)]
    public FsCheck.Property The_size_of_the_error_the_digits_and_the_passing_tolerances_are_true() => ForSeeds(random =>
    {
        var (rate, relative, absolute) =
            (random.NextDouble(), Math.Pow(10, -1 - random.Next(9)), Math.Pow(10, -2 - random.Next(12)));
        double Exact(double t) => 50 * Math.Exp(-rate * t);
        double[] File(double t) => [Exact(t) * (1 + relative * Math.Sin(7 * t)) + absolute * Math.Sin(3 * t)];
        var model = Read($"equations.x = '-{rate:R}*x'\ninitial.x = 50");
        var verdict = Judge(model, File);

        foreach (var digits in Numbers(verdict.Observations[0].Text, @"(\d+) digits? right in every row"))
        {
            Assert.That(Times.Max(t => Math.Abs(File(t)[0] / Exact(t) - 1)), Is.LessThan(1.1 * Math.Pow(10, -digits)));
        }

        var isWithin = Times.All(t => Math.Abs(File(t)[0] - Exact(t)) <= 1e-8 + 1e-4 * Exact(t));
        Assert.That(verdict.Verdict, Is.EqualTo(isWithin ? Verdict.Pass : Verdict.Fail));
        foreach (var percent in Numbers(verdict.Statements[0], @"is (\S+)% of the range"))
        {
            Assert.That(
                percent / 100, Is.EqualTo(Times.Max(t => Math.Abs(File(t)[0] - Exact(t))) / (50 - Exact(40))).Within(5).Percent);
        }

        var offered = Numbers(verdict.Statements[0], @"with --rtol (\S+),").Select(rtol => new PointTolerance(rtol, 1e-8))
            .Concat(Numbers(verdict.Statements[0], @"--atol (\S*\d)").Select(atol => new PointTolerance(1e-4, atol))).ToList();
        Assert.That(offered, isWithin ? Is.Empty : Is.Not.Empty);
        foreach (var tolerance in offered)
        {
            Assert.That(Judge(model, File, tolerance).Verdict, Is.EqualTo(Verdict.Pass));
            Assert.That(Judge(model, File, new(0.8 * tolerance.Rtol, 0.8 * tolerance.Atol)).Verdict, Is.EqualTo(Verdict.Fail));
        }
    });

    [Property(Replay = "11,13", MaxTest = 20)]
    public FsCheck.Property A_dose_that_is_skipped_or_moved_is_named() => ForSeeds(random =>
    {
        var (rate, every, which) = (0.05 + random.NextDouble() / 4, random.Next(7, 11), random.Next(1, 4));
        var model =
            Read($"equations.x = '-{rate:R}*x'\ninitial.x = 1\n[[events]]\nat = {every}\nevery = {every}\nset.x = 'x + 1'");
        var (delay, showsBefore) = (((double[])[0.01, 0.7, 2, -1.3])[random.Next(4)], random.Next(2) == 0);
        string Said(double shift) => Text(Judge(model, t =>
        [
            Enumerable.Range(0, 9).Select(k => k * every + (k == which ? shift : 0))
                .Where(dose => dose < t || (dose == t && (t == 0 || !showsBefore))).Sum(dose => Math.Exp(-rate * (t - dose))),
        ]));

        Assert.That(Said(0), Does.StartWith("Pass"));
        Assert.That(
            Said(1000), Does.Contain($"The run missed event 1 at t = {which * every}: without it, the model gives this file."));
        Assert.That(
            Numbers(Said(delay), $@"The run has event 1 {(delay > 0 ? "late" : "early")}.*? at t = (\S+) instead"),
            Is.EqualTo(new[] { which * every + delay }).Within(2e-3),
            Said(delay));
    });

    [Property(Replay = "17,19", MaxTest = 20)]
    public FsCheck.Property A_pulse_that_was_stepped_over_is_named_however_brief() => ForSeeds(random =>
    {
        var (from, width) = (random.Next(3, 30) + 0.25, Math.Pow(10, -random.Next(5)));
        FormattableString[] shapes =
        [
            $"x*if(t > {from} and t < {from + width:R}, 1, 0)",
            $"x*(t > {from})*(t < {from + width:R})",
            $"x*exp(-(2*(t - {from + width / 2:R})/{width:R})^2)",
            $"x*(tanh(50*(t - {from})/{width:R}) - tanh(50*(t - {from + width:R})/{width:R}))",
        ];
        var pulse = FormattableString.Invariant(shapes[random.Next(shapes.Length)]);
        var model = Read($"parameters.r = 0.3\nequations.x = 'r*x*(1 - x) - {pulse}/{width:R}'\ninitial.x = 0.5");
        var said = Text(Judge(model, t => [1 / (1 + Math.Exp(-0.3 * t))]));

        Assert.That(Numbers(said, @"The solver stepped over the pulse at t = (\S+) to"), Is.EqualTo(new[] { from })
            .Within(width / 5), said);
    });

    [Property(Replay = "23,29", MaxTest = 20)]
    public FsCheck.Property A_cause_stated_as_fact_is_the_true_one() => ForSeeds(random =>
    {
        var (rate, noise) = (random.Next(2) == 0 ? 0.2 : random.Next(25, 60) / 100.0, random.Next(2) * 1e-3);
        var model = Read($"parameters = {{ r = 0.2, K = 10 }}\nequations.x = 'r*x*(1 - x/K)'\ninitial.x = 1");
        var said = Text(Judge(model, t => [10 / (1 + 9 * Math.Exp(-rate * t)) * (1 + noise * Math.Sin(5 * t))]));

        Assert.That(Numbers(said, @"is the solution for \w = (\S+),"), Is.EqualTo(
            noise == 0 && rate != 0.2 ? [rate] : Array.Empty<double>()), said);
        Assert.That(said, Does.Not.Contain("gives this file").And.Not.Contain("spirals").And.Not.Contain("Euler"));
    });

    [TestCase(0, "Pass")]
    [TestCase(2e-3, "Pass")]
    [TestCase(0.1, "Fail")]
    public void An_event_on_the_state_may_be_found_only_within_the_tolerance(double delay, string verdict)
    {
        // The stock creeps up to the threshold at the rate 0.02, so it is within the tolerance of it for 0.02 either way.
        var rise = Read($"equations.x = '(4.05 - x)/5'\ninitial.x = 0\n[[events]]\nwhen = 'x > 3.95'\nset.x = '0'");
        var harvest = 5 * Math.Log(4.05 / 0.1);
        double[] File(double t) => [4.05 * (1 - Math.Exp(-(t <= harvest + delay ? t : t - harvest - delay) / 5))];

        Assert.That(
            Text(Judge(rise, File, times: [.. Times.Where(t => t < 2 * harvest), harvest + delay])), Does.StartWith(verdict));
    }

    [Test]
    public void A_double_dose_is_not_taken_for_the_next_one_come_early()
    {
        var model = Read($"equations.x = '-0.1*x'\ninitial.x = 1\n[[events]]\nat = 12\nevery = 12\nset.x = 'x + 1'");
        double[] doses = [0, 12, 24, 24, 36];

        Assert.That(
            Text(Judge(model, t => [doses.Where(dose => dose <= t).Sum(dose => Math.Exp(-0.1 * (t - dose)))])),
            Does.Contain("The errors leap at event 1, at t = 24").And.Not.Contain("early"));
    }

    [Test]
    public void The_points_of_a_long_series_excuse_no_row_out_of_step()
    {
        var model = Read(
            $"series.u = {{ times = [20000, 20001, 20002], values = [1, 1, 1] }}\nequations.x = 'u*(t > 19990)'\ninitial.x = 0");

        Assert.That(
            Judge(model, t => [t == 0 ? 0 : t == 20000 ? 11 : 12], times: [0, 20000, 20002]).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void A_sensitive_column_excuses_no_other()
    {
        // y rests on an unstable equilibrium, which round-off would leave at once.
        var model = Read($"equations = {{ x = '-0.1*x', y = '50*(y - 1)*(2 - y)*y' }}\ninitial = {{ x = 1, y = 1 }}");

        Assert.That(Judge(model, t => [Math.Exp(-0.1 * t) * (t < 5 ? 1 : 1.01), 1]).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void Two_rows_at_each_event_do_not_make_the_times_look_rounded()
    {
        var model = Read($"equations.x = '-0.1*x'\ninitial.x = 1\n[[events]]\nat = 3\nevery = 3\nset.x = '1'");
        string Said(double lead) => Text(Judge(model, "t,x\n0,1\n" + string.Concat(Enumerable.Range(1, 6).Select(k =>
            FormattableString.Invariant($"{3 * k - 1},{Math.Exp(-0.2 - lead)}\n{3 * k},{Math.Exp(-0.3)}\n{3 * k},1\n")))));

        Assert.That((Said(0)[..4], Said(0.02)[..4]), Is.EqualTo(("Pass", "Fail")));
    }

    [TestCase("t,twice\n0,2\n1,0.735759\n", "Pass")]
    [TestCase("t,x,twice\n0,1,2\n1,0.367879,0.9\n", "Fail")]
    [TestCase("t,x,ratio\n0,1,NaN\n1,0.367879,0.632121\n", "Pass")]
    [TestCase("t,x,ratio\n0,1,NaN\n1,0.367879,NaN\n", "Fail")]
    [TestCase("t,x,nothing\n0,1,0\n1,0.367879,1.11022e-16\n", "Pass")]
    [TestCase("t,x,earlier\n0,1,1\n2,0.135335,0.367879\n", "Pass")]
    public void A_column_may_be_a_definition(string text, string verdict)
    {
        var model = ModelFileTests.Read("""
            definitions = { twice = '2*x', ratio = '(1 - x)/t', nothing = '(x + 0.1)*3 - 3*x - 0.3', earlier = 'x(t - 1)' }
            equations.x = '-x'
            initial.x = 1
            """);
        Assert.That(Text(Judge(model, text)), Does.StartWith(verdict));
    }

    private static FsCheck.Property ForSeeds(Action<Random> test) =>
        Prop.ForAll(Gen.Choose(0, 1_000_000).ToArbitrary(), seed => test(new Random(seed)));

    private static Model Read(FormattableString text) => ModelFileTests.Read(FormattableString.Invariant(text));

    private static string Text(TrajectoryVerdict verdict) => $"{verdict.Verdict}: {string.Join(' ', verdict.Statements)}";

    private static double[] Numbers(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];

    private static TrajectoryVerdict Judge(
        Model model, Func<double, double[]> state, PointTolerance? tolerance = null, double[]? times = null)
    {
        string Row(double t) =>
            string.Join(',', state(t).Prepend(t).Select(x => x.ToString("E16", CultureInfo.InvariantCulture)));
        return Judge(model, string.Concat((times ?? Times).Select(t => Row(t) + "\n")), tolerance);
    }

    private static TrajectoryVerdict Judge(Model model, string text, PointTolerance? tolerance = null) =>
        TrajectoryJudge.Judge(TrajectoryFileTests.Read(text, model), model, tolerance ?? PointTolerance.Default);
}

using System.Globalization;
using FsCheck.Fluent;
using PopVerify.Models;
using PopVerify.Solvers;
using PopVerify.Verification;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

/// <summary>The files come from formulas: a circle about (2, 2), run through at the rate w.</summary>
public sealed class TrajectoryJudgeTests
{
    private static readonly Model Circle = ModelFileTests.Read("""
        parameters = { w = 1, c = 2 }
        equations = { x = "-w*(y - c)", y = "w*(x - c)" }
        initial = { x = 3, y = 2 }
        invariants = { radius = "(x - c)^2 + (y - c)^2" }
        """);

    private static readonly Model Lorenz = ModelFileTests.Read("""
        equations = { x = "10*(y - x)", y = "x*(28 - z) - y", z = "x*y - 8*z/3" }
        initial = { x = 1, y = 1, z = 1 }
        """);

    private static readonly double[] Times = Problem.Grid(0, 20, 40);

    private static readonly string[] ChosenTimes =
    [
        "0 1 2 3 4 5 6", "0 0.5 1 1.5 2", "0 1 2 5 10 20", "0 0.1 0.2 0.5 1 2 5", "0 0.1 0.2 0.3 0.5 0.6 0.7 0.8 0.9",
        "0 7", "0 0.5 12 24 36 48",
    ];

    [Property(Replay = "41,43", MaxTest = 100)]
    public FsCheck.Property A_right_file_passes_however_it_is_printed() => Prop.ForAll(
        (from timeFormat in Gen.Elements("F1", "F2", "F4", "G3", "G6", "E3", "R")
         from valueFormat in Gen.Elements("F1", "F3", "F8", "G3", "G6", "E4", "R")
         from intervals in Gen.Choose(30, 300)
         from isEven in Gen.Elements(true, false)
         select (timeFormat, valueFormat, intervals, isEven)).ToArbitrary(),
        file =>
        {
            var random = new Random(file.intervals);
            var times = Problem.Grid(0, 19.7, file.intervals)
                .Select(t => file.isEven || t == 0 ? t : 20 * random.NextDouble()).Order();
            return Judge(Print(times, t => At(t), file.timeFormat, file.valueFormat)).Verdict == Verdict.Pass;
        });

    [Test]
    public void Short_times_excuse_no_error_of_phase(
        [ValueSource(nameof(ChosenTimes))] string list,
        [Values("R", "F2")] string format)
    {
        var times = list.Split(' ').Select(t => double.Parse(t, CultureInfo.InvariantCulture)).ToList();
        Assert.That(Judge(Print(times, t => At(t), format)).Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(Judge(Print(times, t => At(t * 1.002), format)).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public void A_rounded_time_is_one_time_for_the_whole_row() => Assert.That(
        Judge(Print(Times.Select(t => t * (1 + t / 97)), t => At(t, radius: t > 0 ? 1.002 : 1), "F1")).Verdict,
        Is.EqualTo(Verdict.Fail));

    [Test]
    public void Rounded_times_cost_no_digits() => Assert.That(
        Judge(Print(Times.Select(t => t * (1 + t / 97)), t => At(t), "F1", "F8")).Observations[0].Text,
        Does.Match("^[89] digits right"));

    [Test]
    public void A_value_printed_short_is_held_to_the_digits_of_the_file() =>
        Assert.That(Judge(Print(Times, t => t == 0.5 ? [3, At(t)[1]] : At(t))).Verdict, Is.EqualTo(Verdict.Fail));

    [TestCase(0.9e-4, "Pass")]
    [TestCase(1.1e-4, "Fail")]
    public void The_tolerance_is_sharp(double error, string verdict) =>
        Assert.That($"{Judge(Print(Times, t => [At(t)[0] * (1 + error), At(t)[1]])).Verdict}", Is.EqualTo(verdict));

    [Test]
    public void Rows_may_come_in_any_order_twice_or_from_before_the_start() =>
        Assert.That(Judge(Print([5, 4, 4, -3, 0, 1], t => At(t))).Verdict, Is.EqualTo(Verdict.Pass));

    [Test]
    public void A_file_may_begin_after_the_start() =>
        Assert.That(Judge(Print(Times[9..], t => At(t))).Verdict, Is.EqualTo(Verdict.Pass));

    [Test]
    public void A_late_start_must_be_stated()
    {
        var text = Print(Times.Select(t => t + 1900), t => At(t - 1900));
        Assert.That(() => Judge(text), Throws.InstanceOf<InputException>().With.Message.Contains("--start 1900"));
        Assert.That(Judge(text, start: 1900).Verdict, Is.EqualTo(Verdict.Pass));
    }

    [TestCase("x = 3", "0,3\n", "nothing to judge")]
    [TestCase("x = 0.003", "0,0.00\n1,0.00\n", "too few digits")]
    public void A_file_that_shows_nothing_does_not_pass(string start, string rows, string reason) =>
        Expect(Judge(rows, ModelFileTests.Read($"equations.x = '-x'\ninitial.{start}")), Verdict.Inconclusive, reason);

    [Test]
    public void Each_kind_of_mistake_is_named()
    {
        void Names(Func<double, double[]> state, string cause) => Expect(Judge(Print(Times, state)), Verdict.Fail, cause);
        Names(t => [At(t)[1], At(t)[0]], "The columns for x and y are swapped");
        Names(t => [At(t)[0], 1000 * At(t)[1]], "y is 1000 times the truth");
        Names(
            t => At(t, radius: 0.5),
            "From its own start the file follows the equations. If that start is meant, give --set x=2.5.");
        Names(t => At(1.2 * t), "the solution for w = 1.2,");
        Names(t => At(t + 0.5), "the values of the next row, which is 0.5 later");
        Names(t => At(t, radius: Math.Exp(t / 500)), "spirals outward");
        Names(t => At(t, radius: Math.Exp(-t / 500)), "spirals inward");
        Names(t => At(t == 7 ? 8 : t), "The rows before and after are right");
        Names(t => t > 15 ? [double.NaN, 1] : At(t), "first is x at t = 15.5 (line 32)");
    }

    [Test]
    public void A_file_without_a_single_time_fails() => Expect(Judge("t,x,y\n,3,2\n,2,3\n"), Verdict.Fail, "first is the time");

    [Test]
    public void A_file_of_zeros_has_no_right_digit() =>
        Assert.That(Judge("t,x,y\n0,0,0\n1,0,0\n").Observations.ToDictionary()["Digits"], Does.StartWith("no digit is right"));

    [Test]
    public void A_file_cut_off_in_a_number_fails() => Expect(Judge(Print(Times, t => At(t))[..^15]), Verdict.Fail, "cut off");

    [Test]
    public void Digits_drift_and_negative_values_are_measured()
    {
        var slightly = Judge(Print(Times, t => At(t, radius: 1 + 1e-8 * t))).Observations.ToDictionary();
        Assert.That(slightly["Digits"], Does.StartWith("6 digits right"));
        Assert.That(slightly["Invariant radius"], Does.Contain("drifts by as much as 4e-7"));
        var badly = Judge(Print(Times, t => t == 3 ? [-0.5, 2] : At(t))).Observations.ToDictionary();
        Assert.That(badly["Negative population"], Does.StartWith("x is negative in 1 row, from t = 3 (line 7)"));
    }

    [TestCase(10, 1e-12, "Pass", "agree")]
    [TestCase(100, 1e-12, "Inconclusive", "no double-precision run could agree")]
    [TestCase(100, 1e-11, "Inconclusive", "no double-precision run could agree")]
    [TestCase(100, 1e-3, "Fail", "goes wrong long before")]
    public void Chaos_excuses_only_a_careful_run(double end, double tolerance, string verdict, string reason)
    {
        var problem = Lorenz.At(Problem.Grid(0, end, 500));
        var rows = SolverCatalogue.Find("dp5")!.Solve(new(problem, StepControl.Tolerances(tolerance, tolerance)));
        Expect(Judge(Print(problem.Times, t => rows[problem.Times.IndexOf(t)]), Lorenz), Enum.Parse<Verdict>(verdict), reason);
    }

    [Test]
    public void A_tolerance_below_round_off_is_not_blamed_on_the_file() => Expect(
        TrajectoryJudge.Judge(
            TrajectoryFileTests.Read(Print(Times, t => At(t, radius: 1 + 2e-15)), Circle), Circle, new(1e-17, 0)),
        Verdict.Inconclusive,
        "round-off");

    [Test]
    public void Values_beyond_a_blow_up_fail() => Expect(
        Judge(Print([0, 0.5, 1.5, 2], t => [1 / (1 - t)]), ModelFileTests.Read("equations.x = 'x^2'\ninitial.x = 1")),
        Verdict.Fail,
        "blows up at t = 1");

    [Test]
    public void A_delay_model_is_judged_with_its_past()
    {
        var model = ModelFileTests.Read("equations.x = '-x(t - 1)'\nhistory.x = '1'");
        static double[] BySteps(double t) => [1 - Math.Max(t, 0) + Math.Pow(Math.Max(t - 1, 0), 2) / 2];
        Assert.That(Judge(Print(Problem.Grid(-1, 2, 12), BySteps), model).Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(Judge(Print(Problem.Grid(0, 2, 8), t => [Math.Exp(-t)]), model).Verdict, Is.EqualTo(Verdict.Fail));
    }

    private static double[] At(double t, double radius = 1) => [2 + radius * Math.Cos(t), 2 + radius * Math.Sin(t)];

    private static string Print(
        IEnumerable<double> times, Func<double, double[]> state, string timeFormat = "R", string valueFormat = "R") =>
        string.Concat(
            from t in times
            let values = state(t).Select(value => value.ToString(valueFormat, CultureInfo.InvariantCulture))
            select $"{t.ToString(timeFormat, CultureInfo.InvariantCulture)},{string.Join(',', values)}\n");

    private static TrajectoryVerdict Judge(string text, Model? model = null, double? start = null) =>
        TrajectoryJudge.Judge(TrajectoryFileTests.Read(text, model ?? Circle), model ?? Circle, PointTolerance.Default, start);

    private static void Expect(TrajectoryVerdict result, Verdict verdict, string statement) =>
        Assert.That(
            $"{result.Verdict}: {string.Join(' ', result.Statements)}", Does.StartWith($"{verdict}:").And.Contain(statement));
}

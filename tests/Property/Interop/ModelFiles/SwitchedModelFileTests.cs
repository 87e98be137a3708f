using FsCheck.Fluent;
using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Oracles;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class SwitchedModelFileTests
{
    private const string Fishery = """
        [parameters]
        r = "1/years"
        years = 4
        effort = 0.5
        [definitions]
        growth = "r*warmth*room"
        room = "1 - N/1000"
        [series]
        warmth = { times = [0, 10], values = [1, 3] }
        quota = { times = [0, 10], values = [7, 9], between = "constant" }
        [equations]
        N = "N*growth - if(t < 30, effort, 0)*quota"
        [initial]
        N = "125*years"
        [[events]]
        at = [1, "years"]
        every = 10
        until = 14
        set = { N = "N + 100", effort = "effort/2" }
        [[events]]
        when = "N > 800"
        [events.set]
        N = "N/2"
        """;

    [Test]
    public void Every_table_means_what_it_says()
    {
        var problem = ModelFileTests.Read(Fishery).At([0]);
        var (model, parameters) = (problem.Model, problem.Parameters.ToArray());
        Assert.That(problem.Initial, Is.EqualTo((double[])[500, 0.5]), "the parameter that an event sets is a variable");
        Assert.That(model.Field.Equations.Select(f => f.Evaluate(5, [500, 0.5], parameters)), Is.EqualTo((double[])[121.5, 0]));
        Assert.That(model.Find("quota")!.Evaluate(10, [], []), Is.EqualTo(9));
        Assert.That(
            model.Events[0].Schedule!.Between(0, 99, problem.Parameters)
                .Select(o => o.Time), Is.EqualTo((double[])[1, 4, 11, 14]));
        Assert.That(model.Events[1].Trigger, Is.EqualTo(new Variable(0) > 800));
        Assert.That(model.Events[1].Assignments, Is.EqualTo(new Assignment[] { new(0, new Variable(0) / 2) }));
        Assert.That(model.Events.Select(happening => happening.FiresAtStart), Is.EqualTo((bool[])[true, false]));
    }

    [TestCase("years", 0.5, 250)]
    [TestCase("r", 2, 500)]
    [TestCase("N", 0.25, 2)]
    public void Derived_values_follow_a_setting(string name, double rate, double start)
    {
        var problem = Settings.Apply(ModelFileTests.Read(Fishery), [(name, 2)], reason => new InputException(reason)).At([0]);
        Assert.That((problem["r"], problem["N"]), Is.EqualTo((rate, start)));
    }

    [TestCase("room", "is a definition")]
    [TestCase("years", "'r' is not finite")]
    public void A_setting_that_cannot_be_made_is_refused(string name, string message) => Assert.That(
        () => Settings.Apply(ModelFileTests.Read(Fishery), [(name, 0)], reason => new InputException(reason)),
        Throws.InstanceOf<InputException>().With.Message.Contains(message));

    [TestCase("1 - N/1000", "growth", "line 6, column 1: 'growth' depends on itself, in the cycle growth -> room -> growth.")]
    [TestCase("years = 4", "years = \"1/r\"", "line 2, column 1: 'r' depends on itself, in the cycle r -> years -> r.")]
    [TestCase("125*years", "room", "'N' depends on itself")]
    [TestCase("1/years", "room", "line 2, column 6: This formula cannot use 'room', which depends on the variables.")]
    [TestCase("warmth*room", "warmth(1 - N/1000)", "To multiply, write warmth*(...)")]
    [TestCase("room =", "r =", "'r' is both a parameter and a definition.")]
    [TestCase("[1, 3]", "[1]", "'warmth' has 2 times and 1 value")]
    [TestCase("[0, 10], values = [1", "[0, 0], values = [1", "line 9, column 24: The times of a series must rise")]
    [TestCase("\"constant\"", "\"steps\"", "'between' is \"linear\" or \"constant\"")]
    [TestCase("times = [0, 10], values = [1, 3]", "file = \"none.csv\"", "line 9, column 19: Cannot read none.csv")]
    [TestCase("every = 10", "every = 0", "line 17, column 9: 'every' must be positive")]
    [TestCase("every = 10", "evry = 10", "Did you mean 'every'?")]
    [TestCase("until = 14", "until = 0", "'until' lies before")]
    [TestCase("until = 14", "when = \"t > 1\"", "and not both")]
    [TestCase("N > 800", "N - 800", "'when' needs a condition")]
    [TestCase("N = \"N/2\"", "room = 1", "line 23, column 1: An event can set a variable or a parameter, and 'room' is neither")]
    [TestCase("N = \"N/2\"", "", "An event needs what it changes")]
    [TestCase("[[events]]", "[events]", "in double brackets")]
    [TestCase("[series]", "[[series]]", "Write [series] in single brackets")]
    public void A_fault_has_a_place_and_a_remedy(string right, string wrong, string message) => Assert.That(
        () => ModelFileTests.Read(Fishery.Replace(right, wrong)), Throws.InstanceOf<InputException>()
            .With.Message.Contains(message));

    [Test]
    public void The_names_of_switching_functions_remain_free_for_users()
    {
        var model = ModelFileTests.Read("""
            events = "a note"
            [parameters]
            max = 2
            if = 3
            and = 5
            not = 7
            [equations]
            floor = "max*if + and - not + floor(t - 1)"
            sign = "sign(t) + max(max, 1)"
            [initial]
            floor = 1
            sign = 1
            """);
        var rates = new double[2];
        model.Field.Compiled.Evaluate(0, [1, 10], model.At([0]).Parameters.AsSpan(), [100], rates);
        Assert.That(rates, Is.EqualTo((double[])[104, 12]));
    }

    [Test]
    public void A_flow_that_restarts_at_an_event_does_not_repeat_it()
    {
        var model = ModelFileTests.Read("equations.x = '0'\ninitial.x = 1\nevents = [{ at = 0, every = 1, set.x = 'x + 1' }]");
        Assert.That(Truth.Flow(model.At([0, 2]), 1, [3], 2), Is.EqualTo((double[])[4]));
    }

    [TestCase("0,1\n10,3.5\n")]
    [TestCase("Measured in 2020\n\nday;deg C\n0;1\n10;3,5\n;\n")]
    [TestCase("\"\",\"time\",\"x\"\n\"1\",0,1\n\"2\",10,3.5\n")]
    [TestCase("# from the buoy\nrain warmth t\n4 1 0\n2 3.5 10")]
    public void A_series_is_read_from_a_table_beside_the_model(string table) =>
        Assert.That(((Lookup)WithTable(table).Find("warmth")!).Series, Is.EqualTo(new TimeSeries("", [0, 10], [1, 3.5], false)));

    [TestCase("t,x\n0,1\n5,NA\n10,3\n", "On line 3, 'NA' in column 2 is not a number")]
    [TestCase("t,x\n0,\n5,2\n10,3\n", "On line 2, column 2 is empty")]
    [TestCase("t,x\n0,1\n10,3\n5,2\n", "On line 4: The times of a series must rise")]
    [TestCase("t,x,y\n0,1,1\n10,3,3\n", "There are 2 columns of values")]
    [TestCase("date,x,y\n2020-01-01,1,1\n2020-01-02,3,3\n", "There are 2 columns of values")]
    public void A_table_that_could_be_misread_is_refused(string table, string message) =>
        Assert.That(() => WithTable(table), Throws.InstanceOf<InputException>().With.Message.Contains(message));

    [Property(Replay = "22,23", MaxTest = 1500)]
    public FsCheck.Property A_damaged_file_is_read_or_refused() => Prop.ForAll(Damage.To(Fishery), bytes =>
    {
        try
        {
            var model = ModelFile.Read(new MemoryStream(bytes), "model.toml").Model;
            return ModelText.From(model).ToModel().Is(model);
        }
        catch (InputException refusal)
        {
            return refusal.Message.StartsWith("model.toml", StringComparison.Ordinal);
        }
    });

    private static Model WithTable(string table)
    {
        var folder = Directory.CreateTempSubdirectory("popverify-").FullName;
        try
        {
            File.WriteAllText(Path.Combine(folder, "data.csv"), table);
            File.WriteAllText(
                Path.Combine(folder, "m.toml"), Fishery.Replace("times = [0, 10], values = [1, 3]", "file = \"data.csv\""));
            return ModelFile.Read(Path.Combine(folder, "m.toml")).Model;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}

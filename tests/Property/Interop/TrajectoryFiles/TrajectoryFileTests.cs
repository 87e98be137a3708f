using System.Text;
using FsCheck.Fluent;
using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Verification;
using PropertyAttribute = FsCheck.NUnit.PropertyAttribute;

namespace PopVerify.Tests.Property;

public sealed class TrajectoryFileTests
{
    private const string Rows = "0,30,4\n0.5,1234.5,-0.25\n2,7,1e-100\n";
    private const string Spaced = "0 30 4\n0.5 1234.5 -0.25\n2 7 1e-100\n";
    private const string Indexed = "0,0,30,4\n1,0.5,1234.5,-0.25\n2,2,7,1e-100\n";
    private const string Reversed = "4,30,0\n-0.25,1234.5,0.5\n1e-100,7,2\n";

    private static readonly double[][] Table = [[0, 0.5, 2], [30, 1234.5, 7], [4, -0.25, 1e-100]];
    private static readonly Model Pair =
        new("pair", [new("hare", 30), new("lynx", 4)], [], new([-new Variable(0), new Variable(0)]));

    private static readonly string[] Ordinary =
    [
        Rows,
        "t,hare,lynx\n" + Rows,
        "# t hare lynx\n" + Rows,
        "# t,hare,lynx\n" + Spaced,
        "% columns: time hare lynx\n" + Spaced,
        "Lynx and hare\n\n" + Spaced,
        "Hare over time\n" + Spaced,
        "3\n" + Spaced,
        "Run 3 of 5\nseed,42\nrows,3,\n\nt,hare,lynx\nyears,1000s,1000s\n" + Rows + ",,\nTotal,1271.5,3.75\nDone in 0.3 s\n",
        "Time (years)  Hare (thousands)  Lynx [k]\n" + Spaced,
        "0.55,0.028,0.8\nt,hare,lynx\n-,-,-\n" + Rows,
        "Var1,Var2_1,Var2_2\n" + Rows,
        "time,1,2\n" + Rows,
        "0,1,2\n" + Rows,
        "V1,V2,V3\n" + Rows,
        "t,y[0],y[1]\n" + Rows,
        "Year,Hares,LynxDensity\n" + Rows,
        ",hare,lynx\n" + Rows,
        "hare,lynx\n" + Rows,
        Indexed,
        ",0,1,2\n" + Indexed,
        "\"time\",\"hare\",\"lynx\"\n" + Indexed,
        "time,hare,lynx,\n1,0,30,4\n2,0.5,1234.5,-0.25\n3,2,7,1e-100\n",
        "time,hare,lynx,\n" + Indexed,
        "lynx,hare,time,\n4,30,0,1\n-0.25,1234.5,0.5,2\n1e-100,7,2,3\n",
        "X,time,hare,lynx\n" + Indexed,
        "LYNX(t),hare_density,t/s\n" + Reversed,
        "Results,Values,\n lynx , hare , time \n" + Reversed,
        "t,hare,lynx,hare_error,note\n0,30,4,0,\"a, b\"\n0.5,1234.5,-0.25,1,\n2,7,1e-100,,ok\n",
        "sep=;\r\nt;hare;lynx;\r\n0;30;4;\r\n0,5;1.234,5;\u22120,25;\r\n\r\n2;7;1E-100;",
        "t,hare,lynx\r\"0\",\"30\",\"4\"\r\"0,5\",\"1\u00a0234,5\",\"-0,25\"\r\"2\",\"7\",\"1e-100\"\r",
        "t\thare\tlynx\n0\t30\t4\n0.5\t1,234.5\t-.25\n2.\t7\t1e-100\n",
        "t\t\thare\tlynx\n0\t\t30\t\t4\n0.5\t1234.5\t-0.25\n2\t\t7\t\t1e-100\n",
        " 0.0D+00 0.3D+02 0.4D+01\n 0.5D+00 0.12345D+04-0.25D+00\n 0.2D+01 0.7D+01 0.1-099\n",
        "     time hare lynx\n[1,] 0 30 4\n[2,] 0.5 1234.5 -0.25\n[3,] 2 7 1e-100\n",
        "| t | hare | lynx |\n|---|---|---|\n| 0 | 30 | 4 |\n| 0.5 | 1234.5 | -0.25 |\n| 2 | 7 | 1e-100 |\n",
        "t,hare,lynx\n0,30,4 # start\nwarning: step too small\n0.5,1234.5,-0.25\nt,hare,lynx\n2,7,1e-100\n",
    ];

    [TestCaseSource(nameof(Ordinary))]
    public void An_ordinary_file_needs_no_options(string text) => Assert.That(Numbers(Read(text)), Is.EqualTo(Table));

    [TestCase("utf-8", true)]
    [TestCase("utf-16", true)]
    [TestCase("utf-16", false)]
    [TestCase("utf-16BE", true)]
    [TestCase("utf-32", true)]
    [TestCase("utf-32BE", true)]
    [TestCase("windows-1251", false)]
    [TestCase("shift_jis", false)]
    public void Names_are_found_in_any_encoding(string name, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var model = Pair with { Variables = [new("\u0437\u0430\u044f\u0446", 30), new("\u0440\u044b\u0441\u044c", 4)] };
        var text = $"{model.Variables[1].Name},{model.Variables[0].Name},t\n{Reversed}";
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        Assert.That(Numbers(TrajectoryFile.Read(new MemoryStream(bytes), "f", model, new()).Recording), Is.EqualTo(Table));
    }

    [Test]
    public void Letter_case_counts_where_names_differ_only_by_it()
    {
        var model = Pair with { Variables = [new("T", 30), new("x", 4)] };
        Assert.That(Numbers(Read("X,T,t\n" + Reversed, model)), Is.EqualTo(Table));
    }

    [Test]
    public void The_only_variable_may_have_any_heading() => Assert.That(
        Numbers(Read("animals,t\n30,0\n1234.5,0.5\n7,2\n", new("one", [new("n", 30)], [], new([0])))), Is.EqualTo(Table[..2]));

    [Test]
    public void A_long_file_is_read_across_buffers()
    {
        const int Count = 30_000;
        var recording = Read(string.Concat(Enumerable.Range(0, Count).Select(k => $"{k},{30 - k},4\r\n")));
        Assert.That(Numbers(recording)[1], Is.EqualTo(Enumerable.Range(0, Count).Select(k => 30.0 - k)));
        Assert.That(recording.Lines[^1], Is.EqualTo(Count));
    }

    [Test]
    public void A_gap_is_kept_as_a_gap(
        [Values("", "NA", "nan", "-nan(ind)", "Inf", "#DIV/0!", "#N/A", "*****", "1.#INF", "1e999")] string gap,
        [Values(0, 1, 2)] int column,
        [Values(0, 2)] int row)
    {
        var cells = Rows.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        cells[row][column] = gap;
        var recording = Read("t,hare,lynx\n" + string.Join('\n', cells.Select(line => string.Join(',', line))));
        Assert.That(
            Enumerable.Range(0, recording.Count).Select(recording.IsComplete), Is.EqualTo(new[] { row != 0, true, row != 2 }));
    }

    [TestCase("t,foxes,rabbits\n0,4,30\n1,5,31\n", "--columns t,lynx,hare")]
    [TestCase("t,hare,luchs\n" + Rows, "'luchs') starts as it does")]
    [TestCase("t,hare_a,hare_b\n" + Rows, "could be hare")]
    [TestCase("0,30\n1,31\n", "--columns t,hare")]
    [TestCase(Reversed, "--columns lynx,hare,t")]
    [TestCase(",hare,lynx\n0,30,4\n1,31,5\n", "may only count the rows")]
    [TestCase("t;hare\n0;30\n1;31,250\n", "--decimal")]
    [TestCase("t,hare,lynx\n" + Rows + "3,about 7,1\n", "line 5, 'about 7' in column 2")]
    [TestCase("t,hare,lynx\n" + Rows + "3,5,7,1\n", "Line 5 has 4 fields")]
    [TestCase("t,hare,lynx\n0,0,30,0,4,0\n0,5,37,3,4,01\n", "--columns")]
    [TestCase("t,hare,lynx\n" + Rows + "3;5;7\n", "line 5")]
    [TestCase("t,hare,lynx\n", "no rows of numbers")]
    [TestCase("", "empty")]
    [TestCase("PK\u0003\u0004", "workbook")]
    public void An_unclear_file_is_refused_with_the_cause(string text, string message) =>
        Assert.That(() => Read(text), Throws.InstanceOf<InputException>().With.Message.Contains(message));

    [Test]
    public void Stated_columns_override_the_header() =>
        Assert.That(Numbers(Read("hare,lynx,t\n" + Reversed, options: new() { Columns = "lynx,hare,t" })), Is.EqualTo(Table));

    [Test]
    public void A_line_has_a_limit() => Assert.That(
        () => Read(new string('1', FileLines.LongestLine + 1)),
        Throws.InstanceOf<InputException>().With.Message.Contains("limit"));

    [Property(Replay = "31,33", MaxTest = 500)]
    public FsCheck.Property A_damaged_file_is_judged_or_refused() => Prop.ForAll(Damage.To(Ordinary), bytes =>
    {
        try
        {
            // The times are arbitrary, so the model is one whose every span is cheap.
            var model = Pair with { Field = new([1, 0]) };
            var recording = TrajectoryFile.Read(new MemoryStream(bytes), "f", model, new()).Recording;
            return TrajectoryJudge.Judge(recording, model, PointTolerance.Default).Statements.Length > 0;
        }
        catch (InputException refusal)
        {
            return refusal.Message != "";
        }
    });

    internal static Recording Read(string text, Model? model = null, ReadingOptions? options = null) =>
        TrajectoryFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "f", model ?? Pair, options ?? new()).Recording;

    private static double[][] Numbers(Recording recording) =>
        [.. recording.Columns.Prepend(recording.Times).Select(
            column => Enumerable.Range(0, column.Count).Select(row => column[row]).ToArray())];
}

using System.CommandLine;
using PopVerify.Interop;
using PopVerify.Models;
using PopVerify.Oracles;
using PopVerify.Reports;

namespace PopVerify.Cli;

/// <summary>Holds the SBML reader and the reference integrator to the SBML Test Suite.</summary>
internal sealed class SbmlSuiteCommand : CliCommand
{
    private const int IdLength = 5;

    private readonly Argument<string> folder = new("FOLDER") { Description = "A copy of the suite, or any part of it." };

    private readonly Option<string[]> only =
        new("--case") { Description = "Only this case, such as 00042. May be repeated.", HelpName = "ID" };

    private readonly Option<bool> showsRefusals = new("--refusals") { Description = "Also gives the reason for each refusal." };

    public SbmlSuiteCommand()
        : base("sbml-suite", "Runs the reference on a copy of the SBML Test Suite, and counts the right answers.")
    {
        Add(folder);
        Add(only);
        Add(showsRefusals);
    }

    // From best to worst. A case comes in several files, and counts as the worst of them.
    private enum Standing { Right, Refused, Wrong }

    public override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        var root = arguments.GetRequiredValue(folder);
        var wanted = (arguments.GetValue(only) ?? []).Select(id => id.PadLeft(IdLength, '0')).ToList();
        var cases = SuiteCase.Find(root).Where(path => wanted.Count == 0 || wanted.Contains(SuiteCase.IdOf(path)))
            .Select(SuiteCase.Read).OfType<SuiteCase>().ToList();
        var missing = wanted.Except(cases.Select(found => found.Id)).FirstOrDefault();
        if (missing is not null || cases.Count == 0)
        {
            throw new InputException(
                $"{root} holds no time-course case{(missing is null ? "" : $" {Excerpt.Of(missing)}")}. "
                + "A case is a folder with files such as 00001-settings.txt, 00001-results.csv and 00001-sbml-l3v2.xml.");
        }

        var results = JudgeAll(cases, terminal.Progress);
        var shown = results.Where(r => r.Standing >= (arguments.GetValue(showsRefusals) ? Standing.Refused : Standing.Wrong));
        var groups = results.GroupBy(result => result.Feature).OrderBy(group => group.Key)
            .Select(group => Counts(SuiteCase.Features[group.Key], [.. group]));
        terminal.Show(new("",
        [
            new Block.Paragraph(
                string.Join('\n', shown.Select(result => $"{$"{result.Standing}".ToUpperInvariant()}  {result.Remark}"))),
            new Block.Table(
                ["Hardest feature", "Cases", "Files", "Right", "Refused", "Wrong"], [.. groups, Counts("all", results)]),
            new Block.Paragraph("A case is right if every Level 2 and 3 form of it is, and wrong if any is."),
        ]));
        return results.Exists(result => result.Standing == Standing.Wrong) ? ExitCode.Failed
            : results.Exists(result => result.Standing == Standing.Right) ? ExitCode.Success
            : throw new InputException("Every case was refused, so nothing was decided."
                + (arguments.GetValue(showsRefusals) ? "" : " --refusals gives the reasons."));
    }

    private static ImmutableArray<Cell> Counts(string label, List<Result> results) =>
    [
        label,
        $"{results.Count}",
        $"{results.Sum(result => result.Files)}",
        .. Enum.GetValues<Standing>().Select(standing => new Cell($"{results.Count(result => result.Standing == standing)}")),
    ];

    private static List<Result> JudgeAll(List<SuiteCase> cases, Progress progress)
    {
        progress.Begin("Solving");
        var (results, done) = (new Result[cases.Count], 0);
        Parallel.For(0, cases.Count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            results[i] = Judge(cases[i]);
            progress.Update(Interlocked.Increment(ref done), cases.Count);
        });
        return [.. results];
    }

    private static Result Judge(SuiteCase test)
    {
        var (standing, remark) = test.Files.Select(file => Judge(test, file)).MaxBy(form => form.Standing);
        return new(test.Feature(), test.Files.Length, standing, remark);
    }

    private static (Standing Standing, string Remark) Judge(SuiteCase test, string file)
    {
        try
        {
            var model = ModelSource.Load(file, []).Model;
            var columns = test.Columns.Select(
                name => model.Find(name) ?? throw new InputException($"{file}: Nothing gives '{name}' a value."));
            var rows = Values(model, [.. columns], test.Times);
            var faults =
                from row in Enumerable.Range(0, rows.Length)
                from column in Enumerable.Range(0, test.Columns.Length)
                where !test.Accepts(rows[row][column], test.Rows[row][column])
                select $"{file}: At t = {Figures.Exact(test.Times[row])}, {test.Columns[column]} is "
                    + $"{Figures.Brief(rows[row][column], 8)}, and the suite expects {Figures.Brief(test.Rows[row][column], 8)}.";
            return faults.FirstOrDefault() is { } fault ? (Standing.Wrong, fault) : (Standing.Right, "");
        }
        catch (Exception refusal) when (refusal is InputException or OracleRefusal)
        {
            var isPlaced = refusal.Message.StartsWith(file, StringComparison.Ordinal);
            return (Standing.Refused, isPlaced ? refusal.Message : $"{file}: {refusal.Message}");
        }
    }

    private static double[][] Values(Model model, Expression[] columns, double[] times)
    {
        // These are the values that solve prints.
        const int Digits = 10;
        var (rows, _) = VouchedSolution.Table(
            model.At(times.Prepend(0)), Array.ConvertAll(times, DoubleDouble.FromDecimal), TypedNumbers.None, columns, Digits);
        return Array.ConvertAll(rows, row => Array.ConvertAll(row, entry => entry.Value.Hi));
    }

    private sealed record Result(int Feature, int Files, Standing Standing, string Remark);
}

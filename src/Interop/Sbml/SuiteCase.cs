using System.Text.RegularExpressions;

namespace PopVerify.Interop;

/// <summary>One time-course case of the SBML Test Suite: a model in several forms, and the results that each must give.</summary>
/// <param name="Id">Its five digits.</param>
/// <param name="Files">The model in each Level 2 and 3 form supplied.</param>
/// <param name="Times">The times of the rows.</param>
/// <param name="Columns">What each column holds, under the model's name for it: S for an amount, [S] for a concentration.</param>
/// <param name="Rows">The expected values, without the time.</param>
/// <param name="Tolerance">A value is right within the absolute part plus the relative part of the expected value.</param>
internal sealed partial record SuiteCase(
    string Id, string[] Files, double[] Times, string[] Columns, double[][] Rows, (double Absolute, double Relative) Tolerance)
{
    /// <summary>The groups of cases, each harder than the one before.</summary>
    public static ImmutableArray<string> Features { get; } =
        ["smooth", "piecewise", "events", "event delay or priority", "delay", "algebraic, fast or package"];

    private const string SettingsEnding = "-settings.txt";

    /// <summary>The settings files anywhere under a folder, in order of their cases.</summary>
    public static List<string> Find(string folder) => Directory.Exists(folder)
        ? [.. Directory.EnumerateFiles(folder, $"*{SettingsEnding}", SearchOption.AllDirectories).Order(StringComparer.Ordinal)]
        : throw new InputException($"There is no folder {folder}.");

    public static string IdOf(string settingsPath) => Path.GetFileName(settingsPath)[..^SettingsEnding.Length];

    /// <summary>Null for a case that is no deterministic time course, or has no model in Level 2 or 3.</summary>
    public static SuiteCase? Read(string settingsPath)
    {
        var (id, folder) = (IdOf(settingsPath), Path.GetDirectoryName(settingsPath)!);
        var settings = File.ReadLines(settingsPath).Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .Where(parts => parts is [_, not ""]).DistinctBy(parts => parts[0])
            .ToDictionary(parts => parts[0], parts => parts[1]);
        var files = Directory.EnumerateFiles(folder, $"{id}-sbml-l*.xml").Where(file => Form().IsMatch(file))
            .Order(StringComparer.Ordinal).ToArray();
        if (files.Length == 0 || !settings.ContainsKey("duration") || settings.ContainsKey("meanRange"))
        {
            return null;
        }

        double Setting(string key) =>
            Element.ParseNumber(settings.GetValueOrDefault(key, "")) is { } value && double.IsFinite(value)
                ? value
                : throw new InputException($"{settingsPath}: '{key}' needs a number.");
        string[] Names(string key) => Fields(settings.GetValueOrDefault(key, ""));
        var resultsPath = Path.Combine(folder, $"{id}-results.csv");
        var (columns, concentrations) = (Names("variables"), Names("concentration"));
        var rows = Results(resultsPath, columns);
        if (rows.Length != Setting("steps") + 1 || rows.Length < 2)
        {
            throw new InputException(
                $"{resultsPath}: There are {Figures.Count(rows.Length, "row")}, which does not fit the settings.");
        }

        // Rounding gives the decimal that the time stands for, which matters where an event falls on a row.
        const int Digits = 15;
        var times = rows.Select((_, k) => Figures.Round(Setting("start") + Setting("duration") * k / (rows.Length - 1), Digits));
        string[] names = [.. columns.Select(name => concentrations.Contains(name) ? $"[{name}]" : name)];
        return new(id, files, [.. times], names, rows, (Setting("absolute"), Setting("relative")));
    }

    /// <summary>The hardest feature that its newest form uses, as an index into <see cref="Features"/>.</summary>
    public int Feature() => Element.Load(File.ReadAllText(Files[^1]), Files[^1]).Descendants().Max(element => element.Name switch
    {
        "algebraicRule" => 5,
        "reaction" when element.Flag("fast") == true => 5,
        "sbml" when element.Attributes.Any(attribute => attribute is { Name: "required", Value: "true" }) => 5,
        _ when MathReader.IsDelay(element) => 4,
        "delay" or "priority" => 3,
        "event" => 2,
        "piecewise" or "floor" or "ceiling" or "factorial" or "abs" or "min" or "max" or "rem" or "quotient"
            or "lt" or "leq" or "gt" or "geq" or "eq" or "neq" => 1,
        _ => 0,
    });

    /// <summary>Whether a value is right by the suite's own rule. An infinity or a NaN must be met by the same.</summary>
    public bool Accepts(double value, double expected) => double.IsFinite(expected)
        ? Math.Abs(value - expected) <= Tolerance.Absolute + Tolerance.Relative * Math.Abs(expected)
        : value.Equals(expected);

    [GeneratedRegex(@"-sbml-l[23]v\d+\.xml$")]
    private static partial Regex Form();

    private static string[] Fields(string line) =>
        line.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    // The first column is the time, whatever its heading. A model may have a quantity called time as well.
    private static double[][] Results(string path, string[] columns)
    {
        var lines = File.ReadLines(path).Select(Fields).Where(fields => fields.Length > 0).ToList();
        var headings = lines.FirstOrDefault()?.Skip(1).Select(heading => heading.Trim('"', '[', ']')).ToList() ?? [];
        var positions = columns.Select(name => headings.IndexOf(name) is >= 0 and var position
            ? position + 1
            : throw new InputException($"{path}: No column is headed {Excerpt.Quoted(name)}.")).ToList();
        return
        [
            .. lines.Skip(1)
            .Select((fields, row) => positions.Select(position => Element.ParseNumber(fields.ElementAtOrDefault(position) ?? "")
                ?? throw new InputException($"{path}: Row {row + 1} has no number in column {position + 1}.")).ToArray()),
        ];
    }
}

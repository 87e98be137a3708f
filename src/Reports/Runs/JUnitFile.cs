using System.Xml.Linq;
using PopVerify.Verification;

namespace PopVerify.Reports;

/// <summary>A suite for each solver and a test for each result. A test fails exactly when it would stop the build.</summary>
/// <remarks>
/// The attributes are those that Jenkins's junit-10 schema allows. GitLab shows an element's content and not its message,
/// and drops a test whose class and name repeat. Times are zero because equal runs give equal files.
/// </remarks>
internal static class JUnitFile
{
    private const string RunSuite = "PopVerify run";
    private const int LongestMessage = 300;

    public static string Render(Report report)
    {
        var results = report.Run.Results.ToDictionary(ResultKey.Of);
        var keys = results.Keys.Union(report.Worsened.Select(change => change.Key)).Order();
        var suites = keys.GroupBy(key => key.Solver, key => Test(key, Status(report, key, results.GetValueOrDefault(key))))
            .Select(tests => Suite(tests.Key, [.. tests])).ToList();

        // A run that could not do its job must not look green.
        var errors = report.Errors
            .Select((error, index) => Test(new(RunSuite, $"error {index + 1}", ""), Element("error", "error", error, error)))
            .ToList();
        if (errors.Count > 0)
        {
            suites.Add(Suite(RunSuite, errors));
        }

        var root = new XElement("testsuites", Attributes("PopVerify", [.. suites.Elements()]), suites);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root.ToString().ReplaceLineEndings("\n")}\n";
    }

    private static XElement? Status(Report report, ResultKey key, CheckResult? result)
    {
        string Evidence(Block.Finding finding) => TerminalText.Render(new("", [finding]));
        return (result, report.Comparison?[key]) switch
        {
            (_, { Kind: ChangeKind.Worse } change) =>
                Element("failure", "regression", change.Description, Evidence(change.Finding())),
            ({ } known, { Kind: ChangeKind.KnownFailure }) =>
                Element("skipped", "known-failure", $"Known failure. {known.Message}", Evidence(report.Finding(known))),
            ({ Verdict: Verdict.Fail } failure, _) =>
                Element("failure", "fail", failure.Message, Evidence(report.Finding(failure))),
            ({ Verdict: Verdict.Inconclusive, Message: var message }, _) =>
                Element("skipped", "inconclusive", $"Inconclusive. {message}", $"Inconclusive. {message}"),
            ({ Verdict: Verdict.Skipped, Message: var message }, _) => Element("skipped", "skipped", message, message),
            _ => null,
        };
    }

    private static XElement Element(string name, string type, string message, string content) => new(
        name,
        new XAttribute("type", type),
        new XAttribute("message", PlainText.Brief(message, LongestMessage)),
        PlainText.Lines(content));

    private static XElement Test(ResultKey key, XElement? status) => new(
        "testcase",
        new XAttribute("classname", PlainText.Line(key.Solver)),
        new XAttribute("name", PlainText.Line($"{key.Check} {key.Model}".TrimEnd())),
        new XAttribute("time", 0),
        status);

    private static XElement Suite(string name, List<XElement> tests) =>
        new("testsuite", Attributes(name, tests), new XAttribute("skipped", tests.Elements("skipped").Count()), tests);

    private static XAttribute[] Attributes(string name, List<XElement> tests) =>
    [
        new("name", PlainText.Line(name)),
        new("tests", tests.Count),
        new("failures", tests.Elements("failure").Count()),
        new("errors", tests.Elements("error").Count()),
        new("time", 0),
    ];
}

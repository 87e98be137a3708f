using System.Text;
using System.Text.RegularExpressions;
using PopVerify.Interop;
using PopVerify.Models;

namespace PopVerify.Tests.Property;

/// <summary>Small SBML documents for tests. Mathematics is written in braces as a prefix form: {(times k S)}.</summary>
internal static partial class SbmlText
{
    private static readonly string[] Constants = ["true", "false", "pi", "exponentiale", "infinity", "notanumber"];

    private static readonly string[] Symbols = ["time", "delay", "rateOf", "avogadro"];

    private static readonly string[] Containers =
        ["piecewise", "piece", "otherwise", "degree", "logbase", "lambda", "bvar", "semantics"];

    /// <summary>A document whose model's content begins on line 2.</summary>
    public static string Document(string content, int level = 3, int version = 2) =>
        $"<sbml xmlns='http://www.sbml.org/sbml/level{level}/version{version}{(level == 3 ? "/core" : "")}' level='{level}' "
        + $"version='{version}'><model>\n{Braces().Replace(content, match => Math(match.Groups[1].Value))}\n</model></sbml>";

    public static ModelFile ReadFile(string document) =>
        ModelFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(document)), "m.xml");

    public static Model Read(string content, int level = 3, int version = 2) => ReadFile(Document(content, level, version)).Model;

    /// <summary>A formula's value at the model's start.</summary>
    public static double AtStart(this Model model, Expression formula, double t = 0) =>
        formula.Evaluate(t, model.At([0]).Initial.AsSpan(), model.At([0]).Parameters.AsSpan());

    public static double[] Values(this Model model, params string[] names) =>
        [.. names.Select(name => model.AtStart(model.Find(name)!))];

    public static double[] Rates(this Model model) => [.. model.Field.Equations.Select(equation => model.AtStart(equation))];

    [GeneratedRegex(@"\{([^}]*)\}")]
    private static partial Regex Braces();

    [GeneratedRegex(@"<.*>|[()]|[^\s()]+")]
    private static partial Regex Word();

    private static string Math(string prefix) =>
        $"<math xmlns='http://www.w3.org/1998/Math/MathML'>{Term(new(Word().Matches(prefix).Select(word => word.Value)))}</math>";

    // A call of a function definition is written (@name ...).
    private static string Term(Queue<string> words)
    {
        var word = words.Dequeue();
        if (word != "(")
        {
            return word[0] == '<' ? word
                : Constants.Contains(word) ? $"<{word}/>"
                : Symbols.Contains(word) ? $"<csymbol definitionURL='http://www.sbml.org/sbml/symbols/{word}'>{word}</csymbol>"
                : char.IsLetter(word[0]) ? $"<ci> {word} </ci>"
                : $"<cn> {word} </cn>";
        }

        var (head, operands) = (words.Dequeue(), new StringBuilder());
        while (words.Peek() != ")")
        {
            operands.Append(Term(words));
        }

        words.Dequeue();
        return Containers.Contains(head) ? $"<{head}>{operands}</{head}>"
            : head[0] == '@' || Symbols.Contains(head) ? $"<apply>{Term(new([head.TrimStart('@')]))}{operands}</apply>"
            : $"<apply><{head}/>{operands}</apply>";
    }
}

using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Reads a model's MathML as formulas, with each call of a function definition written out.</summary>
internal sealed class MathReader
{
    // The value that SBML Level 3 fixes, from CODATA 2006.
    private const double Avogadro = 6.02214179e23;

    private const int MostOperations = 2_000_000, MostLevels = ExpressionParser.TallestWithDefinitions;

    private const string Symbols = "http://www.sbml.org/sbml/symbols/";

    // A function that cannot be used is a fault only where it is called.
    private readonly Dictionary<string, Lazy<Lambda>> functions = [];
    private int operations;

    public MathReader(IReadOnlyDictionary<string, Element> definitions)
    {
        IEnumerable<string> Calls(string id) => definitions[id].Descendants()
            .Where(element => element is { Name: "apply", Children: [{ Name: "ci" }, ..] })
            .Select(call => call.Children[0].Text).Where(definitions.ContainsKey);
        var order = Dependencies.Order(
            definitions.Keys,
            Calls,
            cycle => definitions[cycle[0]].Fault($"A function calls itself, in the cycle {Dependencies.Describe(cycle)}."));
        foreach (var id in order)
        {
            try
            {
                functions[id] = new(Define(definitions[id]));
            }
            catch (InputException fault)
            {
                functions[id] = new(() => throw fault);
            }
        }
    }

    /// <summary>Whether an element is the delay symbol.</summary>
    public static bool IsDelay(Element element) => element.Name == "csymbol" && element["definitionURL"] == $"{Symbols}delay";

    /// <summary>Whether an element is the rateOf symbol.</summary>
    public static bool IsRateOf(Element element) => element.Name == "csymbol" && element["definitionURL"] == $"{Symbols}rateOf";

    /// <summary>The math element's one expression. Null where Level 3 Version 2 lets it be left out.</summary>
    public static Element? ContentOf(Element? owner) => owner?.Child("math")?.Children switch
    {
        null or [] => null,
        [var only] => Plain(only),
        var several => throw several[1].Fault("A <math> holds one expression, and this is a second."),
    };

    /// <param name="content">A MathML expression.</param>
    /// <param name="meaning">What an identifier stands for, or null if it is unknown.</param>
    public Expression Read(Element content, Func<string, Expression?> meaning)
    {
        // Each element is read after those within it. Nothing recurses, since a sum may be nested a thousand deep.
        var values = new Dictionary<Element, Expression>();
        foreach (var element in Dependencies.Order([content], Operands, _ => new InvalidOperationException()))
        {
            values[element] =
                Limited(element, Value(element, [.. Operands(element).Select(operand => values[operand])], meaning));
        }

        return values[content];
    }

    /// <summary>The formula itself, unless it is nested too deeply.</summary>
    public static Expression Limited(Element place, Expression formula) => formula.Height <= MostLevels
        ? formula
        : throw place.Fault($"With all that it uses, this formula is nested beyond the limit of {MostLevels} levels.");

    private static Element Plain(Element element)
    {
        while (element is { Name: "semantics", Children: [var inner] })
        {
            element = inner;
        }

        return element;
    }

    // A degree or a base comes first, wherever it was written.
    private static IEnumerable<Element> Operands(Element element) => (element.Name switch
    {
        "apply" => element.Children.Skip(1).OrderBy(child => child.Name is not ("degree" or "logbase")),
        "piecewise" => element.Children.OrderBy(part => part.Name == "otherwise").SelectMany(Parts),
        "degree" or "logbase" => element.Children,
        _ => Enumerable.Empty<Element>(),
    }).Select(Plain);

    private static IReadOnlyList<Element> Parts(Element part) =>
        (part.Name, part.Children.Count) is ("piece", 2) or ("otherwise", 1)
            ? part.Children
            : throw part.Fault("A <piecewise> holds pieces, each with a value and a condition, and at most one <otherwise>.");

    private static Expression Piecewise(Element element, List<Expression> parts)
    {
        if (element.Children.Count(part => part.Name == "otherwise") > 1)
        {
            throw element.Fault("A <piecewise> has two <otherwise>.");
        }

        // Where no piece holds and there is no otherwise, the value is undefined.
        var value = parts.Count % 2 == 1 ? parts[^1] : double.NaN;
        for (var piece = parts.Count / 2 - 1; piece >= 0; piece--)
        {
            value = Switches.If(MathOperators.Condition(parts[2 * piece + 1]), parts[2 * piece], value);
        }

        return value;
    }

    private static Expression Numeral(Element cn)
    {
        Expression? value = (cn["type"] ?? "real", cn.Text.Split('|'), cn["base"] ?? "10") switch
        {
            ("real" or "integer" or "double", [var text], "10") when Element.ParseNumber(text) is { } number => number,
            ("e-notation", [var mantissa, var exponent], "10") when Scaled(mantissa, exponent) is { } number => number,
            ("rational", [var top, var bottom], "10")
                when (Element.ParseNumber(top), Element.ParseNumber(bottom)) is ({ } a, { } b) =>
                (Expression)a / b,
            _ => (Expression?)null,
        };
        return value
            ?? throw cn.Fault($"{Excerpt.Quoted(cn.Text.Replace("|", " <sep/> "))} is not a decimal number of this <cn>'s type.");
    }

    // Some programs write a mantissa that has an exponent of its own.
    private static double? Scaled(string mantissa, string exponent) =>
        Element.ParseNumber($"{mantissa}e{exponent}") ?? Element.ParseNumber(mantissa) * Element.ParseNumber($"1e{exponent}");

    private static Expression Counted(Element head, int count, int least, int most, Func<Expression> build) =>
        count >= least && count <= most
            ? build()
            : throw head.Fault(
                $"{Excerpt.Quoted(head.Name == "ci" ? head.Text : head.Name)} cannot take {Figures.Count(count, "argument")}.");

    private Expression Value(Element element, List<Expression> operands, Func<string, Expression?> meaning) => element.Name switch
    {
        "cn" => Numeral(element),
        "ci" =>
            meaning(element.Text) ?? throw element.Fault($"Nothing with a value is called {Excerpt.Quoted(element.Text)} here."),
        "csymbol" when element["definitionURL"] == $"{Symbols}time" => Expression.Time,
        "csymbol" when element["definitionURL"] == $"{Symbols}avogadro" => Avogadro,
        "true" => 1,
        "false" => 0,
        "pi" => Expression.Pi,
        "exponentiale" => Expression.Exp(1),
        "infinity" => double.PositiveInfinity,
        "notanumber" => double.NaN,
        "piecewise" => Piecewise(element, operands),
        "degree" or "logbase" when operands.Count == 1 => operands[0],
        "apply" when element.Children.Count > 0 => Apply(element, Plain(element.Children[0]), operands),
        _ => throw Unsupported(element),
    };

    private static InputException Unsupported(Element element) => element.Fault(element.Name == "csymbol"
        ? $"The symbol {Excerpt.Line(element["definitionURL"] ?? "without a definitionURL")} is not supported here."
        : $"The MathML element <{Excerpt.Of(element.Name)}> is not supported here.");

    private Expression Apply(Element apply, Element head, List<Expression> x)
    {
        var qualifiers = apply.Children.Where(child => child.Name is "degree" or "logbase").ToList();
        if (qualifiers.Find(child => (head.Name, child.Name) is not (("root", "degree") or ("log", "logbase"))) is { } stray)
        {
            throw Unsupported(stray);
        }

        var (count, isQualified) = (x.Count - Math.Min(qualifiers.Count, 1), qualifiers.Count > 0);
        return head.Name switch
        {
            "ci" => Call(head, x),
            "root" => Counted(head, count, 1, 1, () => MathOperators.Root(x[^1], isQualified ? x[0] : 2)),
            "log" => Counted(head, count, 1, 1, () => Expression.Log(x[^1]) / Expression.Log(isQualified ? x[0] : 10)),
            _ when IsDelay(head) => Counted(head, count, 2, 2, () => new Deferred(head, [.. x])),
            _ when IsRateOf(head) => Counted(head, count, 1, 1, () => new Deferred(head, [.. x])),
            _ when MathOperators.Find(head.Name) is var (least, most, build) => Counted(head, count, least, most, () => build(x)),
            _ => throw Unsupported(head),
        };
    }

    private Expression Call(Element head, List<Expression> arguments)
    {
        var (arity, body, size) =
            functions.GetValueOrDefault(head.Text)?.Value
                ?? throw head.Fault($"No function is called {Excerpt.Quoted(head.Text)}.");
        if ((operations += size) > MostOperations)
        {
            throw head.Fault($"With their functions written out, the formulas pass the limit of {MostOperations} operations.");
        }

        return Counted(
            head, arguments.Count, arity, arity, () => body.ReplaceLeaves(leaf => leaf is Argument(var i) ? arguments[i] : leaf));
    }

    private Lambda Define(Element definition)
    {
        // Before Level 3 had them, programs wrote rateOf and random draws as functions, with the real meaning in an annotation.
        var remarks = definition.Child("annotation")?.Children ?? [];
        if (remarks.Any(remark => remark.Name == "distribution"))
        {
            throw definition.Fault($"{definition.Title} draws random numbers, which is not supported.");
        }

        if (remarks.Any(remark => remark.Name == "symbols" && remark["definition"] == "http://en.wikipedia.org/wiki/Derivative"))
        {
            return new(1, new Deferred(definition, [new Argument(0)]), 1);
        }

        if (ContentOf(definition) is not { Name: "lambda", Children: [.., { Name: not "bvar" } last] parts })
        {
            throw definition.Fault($"{definition.Title} is called, and has no formula.");
        }

        var names = parts.SkipLast(1).Select(
            part => part is { Name: "bvar", Children: [var name] } ? Plain(name).Text : throw Unsupported(part))
            .ToList();
        var body = Read(Plain(last), id => names.IndexOf(id) is >= 0 and var position ? new Argument(position) : null);
        return new(names.Count, body, body.Nodes().Count());
    }

    private sealed record Lambda(int Arity, Expression Body, int Size);
}

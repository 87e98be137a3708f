using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace PopVerify.Interop;

/// <summary>An XML element that knows its line. Notes and annotations, which can be most of a file, are not kept.</summary>
internal sealed partial class Element
{
    private const int DeepestNesting = 5_000, MostElements = 4_000_000;

    private readonly string file;
    private readonly (string Namespace, string Name, string Value)[] attributes;
    private List<Element>? children;

    private Element(string file, XmlReader reader)
    {
        (this.file, Name, Namespace, Line) = (file, reader.LocalName, reader.NamespaceURI, ((IXmlLineInfo)reader).LineNumber);
        attributes = reader.HasAttributes ? new (string, string, string)[reader.AttributeCount] : [];
        for (var i = 0; reader.MoveToNextAttribute(); i++)
        {
            attributes[i] = (reader.NamespaceURI, reader.LocalName, reader.Value.Trim());
        }

        reader.MoveToElement();
    }

    public string Name { get; }

    public string Namespace { get; }

    public int Line { get; }

    /// <summary>Its text. In a number, a bar stands for each sep element: "1|3" is a rational.</summary>
    public string Text { get; private set; } = "";

    public IReadOnlyList<Element> Children => children ?? (IReadOnlyList<Element>)[];

    public IReadOnlyList<(string Namespace, string Name, string Value)> Attributes => attributes;

    /// <summary>How a message calls it: "the species 'S1'".</summary>
    public string Title =>
        $"the {Excerpt.Of(Name)}{((this["id"] ?? this["variable"] ?? this["symbol"]) is { } id ? $" {Excerpt.Quoted(id)}" : "")}";

    /// <summary>An attribute of its own, as opposed to a package's. Null if it is absent.</summary>
    public string? this[string name] =>
        Array.Find(attributes, own => own.Name == name && (own.Namespace == "" || own.Namespace == Namespace)).Value;

    /// <summary>Reads a document without DTDs, so that no entity is expanded and nothing outside it is opened.</summary>
    /// <exception cref="InputException">It is not well-formed XML.</exception>
    public static Element Load(string text, string file)
    {
        var settings =
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreComments = true };
        using var reader = XmlReader.Create(new StringReader(text), settings);
        try
        {
            return Load(reader, file);
        }
        catch (XmlException fault)
            when (fault.Message.Contains("DTD", StringComparison.Ordinal)
                && text.IndexOf("<!DOCTYPE", StringComparison.OrdinalIgnoreCase) is >= 0 and var at)
        {
            var reason = text.AsSpan(at).StartsWith("<!DOCTYPE html", StringComparison.OrdinalIgnoreCase)
                ? "This is a web page in HTML, and not SBML. Download the model's file again."
                : "The file has a DOCTYPE. SBML needs none, and DTDs are not read.";
            throw new InputException($"{file}, line {TextPlace.Of(text, at).Line}: {reason}", fault);
        }
        catch (XmlException fault)
        {
            var line = fault.LineNumber > 0 ? fault.LineNumber : TextPlace.Of(text, text.Length).Line;
            var reason = Excerpt.Line(TrailingPlace().Replace(fault.Message, ""));
            throw new InputException($"{file}, line {line}: The XML is damaged. {reason}", fault);
        }
    }

    /// <summary>A number as XML Schema writes it, with INF and NaN. Null if the text is none.</summary>
    public static double? ParseNumber(string text) => text.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        "NAN" => double.NaN,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null,
    };

    public InputException Fault(string reason) => new(Placed(reason));

    public string Placed(string message) => $"{file}, line {Line}: {PlainText.Capitalised(message)}";

    public string Required(string attribute) => this[attribute] ?? throw Fault($"{Title} has no '{attribute}'.");

    public double? Number(string attribute) => this[attribute] is not { } text ? null
        : ParseNumber(text) ?? throw Fault($"In {Title}, {attribute}={Excerpt.Quoted(text)} is not a number.");

    public bool? Flag(string attribute) => this[attribute] switch
    {
        null => null,
        "true" or "1" => true,
        "false" or "0" => false,
        var text => throw Fault($"In {Title}, {attribute}={Excerpt.Quoted(text)} is neither true nor false."),
    };

    /// <summary>Its one child of this name, if any. Only mathematics lies in another namespace.</summary>
    public Element? Child(string name) =>
        Children.Where(child => child.Name == name && (name == "math" || child.Namespace == Namespace)).Take(2).ToList() switch
        {
            [] => null,
            [var only] => only,
            var both => throw both[1].Fault($"{Title} has a second <{name}>."),
        };

    /// <summary>The members of one of its lists, such as listOfSpecies.</summary>
    public IEnumerable<Element> List(string name) =>
        Child(name)?.Children.Where(child => child.Namespace == Namespace && child.Name != "annotation") ?? [];

    /// <summary>It and all within it, each before its children.</summary>
    public IEnumerable<Element> Descendants()
    {
        var pending = new Stack<Element>([this]);
        while (pending.TryPop(out var element))
        {
            yield return element;
            for (var i = element.Children.Count - 1; i >= 0; i--)
            {
                pending.Push(element.Children[i]);
            }
        }
    }

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex TrailingPlace();

    private static Element Load(XmlReader reader, string file)
    {
        var (open, count, skippedDepth) = (new Stack<Element>(), 0, int.MaxValue);
        Element? root = null;
        while (reader.Read())
        {
            if (reader.Depth > DeepestNesting || count > MostElements)
            {
                throw new Element(file, reader).Fault(count > MostElements
                    ? $"The XML passes the limit of {MostElements} elements."
                    : $"The XML is nested beyond the limit of {DeepestNesting} levels.");
            }

            var parent = open.Count > 0 ? open.Peek() : null;
            if (reader.Depth >= skippedDepth)
            {
                skippedDepth = reader.Depth == skippedDepth ? int.MaxValue : skippedDepth;
            }
            else if (reader.NodeType == XmlNodeType.Element && IsRemark(reader.LocalName, parent))
            {
                skippedDepth = reader.IsEmptyElement ? int.MaxValue : reader.Depth;
            }
            else if (reader.NodeType == XmlNodeType.Element)
            {
                var element = new Element(file, reader);
                (root, count) = (root ?? element, count + 1);
                parent?.Add(element);
                if (!reader.IsEmptyElement)
                {
                    open.Push(element);
                }
            }
            else if (reader.NodeType == XmlNodeType.EndElement)
            {
                open.Pop();
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && parent is { Name: "ci" or "cn" })
            {
                parent.Append(reader.Value.Trim());
            }
        }

        return root!;
    }

    // A function's annotation is kept, since it may say that the function stands for something else.
    private static bool IsRemark(string name, Element? parent) => parent is not null
        && (name is "notes" or "annotation-xml" or "message" || (name == "annotation" && parent.Name != "functionDefinition"));

    private void Add(Element child)
    {
        (children ??= []).Add(child);
        if (Name == "cn")
        {
            Append("|");
        }
    }

    private void Append(string text)
    {
        const int Longest = 10_000;
        Text = Text.Length + text.Length <= Longest ? Text + text : throw Fault($"A <{Name}> holds over {Longest} characters.");
    }
}

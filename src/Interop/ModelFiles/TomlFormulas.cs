using System.Globalization;
using PopVerify.Models;
using Tomlyn.Syntax;

namespace PopVerify.Interop;

/// <summary>Reads the values of one model file as formulas, and places each fault in the file.</summary>
internal sealed class TomlFormulas(TomlSource source, ExpressionParser parser)
{
    public const int MostOperations = 500_000;

    private readonly HashSet<Expression> seen = [];
    private TypedNumbers typed = TypedNumbers.None;

    public TypedNumbers Typed => typed.WithRounded(parser.RoundedLiterals);

    public Expression Read(TomlEntry entry, FormulaKind kind) => entry.Value switch
    {
        IntegerValueSyntax whole => Literal(whole.Value.ToString(CultureInfo.InvariantCulture), whole.Value),
        FloatValueSyntax real when double.IsFinite(real.Value) => Literal(real.Token!.Text!, real.Value),
        StringValueSyntax text => Counted(entry, Placed(text, formula => parser.Parse(formula, kind))),
        _ => throw source.Fault(entry, $"{Excerpt.Quoted(entry.Name)} needs a finite number, or a formula in quotes."),
    };

    /// <summary>A value that is fixed once the file is read, such as the end of a range.</summary>
    public double Constant(TomlEntry entry)
    {
        var formula = Read(entry, FormulaKind.Constant);
        if (formula.Nodes().Any(node => node is Parameter))
        {
            throw source.Fault(entry, $"This value of {Excerpt.Quoted(entry.Name)} cannot depend on a parameter.");
        }

        typed = typed.WithComputed(formula);
        return formula.Evaluate(0, [], []) is var value && double.IsFinite(value)
            ? value
            : throw source.Fault(entry, "This value is not finite.");
    }

    /// <summary>Reads definitions that may use one another in any order, and makes them known to later formulas.</summary>
    public List<Definition> Define(List<TomlEntry> entries)
    {
        var byName = entries.ToDictionary(entry => entry.Name);
        IEnumerable<TomlEntry> Uses(TomlEntry entry) => entry.Value is StringValueSyntax text
            ? Placed(text, parser.NamesIn).Select(byName.GetValueOrDefault).OfType<TomlEntry>()
            : [];
        foreach (var entry in Dependencies.Order(entries, Uses, Cycle))
        {
            parser.Define(entry.Name, Read(entry, FormulaKind.WithDelays));
        }

        return entries.ConvertAll(entry => new Definition(entry.Name, parser.Find(entry.Name)!));
    }

    public InputException Cycle(List<TomlEntry> cycle) => source.Fault(
        cycle[0].Offset,
        $"'{cycle[0].Name}' depends on itself, in the cycle {Dependencies.Describe(cycle.ConvertAll(entry => entry.Name))}.");

    public double Literal(string written, double value)
    {
        if (Numerals.LosesDigits(written, value))
        {
            parser.NoteRounded(value);
        }

        return value;
    }

    // Only new nodes count, so a definition is counted once however often it is used.
    private Expression Counted(TomlEntry entry, Expression formula)
    {
        var pending = new Stack<Expression>([formula]);
        while (pending.TryPop(out var node))
        {
            foreach (var operand in seen.Add(node) ? node.Operands : [])
            {
                pending.Push(operand);
            }
        }

        return seen.Count <= MostOperations
            ? formula
            : throw source.Fault(entry, $"The formulas pass the limit of {MostOperations} symbols and operations.");
    }

    private T Placed<T>(StringValueSyntax text, Func<string, T> read)
    {
        try
        {
            return read(text.Value ?? "");
        }
        catch (FormulaException fault)
        {
            throw source.Fault(text, fault);
        }
    }
}

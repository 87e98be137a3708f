using System.Globalization;
using System.Runtime.CompilerServices;

namespace PopVerify.Models;

/// <summary>Writes formulas as text, with the brackets that keep the tree's order of evaluation.</summary>
internal sealed class ExpressionPrinter
{
    private const int Or = 1, And = 2, Not = 3, Comparison = 4, Sum = 5, Product = 6, Power = 7, Atom = 8;

    // A formula that SBML's functions or a derivative built may share parts that have no names. It is cut short.
    private const int MostNodesShown = 30_000;

    private static readonly ConditionalWeakTable<Model, FormulaNames> NamesOfModels = [];

    private readonly FormulaNames names;
    private readonly bool forProtocol;
    private int room;

    private ExpressionPrinter(FormulaNames names, bool forProtocol) => (this.names, this.forProtocol) = (names, forProtocol);

    /// <summary>The parts that a printer for storage writes under names of its own.</summary>
    public IReadOnlyList<Definition> Parts => names.Parts;

    /// <summary>The series that a printer for storage has met, with the names that it gives them.</summary>
    public IReadOnlyDictionary<TimeSeries, string> Series => names.Series;

    /// <summary>The form of model files and reports, with the model's own names, those of its definitions among them.</summary>
    public static string ToText(Expression formula, Model model) => For(model).Print(formula);

    /// <summary>What a definition stands for, and not its own name.</summary>
    public static string ToText(Definition definition, Model model) => For(model).Print(definition);

    /// <summary>The text form with y1, p1 and so on for names.</summary>
    public static string ToText(Expression formula) => new ExpressionPrinter(FormulaNames.Numbered([]), false).Print(formula);

    /// <summary>The form of the solver protocol, which is valid Python, R, JavaScript and C and holds no user's name.</summary>
    /// <exception cref="InputException">The protocol cannot carry the formula.</exception>
    public static string ToProtocol(Expression formula, Model model) => ProtocolForm.WhyNotSendable([formula]) is { } reason
        ? throw new InputException($"The model {model.Name} cannot be sent to another program: {reason}.")
        : new ExpressionPrinter(FormulaNames.Numbered(model.Field.Delays), true).Print(ProtocolForm.Of(formula));

    /// <summary>A printer whose text is never cut short, and can be read back.</summary>
    public static ExpressionPrinter ForStorage(Model model) => new(FormulaNames.ForStorage(model), false);

    public string Print(Expression formula)
    {
        room = forProtocol ? int.MaxValue : MostNodesShown;
        return Print(formula, Or, true, 0);
    }

    public string Print(Definition definition)
    {
        room = MostNodesShown;
        return names.Of(definition.Formula) == FormulaLexer.Spelled(definition.Name)
            ? Written(definition.Formula, true, 0).Text
            : Print(definition.Formula);
    }

    private static ExpressionPrinter For(Model model) => new(NamesOfModels.GetValue(model, FormulaNames.Of), false);

    // A sign may stand bare only at the start of a bracket, so two signs never meet.
    private string Print(Expression formula, int context, bool leading, int depth)
    {
        if (names.Of(formula) is { } name)
        {
            return name;
        }

        if (room-- <= 0 || (!forProtocol && depth > ExpressionParser.TallestTree))
        {
            return "...";
        }

        var (level, text) = Written(formula, leading || (formula is Binary binary && LevelOf(binary) < context), depth + 1);
        return level < context || (!leading && text[0] == '-') ? $"({text})" : text;
    }

    private int LevelOf(Binary binary) => binary.Operator switch
    {
        Operator.Add or Operator.Subtract => Sum,
        Operator.Power => forProtocol ? Atom : Power,
        _ => Product,
    };

    private (int Level, string Text) Written(Expression formula, bool leading, int depth)
    {
        string Operand(Expression operand, int context, bool first = false) => Print(operand, context, first, depth);
        (int, string) Call(string function, params Expression[] arguments) =>
            (Atom, $"{function}({string.Join(forProtocol ? "," : ", ", arguments.Select(x => Operand(x, Or, true)))})");
        (int, string) Infix(Expression left, string symbol, Expression right, int level) =>
            (level, Operand(left, level, leading) + (forProtocol ? symbol.Trim() : symbol) + Operand(right, level + 1));
        return formula switch
        {
            Number number => (double.IsNegative(number.Value) ? Product : Atom, Literal(number.Value)),
            Pi => (Atom, forProtocol ? Literal(Math.PI) : names.Pi),
            Delayed past => (Atom, $"{names.Of(new Variable(past.Index))}(t - {Operand(past.Lag, Product)})"),
            Negation(Floor(Negation(var x))) => Call("ceil", x),
            Negation(Number number) => (Product, $"-({Literal(number.Value)})"),
            Negation(var operand) => (Product, "-" + Operand(operand, Power)),
            Application(var function, var x) => Call(function.ToString().ToLowerInvariant(), x),
            Binary(Operator.Power, var basis, var exponent) => forProtocol
                ? Call("pow", basis, exponent)
                : (Power, $"{Operand(basis, Atom)}^{Operand(exponent, Power)}"),
            Binary(Operator.Subtract, var a, Binary(Operator.Multiply, var b, Floor)) when formula == Switches.Mod(a, b) =>
                Call("mod", a, b),
            Binary(Operator.Add, var a, var b) => Infix(a, " + ", b, Sum),
            Binary(Operator.Subtract, var a, var b) => Infix(a, " - ", b, Sum),
            Binary(var op, var a, var b) => Infix(a, op == Operator.Multiply ? "*" : "/", b, Product),

            // The right side never begins with a bare sign, since R reads a<-1 as an assignment.
            Relation(var comparator, var a, var b) => forProtocol
                ? (Atom, $"({Operand(a, Sum, true)}{comparator.Symbol()}{Operand(b, Sum)})")
                : (Comparison, $"{Operand(a, Sum, true)} {comparator.Symbol()} {Operand(b, Sum, true)}"),
            Choice(Relation, var a, var b) when formula == Switches.Min(a, b) => Call("min", a, b),
            Choice(Relation, var a, var b) when formula == Switches.Max(a, b) => Call("max", a, b),
            Choice(Relation(_, var x, _), _, _) when formula == Switches.Sign(x) => Call("sign", x),
            Choice(var a, Number(0), Number(1)) => (Not, $"{names.Not}{Operand(a, Atom)}"),
            Choice(var a, Compound { IsCondition: true } b, Number(0)) => Infix(a, " and ", b, And),
            Choice(var a, Number(1), Compound { IsCondition: true } b) => Infix(a, " or ", b, Or),
            Choice(var condition, var a, var b) => Call("if", condition, a, b),
            Floor(var x) => Call("floor", x),
            Lookup(var series, Time) => (Atom, names.Of(series)),
            Lookup(var series, var time) => Call(names.Of(series), time),
            _ => (Atom, names.Of(formula)!),
        };
    }

    private string Literal(double value)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "(0/0)" : value > 0 ? "1e999" : "-1e999";
        }

        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');

        // Without a decimal point C would divide integers.
        var mantissa = forProtocol && !parts[0].Contains('.') ? parts[0] + ".0" : parts[0];
        return parts.Length == 1 ? mantissa : $"{mantissa}e{parts[1].TrimStart('+')}";
    }
}

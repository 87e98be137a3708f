using System.Text;

namespace PopVerify.Models;

/// <summary>Reads formulas in a given set of names: the inverse of <see cref="ExpressionPrinter"/>.</summary>
/// <remarks>A model's own names come before ours, so a parameter may be called <c>pi</c> or <c>exp</c>.</remarks>
internal sealed class ExpressionParser
{
    /// <summary>The most brackets, signs and powers inside one another.</summary>
    public const int DeepestNesting = 100;

    /// <summary>The most levels in the text of one formula, where each term of a sum or product adds one.</summary>
    public const int TallestTree = 400;

    /// <summary>The most levels in a formula together with the definitions that it uses.</summary>
    public const int TallestWithDefinitions = 5_000;

    /// <summary>The most characters in a formula.</summary>
    private const int LongestFormula = 50_000;

    private readonly Dictionary<string, Expression> symbols = [];
    private readonly HashSet<double> roundedLiterals = [];
    private readonly Dictionary<string, string> byFoldedName = [];

    /// <summary>For the text form, with a model's own names.</summary>
    /// <param name="variables">The variables' names, in order.</param>
    /// <param name="parameters">The parameters' names, in order.</param>
    /// <param name="definitions">The names that <see cref="Define"/> will give a meaning.</param>
    public ExpressionParser(
        IEnumerable<string> variables, IEnumerable<string> parameters, IEnumerable<string>? definitions = null)
    {
        symbols["t"] = Expression.Time;
        Declare(variables, index => new Variable(index));
        Declare(parameters, index => new Parameter(index));
        Declare(definitions ?? [], _ => double.NaN);
        symbols.TryAdd("pi", Expression.Pi);
        symbols.TryAdd("\u03c0", Expression.Pi);
        foreach (var name in symbols.Keys)
        {
            byFoldedName.TryAdd(Folded(name), name);
        }
    }

    /// <summary>Whether 1e999 is read as infinity, as it is in a stored model that came from SBML.</summary>
    public bool AllowsNonFinite { get; init; }

    /// <summary>The names that a formula may use.</summary>
    public IEnumerable<string> Names => symbols.Keys;

    /// <summary>The numbers read so far that were written with more digits than a double keeps.</summary>
    public IReadOnlySet<double> RoundedLiterals => roundedLiterals;

    public static ExpressionParser For(Model model)
    {
        var parser = new ExpressionParser(
            model.Variables.Select(variable => variable.Name),
            model.Parameters.Select(parameter => parameter.Name),
            model.Definitions.Select(definition => definition.Name));
        foreach (var (name, formula) in model.Definitions)
        {
            parser.Define(name, formula);
        }

        return parser;
    }

    /// <summary>
    /// For the protocol form: y1..., p1... and d1..., each of which becomes a delayed value with a numerical lag.
    /// </summary>
    public static ExpressionParser ForProtocol(int variables, int parameters, IReadOnlyList<Delay> delays)
    {
        static IEnumerable<string> Numbered(char letter, int count) => Enumerable.Range(1, count).Select(i => $"{letter}{i}");
        var parser = new ExpressionParser(Numbered('y', variables), Numbered('p', parameters));
        parser.Declare(Numbered('d', delays.Count), index => new Delayed(delays[index].Variable, delays[index].Lag));
        return parser;
    }

    /// <exception cref="FormulaException">The text is no formula of this kind, or is beyond the limits.</exception>
    public Expression Parse(string text, FormulaKind kind = FormulaKind.WithDelays) => text.Length > LongestFormula
        ? throw new FormulaException(text, 0, $"The formula has {text.Length} characters; the limit is {LongestFormula}.")
        : new FormulaReading(this, new FormulaLexer(text), kind).Whole();

    /// <summary>Gives a definition its meaning, which must happen before a formula that uses it is read.</summary>
    public void Define(string name, Expression formula) => symbols[FormulaLexer.Spelled(name)] = formula;

    /// <summary>The declared names that a text uses, which tell the order in which to read definitions.</summary>
    /// <exception cref="FormulaException">The text holds a character that no formula may.</exception>
    public List<string> NamesIn(string text)
    {
        var (tokens, names) = (new FormulaLexer(text), new List<string>());
        while (tokens.Take() is { Kind: not TokenKind.End } token)
        {
            // In sign = "sign(x)" the name is the function's, and makes no cycle.
            if (token.Kind == TokenKind.Name && Declared(token.Text) is { } name
                && !(tokens.Next.Text == "(" && FormulaFunctions.Find(token.Text) is not null))
            {
                names.Add(name);
            }
        }

        return names;
    }

    /// <summary>What a name in a formula stands for, if anything.</summary>
    public Expression? Find(string name) => Declared(name) is { } declared ? symbols[declared] : null;

    public void NoteRounded(double value) => roundedLiterals.Add(value);

    private void Declare(IEnumerable<string> names, Func<int, Expression> symbol)
    {
        foreach (var (index, name) in names.Index())
        {
            if (!(FormulaLexer.IsName(name) || FormulaLexer.IsEnclosedName(name))
                || !symbols.TryAdd(FormulaLexer.Spelled(name), symbol(index)))
            {
                throw new InputException($"{Excerpt.Quoted(name)} is not a valid name, or is already in use.");
            }
        }
    }

    // Keyboards differ in whether mu is the micro sign, and in how they write an accent. Normalize does nothing in a program
    // without culture data, such as our command line, so the micro sign is replaced here. It would also turn x squared into x2,
    // which may be another variable, so a name with a superscript digit is left alone.
    private static string Folded(string name) =>
        name.Any(character => character is '\u00b2' or '\u00b3' or '\u00b9' or (>= '\u2070' and <= '\u2079'))
            ? name
            : name.Replace('\u00b5', '\u03bc').Normalize(NormalizationForm.FormKC);

    private string? Declared(string name) => symbols.ContainsKey(name) ? name : byFoldedName.GetValueOrDefault(Folded(name));
}

using System.Globalization;

namespace PopVerify.Models;

/// <summary>One pass of recursive descent over one formula.</summary>
internal sealed class FormulaReading(ExpressionParser parser, FormulaLexer tokens, FormulaKind kind)
{
    private static readonly Dictionary<string, Comparator> Comparators =
        Enum.GetValues<Comparator>().ToDictionary(comparator => comparator.Symbol());

    private int nesting;

    public Expression Whole()
    {
        var tree = Disjunction();
        Expect("", "an operator");
        return tree.Root;
    }

    // The argument of a delayed value is t with constants added and taken away. Null if it is anything else.
    private static Expression? LagOf(Expression moment) => moment switch
    {
        { Height: > ExpressionParser.TallestTree } => null,
        Binary(Operator.Subtract, Time, { Kind: FormulaKind.Constant } lag) => lag,
        Binary(Operator.Add, Time, { Kind: FormulaKind.Constant } lead) => -lead,
        Binary(Operator.Add, { Kind: FormulaKind.Constant } lead, Time) => -lead,
        Binary(Operator.Subtract, var left, { Kind: FormulaKind.Constant } more) when LagOf(left) is { } lag => lag + more,
        Binary(Operator.Add, var left, { Kind: FormulaKind.Constant } less) when LagOf(left) is { } lag => lag - less,
        _ => null,
    };

    private Tree Disjunction() => Joined("or", Conjunction, Switches.Or);

    private Tree Conjunction() => Joined("and", Denial, Switches.And);

    private Tree Joined(string word, Func<Tree> operand, Func<Expression, Expression, Expression> join)
    {
        var tree = operand();
        while (tokens.Next.Text == word)
        {
            var (token, right) = (tokens.Take(), operand());
            tree = Above(join(Condition(tree, token), Condition(right, token)), tree, right);
        }

        return tree;
    }

    private Tree Denial()
    {
        if (tokens.Next.Text != "!" && (tokens.Next.Text != "not" || parser.Find("not") is not null))
        {
            return Comparison();
        }

        var (token, operand) = (tokens.Take(), Nested(Denial));
        return Above(Switches.Not(Condition(operand, token)), operand);
    }

    private Tree Comparison()
    {
        var left = Sum();
        if (!Comparators.TryGetValue(tokens.Next.Text, out var comparator))
        {
            return left;
        }

        tokens.Take();
        var right = Sum();
        return Comparators.ContainsKey(tokens.Next.Text)
            ? throw tokens.Fault(tokens.Next, "Comparisons do not chain. Write a < b and b < c.")
            : Above(new Relation(comparator, left.Root, right.Root), left, right);
    }

    private Tree Sum()
    {
        var tree = Product();
        while (tokens.Next.Text is "+" or "-")
        {
            tree = Join(tokens.Take().Text == "+" ? Operator.Add : Operator.Subtract, tree, Product());
        }

        return tree;
    }

    private Tree Product()
    {
        var tree = Signed();
        while (tokens.Next.Text is "*" or "/")
        {
            tree = Join(tokens.Take().Text == "*" ? Operator.Multiply : Operator.Divide, tree, Signed());
        }

        return tree;
    }

    private Tree Signed() => Nested(() => tokens.Takes("+") ? Signed() : tokens.Takes("-") ? Negated() : Power());

    // Every cycle of the grammar passes through here.
    private Tree Nested(Func<Tree> read)
    {
        if (nesting++ > ExpressionParser.DeepestNesting)
        {
            throw tokens.Fault(
                tokens.Next, $"The formula is nested too deeply; the limit is {ExpressionParser.DeepestNesting} levels.");
        }

        var tree = read();
        nesting--;
        return tree;
    }

    private Tree Negated()
    {
        var startsWithNumber = tokens.Next.Kind == TokenKind.Number;
        var operand = Signed();
        return startsWithNumber && operand.Root is Number number ? new(-number.Value, 1) : Above(-operand.Root, operand);
    }

    private Tree Power()
    {
        var basis = Atom();
        return tokens.Takes("^") ? Join(Operator.Power, basis, Signed()) : basis;
    }

    private Tree Atom()
    {
        var token = tokens.Take();
        return token.Kind switch
        {
            TokenKind.Number => new(Literal(token), 1),
            TokenKind.Name => tokens.Takes("(") ? Call(token) : new(Symbol(token), 1),
            _ when token.Text == "(" => Closed(Disjunction()),
            _ => throw tokens.Fault(token, $"Expected a number, a name or '(', but found {token}."),
        };
    }

    private T Closed<T>(T inside)
    {
        Expect(")", "')'");
        return inside;
    }

    private double Literal(Token token)
    {
        var value = double.Parse(token.Text, CultureInfo.InvariantCulture);
        if (!double.IsFinite(value) && !parser.AllowsNonFinite)
        {
            throw tokens.Fault(token, $"{token} is too large for double precision.");
        }

        if (Numerals.LosesDigits(token.Text, value))
        {
            parser.NoteRounded(value);
        }

        return value;
    }

    private Expression Symbol(Token name) => Allowed(name, parser.Find(name.Text) ?? throw tokens.Fault(name, name.Text switch
    {
        _ when FormulaFunctions.Find(name.Text) is { } function => $"{name} is a function: write {name.Text}({function.Usage}).",
        "e" => "Unknown name 'e'. Define it as a parameter, or write exp(...) for a power of Euler's number.",
        _ => $"Unknown name {name}. {Spelling.Suggest(name.Text, parser.Names.OrderBy(key => key == "t"))}",
    }));

    private Expression Allowed(Token name, Expression value) => value.Kind <= kind ? value : throw tokens.Fault(name, value switch
    {
        Time => "This formula cannot depend on t.",
        Variable => $"This formula cannot use the variable {name}.",
        Delayed => "This formula cannot use a delayed value.",
        { Kind: FormulaKind.OfTime } => $"This formula cannot use {name}, which depends on t.",
        { Kind: FormulaKind.OfState } => $"This formula cannot use {name}, which depends on the variables.",
        _ => $"This formula cannot use {name}, which holds a delayed value.",
    });

    private Tree Call(Token name)
    {
        var (symbol, function) = (parser.Find(name.Text), FormulaFunctions.Find(name.Text));
        if (function is null && symbol is null or Time or { Kind: FormulaKind.Constant })
        {
            var callable = FormulaFunctions.Names.Concat(parser.Names.Where(known => parser.Find(known) is Variable or Lookup));
            throw tokens.Fault(name, symbol is null
                ? $"Unknown function {name}. {Spelling.Suggest(name.Text, callable)}"
                : $"{name} is not a function. To multiply, write {Excerpt.Of(name.Text)}*(...).");
        }

        List<Tree> arguments = [Disjunction()];
        while ((arguments.Count < function?.Arity || function?.TakesMore == true) && tokens.Takes(","))
        {
            arguments.Add(Disjunction());
        }

        var past = Closed(arguments) is [var moment] ? AtMoment(symbol, moment.Root, function is not null) : null;
        var value = (function, past) switch
        {
            (null or { YieldsToVariable: true }, not null) => Allowed(name, past),
            (not null, null) => Applied(name, function, arguments),
            (null, null) => throw tokens.Fault(
                name,
                $"A delayed value is written {Excerpt.Of(name.Text)}(t - lag), with a lag made of numbers and parameters. "
                + $"To multiply, write {Excerpt.Of(name.Text)}*(...)."),
            _ => throw tokens.Fault(name, $"{name} could be the function or the variable's past. Rename the variable."),
        };
        return Above(value, [.. arguments]);
    }

    // A series may be read at any time that does not depend on the state, so rain(1 - x) is refused as a forgotten "*".
    // A variable or a definition may be read at t, or a constant lag before it.
    private static Expression? AtMoment(Expression? symbol, Expression moment, bool isFunctionName) => symbol switch
    {
        Lookup(var series, Time) when moment.Kind == FormulaKind.OfTime
            || (moment.Kind == FormulaKind.Constant && !isFunctionName) =>
            new Lookup(series, moment),
        not Variable when isFunctionName => null,
        _ when moment is Time => symbol,
        _ => LagOf(moment) is { } lag ? symbol?.Earlier(lag) : null,
    };

    private Expression Applied(Token name, FormulaFunctions.Entry function, List<Tree> arguments)
    {
        if (arguments.Count < function.Arity)
        {
            throw tokens.Fault(name, $"{name} needs {function.Arity} arguments: write {name.Text}({function.Usage}).");
        }

        return function.Build(
            [.. arguments.Select((tree, i) => i == 0 && function.TakesCondition ? Condition(tree, name) : tree.Root)]);
    }

    private Expression Condition(Tree tree, Token user) => tree.Root.IsCondition
        ? tree.Root
        : throw tokens.Fault(user, $"{user} needs a condition, such as x > 0, and was given a number.");

    private void Expect(string symbol, string description)
    {
        if (!tokens.Takes(symbol))
        {
            var next = tokens.Next;
            var advice = next.Kind is TokenKind.Name or TokenKind.Number || next.Text == "(" ? " To multiply, write '*'."
                : next.Text == "," ? " Decimals are written with a point." : "";
            throw tokens.Fault(next, $"Expected {description}, but found {next}.{advice}");
        }
    }

    private Tree Join(Operator op, Tree left, Tree right) => Above(new Binary(op, left.Root, right.Root), left, right);

    private Tree Above(Expression root, params Tree[] below) => below.Max(tree => tree.Height) switch
    {
        >= ExpressionParser.TallestTree => throw tokens.Fault(
            tokens.Next,
            $"The formula chains more than {ExpressionParser.TallestTree} operations. Put groups of its terms in brackets."),
        _ when root.Height > ExpressionParser.TallestWithDefinitions => throw tokens.Fault(
            tokens.Next,
            $"With its definitions, the formula is nested beyond the limit of {ExpressionParser.TallestWithDefinitions} levels."),
        var height => new(root, height + 1),
    };

    /// <summary>A formula with its height as written, in which a definition counts as one level.</summary>
    private readonly record struct Tree(Expression Root, int Height);
}

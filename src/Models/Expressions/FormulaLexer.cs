using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace PopVerify.Models;

internal enum TokenKind { Number, Name, Symbol, End }

/// <param name="Kind">What it is.</param>
/// <param name="Text">As written, except that each operator has one spelling.</param>
/// <param name="Offset">Where it starts in the formula.</param>
internal readonly record struct Token(TokenKind Kind, string Text, int Offset)
{
    public override string ToString() => Kind == TokenKind.End ? "the end of the formula" : Excerpt.Quoted(Text);
}

/// <summary>Cuts a formula into numbers, names and symbols.</summary>
internal sealed partial class FormulaLexer
{
    private readonly string text;
    private int position;

    public FormulaLexer(string text)
    {
        this.text = text;
        Next = Scan();
    }

    public Token Next { get; private set; }

    /// <summary>A letter of any alphabet or an underscore, then also digits, accents, subscripts and, as in R, dots.</summary>
    public static bool IsName(string name) => name.Length > 0 && NameLength(name) == name.Length;

    /// <summary>A name as a formula holds it. SBML allows a quantity called t, which is set apart from the time.</summary>
    public static string Spelled(string name) => name == "t" ? "`t`" : name;

    /// <summary>Whether it is a name in square brackets, which is a concentration, or in backquotes.</summary>
    public static bool IsEnclosedName(string name) => name.Length > 0 && EnclosedLength(name) == name.Length;

    public Token Take()
    {
        var token = Next;
        Next = Scan();
        return token;
    }

    public bool Takes(string symbol)
    {
        if (Next.Text != symbol)
        {
            return false;
        }

        Take();
        return true;
    }

    public FormulaException Fault(Token token, string reason) => new(text, token.Offset, reason);

    private static int NameLength(ReadOnlySpan<char> rest)
    {
        var length = 0;
        foreach (var rune in rest.EnumerateRunes())
        {
            var continues = rune.Value == '.' || Rune.IsNumber(rune)
                || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
            if (!(Rune.IsLetter(rune) || rune.Value == '_' || (length > 0 && continues)))
            {
                break;
            }

            length += rune.Utf16SequenceLength;
        }

        return length;
    }

    private static int EnclosedLength(ReadOnlySpan<char> rest) =>
        rest is ['[' or '`', .. var inside] && NameLength(inside) is > 0 and var length
        && inside[length..].StartsWith(rest[0] == '[' ? ']' : '`')
            ? length + 2
            : 0;

    // A character beyond U+FFFF takes two places in a string.
    private static string FirstCharacter(ReadOnlySpan<char> rest)
    {
        Rune.DecodeFromUtf16(rest, out var rune, out _);
        return $"{Excerpt.Quoted(rune.ToString())} (U+{rune.Value:X4})";
    }

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex Numeral();

    private Token Scan()
    {
        position = text.Length - text.AsSpan(position).TrimStart().Length;
        var rest = text.AsSpan(position);

        // Formulas get pasted from papers, with the typesetter's minus and multiplication signs.
        var (kind, length, spelling) = rest switch
        {
            [] => (TokenKind.End, 0, ""),
            _ when NameLength(rest) is > 0 and var letters => (TokenKind.Name, letters, null),
            _ when EnclosedLength(rest) is > 0 and var letters => (TokenKind.Name, letters, null),
            _ when Numeral().Match(text, position) is { Success: true } numeral => (TokenKind.Number, numeral.Length, null),
            ['*', '*', ..] => (TokenKind.Symbol, 2, "^"),
            ['\u2212' or '\u2013', ..] => (TokenKind.Symbol, 1, "-"),
            ['\u00d7' or '\u00b7' or '\u22c5', ..] => (TokenKind.Symbol, 1, "*"),
            ['<' or '>' or '=' or '!', '=', ..] => (TokenKind.Symbol, 2, null),
            ['\u2264', ..] => (TokenKind.Symbol, 1, "<="),
            ['\u2265', ..] => (TokenKind.Symbol, 1, ">="),
            ['&', ..] => (TokenKind.Symbol, rest.StartsWith("&&") ? 2 : 1, "and"),
            ['|', ..] => (TokenKind.Symbol, rest.StartsWith("||") ? 2 : 1, "or"),
            ['+' or '-' or '*' or '/' or '^' or '(' or ')' or ',' or '<' or '>' or '!', ..] =>
                (TokenKind.Symbol, 1, (string?)null),
            ['=', ..] =>
                throw new FormulaException(text, position, "'=' has no meaning in a formula. Compare with <, <=, > or >=."),
            _ => throw new FormulaException(text, position, $"{FirstCharacter(rest)} has no meaning in a formula."),
        };
        position += length;
        return new(kind, spelling ?? rest[..length].ToString(), position - length);
    }
}

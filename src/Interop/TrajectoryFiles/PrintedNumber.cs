using System.Globalization;
using System.Text.RegularExpressions;

namespace PopVerify.Interop;

internal enum FieldKind
{
    Number,

    /// <summary>Nothing, or some program's word for a value that is missing or not finite.</summary>
    Missing,
    Text,
}

/// <summary>One field of a data row, with the digits that it was printed to.</summary>
internal readonly partial record struct PrintedNumber(
    FieldKind Kind, double Value, Precision Precision = default, bool Padded = false)
{
    // A double printed in full without an exponent has 309 digits before the point.
    private const int Longest = 400;

    /// <param name="field">Without spaces or quotes around it.</param>
    /// <param name="decimalMark">A point or a comma. The other one, a space or an apostrophe may group thousands.</param>
    public static PrintedNumber Read(ReadOnlySpan<char> field, char decimalMark)
    {
        if (field.Length > Longest)
        {
            return new(FieldKind.Text, double.NaN);
        }

        if (ReadPlain(field, decimalMark) is { } number)
        {
            return number;
        }

        if ((decimalMark == '.' ? GroupedWithPoint() : GroupedWithComma()).IsMatch(field)
            && ReadPlain(Ungrouped(field, decimalMark), decimalMark) is { } grouped)
        {
            return grouped;
        }

        return new(MissingValue().IsMatch(field) ? FieldKind.Missing : FieldKind.Text, double.NaN);
    }

    /// <summary>
    /// The decimal mark that this field proves, if any: 0,5 and 1.234,5 prove a comma, and 1,234 proves nothing.
    /// </summary>
    public static char? ProvenMark(string field) =>
        (Read(field, '.').Kind == FieldKind.Number, Read(field, ',').Kind == FieldKind.Number) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    private static string Ungrouped(ReadOnlySpan<char> field, char decimalMark) =>
        string.Concat(field.ToArray().Where(c => c == decimalMark || char.IsAsciiDigit(c) || c is '-' or '\u2212'));

    // Copies the number into the one form that .NET reads, counting its digits on the way.
    private static PrintedNumber? ReadPlain(ReadOnlySpan<char> field, char decimalMark)
    {
        Span<char> plain = stackalloc char[field.Length + 1];
        int i = 0, length = 0, digits = 0, significant = 0, decimals = -1;
        if (field is ['-' or '+' or '\u2212', ..])
        {
            plain[length++] = field[i++] == '+' ? '+' : '-';
        }

        for (; i < field.Length && (char.IsAsciiDigit(field[i]) || (field[i] == decimalMark && decimals < 0)); i++)
        {
            var isMark = field[i] == decimalMark;
            plain[length++] = isMark ? '.' : field[i];
            digits += isMark ? 0 : 1;
            significant += !isMark && (significant > 0 || field[i] != '0') ? 1 : 0;
            decimals += isMark || decimals >= 0 ? 1 : 0;
        }

        // "30," is the start of a list, though "30." is a number.
        var exponent = i == field.Length ? 0 : Exponent(field[i..], hasMark: decimals >= 0);
        if (digits == 0 || exponent is null || (decimals == 0 && decimalMark == ','))
        {
            return null;
        }

        var padded = decimals > 1 && plain[length - 1] == '0';
        if (exponent != 0)
        {
            plain[length++] = 'e';
            exponent.Value.TryFormat(plain[length..], out var written, provider: CultureInfo.InvariantCulture);
            length += written;
        }

        var value = double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
        return new(FieldKind.Number, value, new(significant, Math.Max(decimals, 0) - exponent.Value), padded);
    }

    // Fortran writes D or Q for E, and no letter at all before three digits.
    private static int? Exponent(ReadOnlySpan<char> text, bool hasMark)
    {
        const int MostDigits = 5;
        var lettered = text[0] is 'e' or 'E' or 'd' or 'D' or 'q' or 'Q';
        text = lettered ? text[1..] : text;
        var signed = text is ['-' or '+' or '\u2212', ..];
        var digits = signed ? text[1..] : text;
        return (lettered || (signed && hasMark && digits.Length == 3)) && digits.Length <= MostDigits
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var size)
            ? signed && text[0] != '+' ? -size : size
            : null;
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}([,'\u2019\s][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex GroupedWithPoint();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}([.'\u2019\s][0-9]{3})+(,[0-9]+)?$")]
    private static partial Regex GroupedWithComma();

    [GeneratedRegex(
        @"^([-+]?(nan[qs]?(\(\w*\))?|inf(inity)?|\u221e|1[.,]#\w+)"
        + @"|n\.?/?a\.?|<na>|null|none|nil|missing|indeterminate|#.*|\*+|[-.?\u2013\u2014]*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MissingValue();
}

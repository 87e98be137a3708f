using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;

namespace PopVerify.Reports;

/// <summary>
/// A piece of a page, written as an interpolated string. The literal parts are markup, and every string in braces is escaped,
/// so <c>$"&lt;p&gt;{name}&lt;/p&gt;"</c> is safe for any name. No plain string converts to it.
/// </summary>
/// <remarks>A template library would do the same, but building its parser takes longer than checking a solver.</remarks>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly StringBuilder markup = new(literalLength + formattedCount);

    public static Html Empty => new(0, 0);

    /// <summary>Text that needs no escaping because it is our own, such as the style sheet.</summary>
    public static Html Trusted(string markup)
    {
        var html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> write)
    {
        var html = Empty;
        foreach (var item in items)
        {
            html.AppendFormatted(write(item));
        }

        return html;
    }

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted(string text) => markup.Append(Encoder.Encode(PlainText.Lines(text)));

    public void AppendFormatted(int number) => markup.Append(number);

    public void AppendFormatted(Html html) => markup.Append(html.markup);

    public override string ToString() => markup.ToString();
}

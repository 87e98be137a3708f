using System.Text.RegularExpressions;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Recognises time and a model's quantities in column headings, through letter case, units and decoration.</summary>
internal sealed partial class ColumnNames(Model model)
{
    /// <summary>The role of the time column. Any other role is a place in <see cref="Model.Outputs"/>.</summary>
    public const int Time = -1;

    public static readonly string[] TimeNames = ["t", "time", "times"];

    // These may head another column, so they count only where nothing is plainly called time.
    private static readonly string[] OtherTimeNames =
    [
        "tt", "ts", "tspan", "tout", "timestamp", "year", "years", "month", "months", "week", "weeks", "day", "days",
        "hour", "hours", "minutes", "seconds", "zeit", "temps", "tiempo", "tempo", "tijd", "tid",
    ];

    private readonly List<Definition> outputs = [.. model.Outputs];
    private readonly SimulatorHeadings simulators = new(model);
    private readonly Dictionary<string, (int Role, Likeness Likeness)?> matched = [];
    private (int Role, Spellings Name, Likeness Best)[]? names;

    /// <summary>How closely a heading matches a name, from worst to best. The examples are for the name "hare".</summary>
    public enum Likeness
    {
        None,

        /// <summary>A plural, as in "hares", or a word that only suggests time, such as "year".</summary>
        Remote,

        /// <summary>One word of several, as in "hare_density".</summary>
        Word,

        /// <summary>As in "Hare (thousands)".</summary>
        WithoutUnits,
        OtherCase,
        Same,
    }

    public SpeciesNames Species { get; } = new(model);

    /// <summary>
    /// Whether the model came from a simulator's format. A program then wrote the headings, and one that merely resembles a name,
    /// such as S1.Rate, is of something else.
    /// </summary>
    public bool AreExact => !Species.IsEmpty || !model.Labels.IsEmpty;

    /// <summary>The one role that a heading names best. Null if it names none, or several alike.</summary>
    public (int Role, Likeness Likeness)? Match(string heading)
    {
        const int LongestHeading = 200;
        if (!matched.TryGetValue(heading, out var match))
        {
            var exact = simulators.Find(heading);

            // A quantity that is called time gives way to time itself, unless it is a variable.
            var isTime = heading.Equals("time", StringComparison.OrdinalIgnoreCase)
                && model.Variables.All(variable => variable.Name != heading);
            matched[heading] = match = exact is { } role && !isTime ? (role, Likeness.Same)
                : heading.Length > LongestHeading ? null
                : Resembled(new(heading));
        }

        return match;
    }

    public string NameOf(int role) => role == Time ? "t" : outputs[role].Name;

    public bool IsParameter(int role) => role >= model.Size + model.Definitions.Length;

    /// <summary>Whether the headings only count, as y1, y2 or V1, V2 or 0, 1 do.</summary>
    public static bool AreNumbered(IEnumerable<string> headings)
    {
        var parts = headings.Select(heading => Numbered().Match(heading)).ToList();
        return parts.Count > 0 && parts.TrueForAll(part => part.Success)
            && parts.Select((part, i) => (part.Groups[1].Value, Offset: int.Parse(part.Groups[2].ValueSpan, provider: null) - i))
                .Distinct().ToList() is [(_, 0 or 1)];
    }

    private (int Role, Likeness Likeness)? Resembled(Spellings heading)
    {
        names ??=
        [
            .. outputs.Take(model.Size + model.Definitions.Length)
                .Select((output, role) => (role, new Spellings(output.Name), Likeness.Same)),
            .. TimeNames.Where(name => model.Variables.All(v => v.Name != name))
                .Select(name => (Time, new Spellings(name), Likeness.Same)),
            .. OtherTimeNames.Select(name => (Time, new Spellings(name), Likeness.Remote)),
        ];

        // If a variable and a definition match equally well, the variable wins.
        var best = names
            .Select(name => (name.Role, Likeness: (Likeness)Math.Min((int)Compare(heading, name.Name), (int)name.Best)))
            .Where(match => match.Likeness >= (match.Role == Time ? Likeness.Remote
                : AreExact ? Likeness.OtherCase
                : match.Role < model.Size ? Likeness.Remote
                : Likeness.WithoutUnits))
            .GroupBy(match => (match.Likeness, match.Role < model.Size)).MaxBy(group => group.Key);
        return best?.Distinct().ToList() is [var only] ? only : null;
    }

    private static Likeness Compare(Spellings heading, Spellings name) =>
        heading.Text == name.Text ? Likeness.Same
        : heading.Folded == name.Folded ? Likeness.OtherCase
        : name.Bare != "" && heading.Bare == name.Bare ? Likeness.WithoutUnits
        : name.Bare != "" && heading.Words.Contains(name.Words, StringComparison.Ordinal) ? Likeness.Word
        : name.Bare.Length > 2 && heading.Words.Contains($" {name.Bare}S ", StringComparison.Ordinal) ? Likeness.Remote
        : Likeness.None;

    [GeneratedRegex(@"^(.*?)([0-9]{1,4})[^0-9]*$")]
    private static partial Regex Numbered();

    [GeneratedRegex(@"(?<=\S\s*)[(\[{](?![0-9]+[)\]}])[^)\]}]*[)\]}]")]
    private static partial Regex Units();

    [GeneratedRegex(@"[^\p{L}\p{N}\p{M}\p{Cs}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    private sealed class Spellings
    {
        public Spellings(string text)
        {
            // The micro sign and the Greek mu look alike, and keyboards differ in which they give.
            var plain = text.Replace('\u00b5', '\u03bc');
            Text = text;
            Folded = plain.ToUpperInvariant();
            Bare = WordBreak().Replace(Units().Replace(plain, ""), "").ToUpperInvariant();
            Words = $" {WordBreak().Replace(plain, " ").Trim().ToUpperInvariant()} ";
        }

        public string Text { get; }

        public string Folded { get; }

        public string Bare { get; }

        public string Words { get; }
    }
}

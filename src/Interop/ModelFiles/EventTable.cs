using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Reads one [[events]] table of a model file.</summary>
internal sealed class EventTable(TomlSource source, TomlEntry table)
{
    private static readonly string[] Keys = ["at", "every", "until", "when", "set", "name", "description"];

    /// <summary>The entries of its <c>set</c>, each named after what it changes.</summary>
    public IEnumerable<TomlEntry> Changes => table["set"]?.Children.Values ?? Enumerable.Empty<TomlEntry>();

    /// <param name="position">Its place among the file's events, from 0. Events at one instant happen in that order.</param>
    /// <param name="variables">The names of the variables.</param>
    /// <param name="formulas">What reads the formulas.</param>
    public ModelEvent Read(int position, List<string> variables, TomlFormulas formulas)
    {
        source.RefuseUnknownKeys(table, Keys);
        var (at, when) = (table["at"], table["when"]);
        if ((at is null) == (when is null))
        {
            throw source.Fault(
                when?.Offset ?? table.Offset,
                "An event needs either a time, as in at = 12, or a condition, as in when = \"N > 800\", and not both.");
        }

        if (at is null && (table["every"] ?? table["until"]) is { } stray)
        {
            throw source.Fault(stray.Offset, $"'{stray.Name}' goes with 'at'. To limit a condition, add to it: and t < 100.");
        }

        if (!Changes.Any())
        {
            throw source.Fault(
                table["set"]?.Offset ?? table.Offset, "An event needs what it changes, as in set = { N = \"N/2\" }.");
        }

        Assignment Assigned(TomlEntry change) => variables.IndexOf(change.Name) is >= 0 and var index
            ? new(index, formulas.Read(change, FormulaKind.WithDelays))
            : throw source.Fault(
                change.Offset,
                $"An event can set a variable or a parameter, and {Excerpt.Quoted(change.Name)} is neither. "
                + Spelling.Suggest(change.Name, variables));
        var name = table["name"]?.Text is { } stated ? $"event {Excerpt.Quoted(stated)}" : $"event {position + 1}";
        return new(name, [.. Changes.Select(Assigned)])
        {
            Trigger = when is null ? null : Condition(when, formulas),
            Schedule = at is null ? null : Times(at, formulas),
            FiresAtStart = at is not null,
            Priority = -position,
        };
    }

    /// <summary>Refuses a schedule that makes no sense with the file's own values.</summary>
    public void RefuseBadSchedule(Schedule schedule, double[] parameters)
    {
        double? Value(Expression? formula) => formula?.Evaluate(0, [], parameters);
        var times = schedule.Times.Select(time => time.Evaluate(0, [], parameters)).ToList();
        var (key, reason) =
            !times.TrueForAll(double.IsFinite) ? ("at", "This time is not finite.")
            : Value(schedule.Every) is not (null or (> 0 and < double.PositiveInfinity)) ? ("every", "'every' must be positive.")
            : Value(schedule.Until) is { } until && !(until >= times.Min())
                ? ("until", "'until' lies before the event's first time.")
            : (null, "");
        if (key is not null)
        {
            throw source.Fault(table[key]!, reason);
        }
    }

    private Expression Condition(TomlEntry when, TomlFormulas formulas) => formulas.Read(when, FormulaKind.WithDelays) switch
    {
        Number or { IsCondition: false } =>
            throw source.Fault(when, "'when' needs a condition, such as \"N > 800\". For a time, write 'at'."),
        var condition => condition,
    };

    private Schedule Times(TomlEntry at, TomlFormulas formulas)
    {
        Expression? Constant(TomlEntry? entry) => entry is null ? null : formulas.Read(entry, FormulaKind.Constant);
        var times = at.Items ?? [at];
        return times.Count > 0
            ? new([.. times.Select(time => Constant(time)!)], Constant(table["every"]), Constant(table["until"]))
            : throw source.Fault(at, "'at' needs at least one time.");
    }
}

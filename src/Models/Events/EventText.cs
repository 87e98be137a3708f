namespace PopVerify.Models;

/// <summary>A <see cref="ModelEvent"/> as plain data, with formulas as text.</summary>
internal sealed record EventText(
    string Name, IReadOnlyList<EventText.Change> Set, bool FiresAtStart, bool IsPersistent, bool UsesValuesFromTriggerTime)
{
    public string? When { get; init; }

    public IReadOnlyList<string>? At { get; init; }

    public string? Every { get; init; }

    public string? Until { get; init; }

    public string? Delay { get; init; }

    public string? Priority { get; init; }

    public static EventText From(ModelEvent source, Func<Expression, string> print)
    {
        string? Text(Expression? formula) => formula is null ? null : print(formula);
        Change[] changes = [.. source.Assignments.Select(a => new Change(a.Variable, print(a.Value)) { Scale = Text(a.Scale) })];
        return new(source.Name, changes, source.FiresAtStart, source.IsPersistent, source.UsesValuesFromTriggerTime)
        {
            When = Text(source.Trigger),
            At = source.Schedule?.Times.Select(print).ToList(),
            Every = Text(source.Schedule?.Every),
            Until = Text(source.Schedule?.Until),
            Delay = Text(source.Delay),
            Priority = Text(source.Priority),
        };
    }

    /// <exception cref="InputException">The data are incomplete or do not fit the model.</exception>
    public ModelEvent ToEvent(ExpressionParser parser, int variables)
    {
        if (Name is null || (When is null) == (At is not { Count: > 0 }) || At?.Any(time => time is null) == true
            || Set?.All(change => change is { Value: not null, Variable: >= 0 } && change.Variable < variables) != true)
        {
            throw new InputException("An event needs a name, either a condition or times, and a variable for each value.");
        }

        Expression? Read(string? text, FormulaKind kind = FormulaKind.WithDelays) =>
            text is null ? null : parser.Parse(text, kind);
        Expression? Constant(string? text) => Read(text, FormulaKind.Constant);
        return new(Name, [.. Set.Select(change => new Assignment(change.Variable, Read(change.Value)!, Read(change.Scale)))])
        {
            Trigger = Read(When),
            Schedule = When is null ? new([.. At!.Select(time => Constant(time)!)], Constant(Every), Constant(Until)) : null,
            Delay = Read(Delay),
            Priority = Read(Priority),
            FiresAtStart = FiresAtStart,
            IsPersistent = IsPersistent,
            UsesValuesFromTriggerTime = UsesValuesFromTriggerTime,
        };
    }

    public sealed record Change(int Variable, string Value)
    {
        public string? Scale { get; init; }
    }
}

namespace PopVerify.Models;

/// <summary>A change of the state at an instant. It has either a <see cref="Trigger"/> or a <see cref="Schedule"/>.</summary>
/// <remarks>
/// <para>The rules are those of SBML Level 3 (section 4.12); a model file uses a few of them.</para>
/// <para>
/// An event <em>fires</em> at each time of its schedule, or when its trigger turns from false to true, whether by the flow, by a
/// switch or by another event's assignments. A trigger such as t >= 5 or t > 5 turns at 5. The event is then pending, and is
/// <em>due</em> at once or after its delay. It may be pending several times over.
/// </para>
/// <para>
/// Of the events due at one instant, the one with the highest priority is <em>executed</em> first. Then every trigger and
/// priority is evaluated afresh, which may fire or cancel events, and so on until none is due. Where priorities are equal or
/// absent the order is left to chance: that is harmless if the order makes no difference, and must be refused if it does.
/// </para>
/// </remarks>
/// <param name="Name">How messages call it: "event 2", or its identifier.</param>
/// <param name="Assignments">Made all at once, each to another variable. There may be none.</param>
internal sealed record ModelEvent(string Name, ImmutableArray<Assignment> Assignments)
{
    /// <summary>A condition in time, variables, delayed values and parameters.</summary>
    public Expression? Trigger { get; init; }

    public Schedule? Schedule { get; init; }

    /// <summary>
    /// Whether it fires at a problem's first time if its trigger is true there, or if its schedule names that time. It is the
    /// opposite of SBML's initialValue. Nothing that was scheduled before the first time ever fires.
    /// </summary>
    public bool FiresAtStart { get; init; }

    /// <summary>If false, a pending event is cancelled as soon as its trigger is false.</summary>
    public bool IsPersistent { get; init; } = true;

    /// <summary>The time from firing until it is due, evaluated as it fires. Null for none.</summary>
    public Expression? Delay { get; init; }

    /// <summary>Evaluated each time that an event is chosen among those due. A model file's events rank in its order.</summary>
    public Expression? Priority { get; init; }

    /// <summary>Whether the assigned values are computed as it fires. If not, just before it is executed.</summary>
    public bool UsesValuesFromTriggerTime { get; init; }

    /// <summary>Every formula in it.</summary>
    public IEnumerable<Expression> Formulas =>
        new[] { Trigger, Delay, Priority, Schedule?.Every, Schedule?.Until }
            .Concat(Schedule?.Times ?? [])
            .Concat(Assignments.SelectMany(assignment => new[] { assignment.Value, assignment.Scale }))
            .OfType<Expression>();

    /// <summary>The same event with each of its formulas changed.</summary>
    public ModelEvent Map(Func<Expression, Expression> change)
    {
        Expression? Changed(Expression? formula) => formula is null ? null : change(formula);
        return this with
        {
            Assignments = [.. Assignments.Select(old => new Assignment(old.Variable, change(old.Value), Changed(old.Scale)))],
            Trigger = Changed(Trigger),
            Schedule = Schedule is { } old ? new([.. old.Times.Select(change)], Changed(old.Every), Changed(old.Until)) : null,
            Delay = Changed(Delay),
            Priority = Changed(Priority),
        };
    }

    public bool Equals(ModelEvent? other) =>
        other is not null && Settings == other.Settings && Assignments.SequenceEqual(other.Assignments);

    public override int GetHashCode() => Settings.GetHashCode();

    private (string, Expression?, Schedule?, Expression?, Expression?, bool, bool, bool) Settings =>
        (Name, Trigger, Schedule, Delay, Priority, FiresAtStart, IsPersistent, UsesValuesFromTriggerTime);
}

/// <summary>Sets a variable to <paramref name="Value"/>, times <paramref name="Scale"/> if there is one.</summary>
/// <param name="Variable">Which, counted from 0.</param>
/// <param name="Value">Computed at the moment that <see cref="ModelEvent.UsesValuesFromTriggerTime"/> says.</param>
/// <param name="Scale">Always computed just before execution. It turns a concentration into an amount.</param>
internal sealed record Assignment(int Variable, Expression Value, Expression? Scale = null);

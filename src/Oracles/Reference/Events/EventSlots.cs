using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Where an event's formulas are on a tape. Each is null if the event has no such formula.</summary>
internal sealed class EventSlots
{
    public EventSlots(ModelEvent source, Func<Expression, int> slotOf)
    {
        int? Optional(Expression? formula) => formula is null ? null : slotOf(formula);
        (Event, Trigger, Delay, Priority) = (source, Optional(source.Trigger), Optional(source.Delay), Optional(source.Priority));
        var count = source.Assignments.Length;
        (Variables, Values, Scales) = (new int[count], new int[count], new int?[count]);
        for (var k = 0; k < count; k++)
        {
            var (variable, value, scale) = source.Assignments[k];
            (Variables[k], Values[k], Scales[k]) = (variable, slotOf(value), Optional(scale));
        }
    }

    public ModelEvent Event { get; }

    public int? Trigger { get; }

    public int? Delay { get; }

    public int? Priority { get; }

    /// <summary>What each assignment sets.</summary>
    public int[] Variables { get; }

    public int[] Values { get; }

    public int?[] Scales { get; }
}

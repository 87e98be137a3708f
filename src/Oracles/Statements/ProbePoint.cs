using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A time, a state and a past near a model's start, with parameters from their ranges. The same on every run.</summary>
internal sealed class ProbePoint
{
    private const int Count = 48;

    /// <summary>Of a model's pulses and switches, and of an event's times, the first so many are probed.</summary>
    private const int MostChanges = 24;

    private readonly Dictionary<Expression, double> values;

    private ProbePoint(Dictionary<Expression, double> values) => this.values = values;

    public double this[Expression leaf] => values[leaf];

    /// <summary>
    /// The start itself, then points ever further from it, up to a factor of 10^<paramref name="decades"/>, and then points
    /// during each pulse and on both sides of each switch.
    /// </summary>
    public static IEnumerable<ProbePoint> Around(Model model, double decades)
    {
        var scattered = Scattered(model, decades);

        // Ranges may move a pulse, so these points keep the model's own parameters.
        var own = model.Parameters.Select((parameter, i) => ((Expression)new Parameter(i), parameter.Value)).ToList();
        return scattered.Concat(Landmarks(model).Select((t, k) => scattered[k % Count + 1].With([.. own, (Expression.Time, t)])));
    }

    /// <summary>Points at which an event may be executed. If its trigger's edge cannot be found, they lie anywhere.</summary>
    public static IEnumerable<ProbePoint> Of(ModelEvent happening, Model model, double decades)
    {
        const double Wide = 6;
        var near = Scattered(model, decades);
        if (happening is { Schedule: { } schedule, Delay: null })
        {
            return from point in near
                   let parameters = model.Parameters.Select((_, i) => point[new Parameter(i)]).ToImmutableArray()
                   from occurrence in schedule.Between(0, double.PositiveInfinity, parameters).Take(MostChanges)
                   select point.With([(Expression.Time, occurrence.Time)]);
        }

        if (happening is not { Trigger: { } trigger, Delay: null })
        {
            return near;
        }

        var sides = near.Concat(Around(model, Wide)).ToLookup(point => point.Evaluate(trigger).Value != 0);
        var edge = sides[false].Zip(sides[true], (before, after) => before.Towards(
            after, SignChange.Between(share => before.Towards(after, share).Evaluate(trigger).Value, 0, 1))).Take(Count).ToList();
        return edge.Count > 0 ? edge : near;
    }

    /// <summary>Times that show what a model's pulses and switches do.</summary>
    public static IEnumerable<double> Landmarks(Model model)
    {
        var forcing = new Forcing(model.At([0]));
        if (forcing.LastChange + (forcing.Period ?? 0) is not (> 0 and var end))
        {
            return [];
        }

        var pulses = new Pulses(model.At([0, 2 * end]));
        return pulses.Changes.Take(MostChanges).SelectMany(pulses.Landmarks);
    }

    public RoundedValue Evaluate(Expression formula) => RoundedValue.Of(formula, leaf => values[leaf]);

    private static List<ProbePoint> Scattered(Model model, double decades)
    {
        var random = new Random(1);
        var past = model.Field.Delays
            .Union(Formulas.BottomUp(model.Events.SelectMany(happening => happening.Formulas)).OfType<Delayed>()).ToList();
        return [.. Enumerable.Range(0, Count + 1).Select(k => Draw(model, past, random, decades * k * k / (Count * Count)))];
    }

    private static ProbePoint Draw(Model model, List<Delayed> past, Random random, double decades)
    {
        double Within(Quantity q) => decades == 0 || q.Low == q.High ? q.Value : double.Lerp(q.Low, q.High, random.NextDouble());
        double Scatter(double value) => value * Math.Pow(10, decades * (2 * random.NextDouble() - 1));
        double Near(Quantity variable) => Within(variable) is not 0 and var start ? Scatter(start) : Scatter(decades);

        Dictionary<Expression, double> values = new() { [Expression.Time] = Scatter(decades) * Math.Pow(10, random.Next(4)) };
        var drawn = new Problem(model, model.Parameters.Select(Within), model.Variables.Select(start => start.Value), [0]);
        foreach (var (i, parameter) in drawn.WithDerivedParameters().Parameters.Index())
        {
            values[new Parameter(i)] = parameter;
        }

        foreach (var (i, variable) in model.Variables.Index())
        {
            values[new Variable(i)] = Near(variable);
        }

        past.ForEach(delayed => values[delayed] = Near(model.Variables[delayed.Index]));
        return new(values);
    }

    private ProbePoint With(IEnumerable<(Expression Leaf, double Value)> changes)
    {
        var changed = new Dictionary<Expression, double>(values);
        foreach (var (leaf, value) in changes)
        {
            changed[leaf] = value;
        }

        return new(changed);
    }

    // The parameters stay, since one that is derived from others would not lie on the line between the two points.
    private ProbePoint Towards(ProbePoint other, double share) => With(
        from entry in values
        where entry.Key is not Parameter
        select (entry.Key, double.Lerp(entry.Value, other[entry.Key], share)));
}

using System.Runtime.CompilerServices;

namespace PopVerify.Models;

/// <summary>A problem with switches and events, put in the terms that solvers know: stops, and crossings with resets.</summary>
/// <remarks>
/// A switch in time becomes a stop. An event becomes a crossing. A switch that depends on the state becomes one more variable,
/// which is 1 or 0 and is reset at the crossings of its condition, so that the equations are smooth within every step.
/// An event at known times has one more variable too, which counts its occurrences.
/// </remarks>
internal sealed class PosedProblem
{
    // Every step evaluates every crossing, so the work grows with the square of their number.
    private const int MostOccurrences = 5000;

    // Times this close, relative to their size, differ by rounding alone.
    private const double SameTime = 4e-15;

    private static readonly ConditionalWeakTable<Problem, PosedProblem> Known = [];

    private PosedProblem(Problem original)
    {
        var model = original.Model;
        var triggers = model.Events.Select(happening => happening.Trigger).OfType<Expression>().ToList();
        var switches = new TimeSwitches(original, model.Field.Equations.Concat(triggers));
        var modes = model.Field.Switches.Where(node => node.Kind > FormulaKind.OfTime).ToList();
        var timed = model.Events.Where(IsTimed).ToList();
        var added = modes.Count + timed.Count;

        // A switch on the state is replaced by its added variable, and a floor in time, which the protocol lacks, by a staircase.
        Expression WithSwitchesReplaced(Expression formula) => formula.Fold<Expression>((node, below) =>
            Switches.IsSwitch(node) && modes.IndexOf(node) is >= 0 and var mode ? new Variable(model.Size + mode)
            : node is Floor { Kind: FormulaKind.OfTime } && model.Field.Switches.Contains(node) ? switches.Staircase(node)
            : Formulas.Rebuilt(node, below));

        // A reset names every variable, so one that is not assigned is set to itself.
        Expression[] Set(IEnumerable<Assignment> assignments) =>
        [
            .. Enumerable.Range(0, model.Size + added).Select(i =>
                assignments.FirstOrDefault(assignment => assignment.Variable == i) is not { } change ? new Variable(i)
                : change.Scale is { } scale ? change.Value * scale
                : change.Value),
        ];

        List<double> stops = [.. switches.All];
        List<EventFormula> crossings = [];
        double[] start = [.. original.Initial, .. new double[added]];
        double AtStart(Expression formula) => formula.Evaluate(original.Start, start, original.Parameters.AsSpan());
        foreach (var happening in model.Events.OrderByDescending(happening => AtStart(happening.Priority ?? 0)).ToList())
        {
            var set = Set(happening.Assignments);
            start = FiresAtStart(happening, original) ? Array.ConvertAll(set, AtStart) : start;
            if (!IsTimed(happening))
            {
                crossings.Add(new(Margins.Of(happening.Trigger!), 1, set));
                stops.AddRange(InsideWindows(happening.Trigger!, original));
                continue;
            }

            var times = Occurrences(happening, original, switches);
            var count = new Variable(model.Size + modes.Count + timed.FindIndex(other => ReferenceEquals(other, happening)));
            var counted = Set([.. happening.Assignments, new(count.Index, count + 1)]);

            // The formula for occurrence k is t - time while the count is k, and negative over the whole span at any other
            // count. So a solver that restarts exactly on the root does not find it again.
            crossings.AddRange(times.Select((time, k) => new EventFormula(
                Expression.Time - time - original.Span * new Application(Function.Abs, count - k), 1, counted)));
            stops.AddRange(times);
        }

        foreach (var (k, mode) in modes.Index())
        {
            var margin = Margins.Of(mode.WithOperands([.. mode.Operands.Select(WithSwitchesReplaced)]));
            crossings.Add(new(margin, 1, Set([new(model.Size + k, 1)])));
            crossings.Add(new(margin, -1, Set([new(model.Size + k, 0)])));
            start[model.Size + k] = AtStart(mode);
        }

        List<Expression> equations =
            [.. model.Field.Equations.Select(WithSwitchesReplaced), .. Enumerable.Repeat<Expression>(0, added)];
        var posed = model with
        {
            Variables = [.. model.Variables, .. Enumerable.Range(1, added).Select(k => new Quantity($"added{k}", 0))],
            Field = equations.SequenceEqual(model.Field.Equations) ? model.Field : new(equations),
            Events = [],
        };
        (Problem, Stops, Events) = (new(posed, original.Parameters, start, original.Times), Within(original, stops), crossings);
    }

    /// <summary>The problem without events. Its first variables are the original ones.</summary>
    public Problem Problem { get; }

    /// <summary>In the order in which a solver meets them, and strictly between the first time and the last.</summary>
    public IReadOnlyList<double> Stops { get; }

    /// <summary>In the order in which they act if several happen at once.</summary>
    public IReadOnlyList<EventFormula> Events { get; }

    /// <summary>Poses a problem to which <see cref="Demands.Unmet"/> has no objection.</summary>
    /// <exception cref="InputException">It has too many switches or events, or a test for equality.</exception>
    public static PosedProblem Of(Problem problem) => Known.GetValue(problem, original => new(original));

    /// <summary>The number of variables that a solver is given for a model.</summary>
    public static int SizeOf(Model model) =>
        model.Size + model.Field.Switches.Count(node => node.Kind > FormulaKind.OfTime) + model.Events.Count(IsTimed);

    /// <summary>Whether an event acts at the problem's first time, so that the solver must be given the state after it.</summary>
    public static bool FiresAtStart(ModelEvent happening, Problem problem) => happening.FiresAtStart
        && (happening.Schedule?.Between(problem.Start, problem.Start, problem.Parameters).Any()
            ?? happening.Trigger!.Evaluate(problem.Start, problem.Initial.AsSpan(), problem.Parameters.AsSpan()) != 0);

    private static bool IsTimed(ModelEvent happening) => happening.Trigger is not { Kind: > FormulaKind.OfTime };

    private static List<double> Occurrences(ModelEvent happening, Problem problem, TimeSwitches switches)
    {
        var times = happening.Schedule?.Between(problem.Start, problem.End + SameTime * Math.Abs(problem.End), problem.Parameters)
                .Select(occurrence => occurrence.Time).Where(time => time > problem.Start)
            ?? switches.Onsets(happening.Trigger!).Select(time => Math.Max(time, Math.BitIncrement(problem.Start)));
        var listed = times.Take(MostOccurrences + 1).Select(time => OnOutput(time, problem)).ToList();
        return listed.Count <= MostOccurrences
            ? listed
            : throw new InputException($"A solver is told of at most {MostOccurrences} times, and {happening.Name} has more.");
    }

    // An output that misses an event by a rounding must still show the state after it.
    private static double OnOutput(double time, Problem problem) =>
        problem.Times.BinarySearch(time) is < -2 and var found && time - problem.Times[~found - 1] <= SameTime * Math.Abs(time)
            ? problem.Times[~found - 1]
            : time;

    // A condition that holds only in a window of time is false at both its ends, so a step has to end within it.
    private static IEnumerable<double> InsideWindows(Expression trigger, Problem problem)
    {
        var edges = new TimeSwitches(problem, [trigger]).All.Order().ToList();
        return edges.Zip(edges.Skip(1), (opens, closes) => (opens + closes) / 2);
    }

    private static List<double> Within(Problem problem, IEnumerable<double> times)
    {
        var direction = Math.Sign(problem.End - problem.Start);
        bool IsLater(double time, double than) =>
            direction * (time - than) > SameTime * Math.Abs(time) && double.IsNormal(time - than);
        List<double> stops = [];
        foreach (var time in times.OrderBy(time => direction * time))
        {
            if (IsLater(time, stops.Count > 0 ? stops[^1] : problem.Start) && IsLater(problem.End, time))
            {
                stops.Add(time);
            }
        }

        return stops;
    }
}

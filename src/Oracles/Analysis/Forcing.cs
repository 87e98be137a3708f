using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// How time enters a model's equations and events in the long run. It is read from the formulas, since no stretch of a solution
/// can show what the equations will do later.
/// </summary>
internal sealed class Forcing
{
    /// <summary>A term has settled when it stays within this share of its size, which is a few roundings.</summary>
    private const double Settled = 1e-14;

    /// <summary>A term must settle by this time, and stay so for as long as any solution is followed.</summary>
    private const double Latest = SolutionCurve.LongestSpan / 100, Earliest = 1e-12;

    /// <summary>Enough for days in a year, or for weeks beside months.</summary>
    private const int MostCycles = 1000;

    /// <summary>Periods are commensurate when they are so up to the round-off of the formulas that give them.</summary>
    private const double RatioTolerance = 1e-11;

    private readonly Problem problem;
    private readonly Dictionary<Expression, Expression> limits = [];
    private readonly List<double> periods = [];

    public Forcing(Problem problem)
    {
        (this.problem, LastChange) = (problem, problem.Start);
        Visit(problem, Classify);
        foreach (var happening in problem.Model.Events)
        {
            Classify(happening);
        }

        Period = periods.Count == 0 ? 0 : periods.TrueForAll(double.IsFinite) ? CommonPeriod() : null;
    }

    /// <summary>When the last pulse, switch, series or scheduled event that does not recur is over. At least the start.</summary>
    public double LastChange { get; private set; }

    /// <summary>The period of the equations and events from then on: 0 if they stay as they are, and null if unknown.</summary>
    public double? Period { get; }

    /// <summary>The longest lag or delay of an event: how far back a cause may lie.</summary>
    public double Memory => Formulas.BottomUp(FormulasOf(problem.Model)).OfType<Delayed>().Select(delayed => delayed.Lag)
        .Concat(problem.Model.Events.Select(happening => happening.Delay).OfType<Expression>())
        .Where(lag => lag.Kind == FormulaKind.Constant).Select(Value).DefaultIfEmpty().Max();

    /// <summary>
    /// Shows each largest part of a model that depends on time alone to <paramref name="accept"/>, and then the parts of those
    /// that it does not accept. What is multiplied by a constant zero is passed over.
    /// </summary>
    public static void Visit(Problem problem, Func<Expression, bool> accept)
    {
        bool IsZero(Expression factor) =>
            factor.Kind == FormulaKind.Constant && factor.Evaluate(0, [], problem.Parameters.AsSpan()) == 0;
        var (pending, seen) = (new Stack<Expression>(FormulasOf(problem.Model)), new HashSet<Expression>());
        while (pending.TryPop(out var node))
        {
            var isLive = node.Kind != FormulaKind.Constant && seen.Add(node)
                && !(node is Binary(Operator.Multiply, var left, var right) && (IsZero(left) || IsZero(right)));
            foreach (var operand in isLive && !(node.Kind == FormulaKind.OfTime && accept(node)) ? node.Operands : [])
            {
                pending.Push(operand);
            }
        }
    }

    /// <summary>The problem with the equations that hold after <see cref="LastChange"/>, and without events.</summary>
    public Problem Final()
    {
        var model = problem.Model;
        var field = limits.Count == 0 ? model.Field : new(Formulas.Fold<Expression>(
            model.Field.Equations, (node, below) => limits.GetValueOrDefault(node) ?? Formulas.Rebuilt(node, below)));
        return new(model with { Field = field, Events = [] }, problem.Parameters, problem.Initial, problem.Times);
    }

    private static IEnumerable<Expression> FormulasOf(Model model) =>
        model.Field.Equations.Concat(model.Events.SelectMany(happening => happening.Formulas));

    private double Value(Expression formula) => At(formula, problem.Start);

    private double At(Expression formula, double t) => formula.Evaluate(t, [], problem.Parameters.AsSpan());

    private bool Classify(Expression term)
    {
        if (SettlingTime(term) is { } time)
        {
            (LastChange, limits[term]) = (Math.Max(LastChange, time), At(term, problem.Start + SolutionCurve.LongestSpan));
            return true;
        }

        // Time itself, met outside any term that settles or recurs, has no period.
        var period = term is Time ? double.NaN : PeriodOf(term);
        periods.AddRange(period is { } known ? [known] : []);
        return period is not null;
    }

    private void Classify(ModelEvent happening)
    {
        if (happening.Delay is { Kind: not FormulaKind.Constant })
        {
            periods.Add(double.NaN);
        }

        if (happening.Schedule is var (times, every, until))
        {
            var ends = until is not null && double.IsFinite(Value(until));
            LastChange = Math.Max(LastChange, ends && every is not null ? Value(until!) : times.Max(Value));
            periods.AddRange(every is null || ends ? [] : [Value(every)]);
        }
    }

    private double? SettlingTime(Expression term)
    {
        var start = problem.Start;
        double Width(double from) => Interval.Of(term, new(from, start + SolutionCurve.LongestSpan), problem.Parameters).Width;
        if (Width(start) == 0 || !double.IsFinite(Width(start + Latest)))
        {
            return Width(start) == 0 ? start : null;
        }

        // Samples may miss the peak of a pulse. That only makes the test stricter.
        var times = Problem.Grid(Math.Log(Earliest), Math.Log(Latest), 64).Select(power => start + Math.Exp(power)).ToList();
        var size = times.Select(t => Math.Abs(At(term, t))).Where(double.IsFinite).DefaultIfEmpty().Max();
        double Excess(double from) => Width(from) <= Settled * size ? -1 : 1;
        return Excess(times[^1]) > 0 ? null
            : times.FindIndex(t => Excess(t) < 0) is > 0 and var k ? SignChange.Between(Excess, times[k - 1], times[k])
            : times[0];
    }

    // A sine, cosine or tangent of a steady phase, or a sawtooth such as mod(t, 7).
    private double? PeriodOf(Expression term)
    {
        double? Slope(Expression phase) =>
            phase.Derivative(Expression.Time) is { Kind: FormulaKind.Constant } slope ? Math.Abs(Value(slope)) : null;
        bool IsSteady(Expression phase) => !phase.Nodes().Any(Switches.IsSwitch) && Slope(phase) > 0;
        if (term is Application(Function.Sin or Function.Cos or Function.Tan, var angle) && IsSteady(angle))
        {
            return Math.Tau / Slope(angle);
        }

        if (term.Nodes().Where(Switches.IsSwitch).ToList() is [Floor tooth] && IsSteady(tooth.Argument)
            && Slope(term) is { } rise)
        {
            // The term is linear in time and in the floor, so it recurs if each drop undoes the rise before it.
            var (period, t) = (1 / Slope(tooth.Argument)!.Value, problem.Start + 1 / (Math.PI * Slope(tooth.Argument)!.Value));
            bool Recurs(int cycles) => Math.Abs(At(term, t + cycles * period) - At(term, t)) < RatioTolerance * rise * period;
            return Recurs(1) && Recurs(2) && Recurs(3) ? period : null;
        }

        return null;
    }

    private double? CommonPeriod()
    {
        var longest = periods.Max();
        var cycles = Enumerable.Range(1, MostCycles).FirstOrDefault(count => periods.TrueForAll(period =>
            Math.Abs(Math.IEEERemainder(count * longest / period, 1)) <= RatioTolerance * count * longest / period));
        return cycles == 0 ? null : cycles * longest;
    }
}

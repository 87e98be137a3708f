using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>
/// The terms of a model that depend on time alone and change only now and then, such as a dose, a cull or a lockdown, and the
/// times at which they change. They are found with interval bounds, so none is too brief.
/// </summary>
internal sealed class Pulses
{
    /// <summary>A term is level where it varies by less than this share of its size.</summary>
    private const double Level = 1e-13;

    /// <summary>The span is halved this often, and a part in which a term changes is halved on until its ends meet.</summary>
    private const int Halvings = 11, FurtherHalvings = 40;

    /// <summary>Beyond this many terms, the rest are not examined.</summary>
    private const int MostTerms = 200;

    private readonly Problem problem;
    private readonly List<(Expression Term, List<Interval> Changes)> terms = [];

    /// <param name="problem">Its span is searched.</param>
    public Pulses(Problem problem)
    {
        this.problem = problem;
        var examined = 0;
        Forcing.Visit(problem, term => ++examined > MostTerms || Accept(term));
        Changes = [.. Merged(terms.SelectMany(term => term.Changes))];
    }

    /// <summary>The stretches, in order, outside which all these terms are level.</summary>
    public ImmutableArray<Interval> Changes { get; }

    /// <summary>Times that show a change: some across it, and some that close in on its steepest part from both sides.</summary>
    public IEnumerable<double> Landmarks(Interval change)
    {
        const int Across = 16;
        var parts = terms.SelectMany(entry => entry.Changes
            .Where(part => part.Low >= change.Low && part.High <= change.High).Select(part => (entry.Term, Part: part)));
        return parts.SelectMany(
            entry => Problem.Grid(entry.Part.Low, entry.Part.High, Across).Concat(CloseIn(entry.Term, entry.Part)));
    }

    /// <summary>When, within a stretch, the equations are first half as far from their earlier form as they get.</summary>
    public double Onset(Interval stretch) => HalfHeight(stretch).FirstOrDefault(stretch.Low);

    /// <summary>From then until they are last so far. Null if they do not come back, so that it is no pulse.</summary>
    public Interval? Extent(Interval stretch) =>
        HalfHeight(stretch) is [var first, .., var last] edges && edges.Count % 2 == 0 ? new(first, last) : null;

    /// <summary>The problem in which the terms keep, throughout a stretch, the values that they have at its beginning.</summary>
    public Problem Without(Interval stretch)
    {
        var within = double.IsFinite(stretch.High)
            ? Switches.And(Expression.Time > stretch.Low, Expression.Time < stretch.High)
            : Expression.Time > stretch.Low;
        var held = terms.Select(entry => entry.Term).ToHashSet();
        var equations = Formulas.Fold<Expression>(problem.Model.Field.Equations, (node, below) =>
            held.Contains(node) ? Switches.If(within, At(node, stretch.Low), node) : Formulas.Rebuilt(node, below));
        return new(problem.Model with { Field = new(equations) }, problem.Parameters, problem.Initial, problem.Times);
    }

    private static List<Interval> Merged(IEnumerable<Interval> parts)
    {
        var merged = new List<Interval>();
        foreach (var part in parts.OrderBy(part => part.Low))
        {
            if (merged is [.., var last] && part.Low <= last.High)
            {
                merged[^1] = last with { High = Math.Max(last.High, part.High) };
            }
            else
            {
                merged.Add(part);
            }
        }

        return merged;
    }

    private List<double> HalfHeight(Interval stretch)
    {
        // The terms of (t > 5)*x*(t < 6) do not come back, though the equations do. So those are compared, at some state.
        var (field, held) = (problem.Model.Field, Without(stretch with { High = double.PositiveInfinity }).Model.Field);
        double[] state = [.. problem.Initial.Select((x, i) => (x == 0 ? 1 : x) * (1 + Math.Cos(2.4 * i) / 10))];
        double Distance(double t) => Rates(field, t, state).Zip(Rates(held, t, state), (a, b) => Math.Abs(a - b))
            .Where(double.IsFinite).DefaultIfEmpty().Max();
        var times = Landmarks(stretch).Append(stretch.Low).Append(stretch.High).Order().ToList();
        var half = times.Max(Distance) / 2;
        return
        [
            .. times.Zip(times.Skip(1)).Where(cell => Distance(cell.First) > half != Distance(cell.Second) > half)
                .Select(cell => SignChange.Between(t => Distance(t) - half, cell.First, cell.Second)),
        ];
    }

    private double[] Rates(VectorField field, double t, double[] state)
    {
        var rates = new double[state.Length];
        field.Compiled.Evaluate(
            t, state, problem.Parameters.AsSpan(), [.. field.Delays.Select(past => state[past.Index])], rates);
        return rates;
    }

    private double At(Expression term, double t) => term.Evaluate(t, [], problem.Parameters.AsSpan());

    private double Variation(Expression term, Interval time) => Interval.Of(term, time, problem.Parameters).Width;

    private bool Accept(Expression term)
    {
        var (whole, size) = (new Interval(problem.Start, problem.End), 0.0);
        var (pending, parts) = (new Stack<(Interval Time, int Depth)>([(whole, 0)]), new List<(Interval Time, double Width)>());
        while (pending.TryPop(out var part))
        {
            var (time, bounds) = (part.Time, Interval.Of(term, part.Time, problem.Parameters));
            if (bounds.Width > 0 && part.Depth < Halvings)
            {
                pending.Push((time with { Low = time.Middle }, part.Depth + 1));
                pending.Push((time with { High = time.Middle }, part.Depth + 1));
                continue;
            }

            parts.Add((time, bounds.Width));
            size = double.IsFinite(bounds.Width) ? Math.Max(size, Math.Max(-bounds.Low, bounds.High)) : size;
        }

        var changes = Merged(parts.Where(part => part.Width > Level * size).Select(part => part.Time));
        var isPulse = changes is not [var only] || only != whole;
        terms.AddRange(isPulse && changes.Count > 0 ? [(term, changes)] : []);
        return isPulse;
    }

    private IEnumerable<double> CloseIn(Expression term, Interval time)
    {
        for (var k = 0; k < FurtherHalvings; k++)
        {
            yield return time.Middle;
            var (before, after) = (time with { High = time.Middle }, time with { Low = time.Middle });
            time = Variation(term, before) >= Variation(term, after) ? before : after;
        }
    }
}

using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>A model's tapes, built once and shared by all its problems. Safe to use from several threads.</summary>
/// <remarks>
/// A tape depends on a problem's numbers in two ways only: which exponents are whole, and where delayed values come from.
/// </remarks>
internal sealed class PreparedModel
{
    private static readonly ConditionalWeakTable<Model, PreparedModel> Cache = [];

    private readonly Model model;
    private readonly ImmutableArray<Expression> exponents;
    private readonly Tape lagsAndExponents;
    private readonly ConcurrentDictionary<string, Tape> tapes = [];

    private PreparedModel(Model model)
    {
        this.model = model;
        exponents =
        [
            .. model.Field.Equations.SelectMany(
                formula => ConstantExponents(formula, leaf => leaf is Time or Variable or Delayed))
                .Concat(model.History.SelectMany(formula => ConstantExponents(formula, leaf => leaf is Time)))
                .Distinct(),
        ];
        lagsAndExponents = new TapeBuilder(model, [], _ => null)
            .Build(model.Field.Delays.Select(delayed => delayed.Lag).Concat(exponents), atStart: true);
    }

    public static PreparedModel Of(Model model) => Cache.GetValue(model, key => new(key));

    /// <summary>Each delayed value's lag, for a start time, parameters and initial values.</summary>
    public DoubleDouble[] Lags(DoubleDouble[] inputs) => Evaluate(inputs, 0, model.Field.Delays.Length);

    public Tape TapeFor(DoubleDouble[] inputs, DelaySource[] sources)
    {
        var wholes = Array.ConvertAll(Evaluate(inputs, sources.Length, exponents.Length), exponent => exponent.AsWhole());
        return tapes.GetOrAdd(
            string.Concat(sources) + string.Join(',', wholes),
            _ => new TapeBuilder(model, sources, exponent => exponents.IndexOf(exponent) is >= 0 and var i ? wholes[i] : null)
                .Build(model.Field.Equations));
    }

    private static IEnumerable<Expression> ConstantExponents(Expression formula, Func<Expression, bool> varies) =>
        formula.Nodes().OfType<Binary>()
            .Where(binary => binary.Operator == Operator.Power && !binary.Right.Nodes().Any(varies))
            .Select(power => power.Right);

    private DoubleDouble[] Evaluate(DoubleDouble[] inputs, int first, int count)
    {
        if (count == 0)
        {
            return [];
        }

        var values = lagsAndExponents.Constants(inputs, Perturbation.None);
        return [.. lagsAndExponents.Results.Skip(first).Take(count).Select(slot => values[slot])];
    }
}

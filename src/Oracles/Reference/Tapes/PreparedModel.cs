using System.Runtime.CompilerServices;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The tape of some formulas of a model, shared by all its problems. Safe to use from several threads.</summary>
/// <remarks>A tape depends on a problem's numbers in two ways only: which exponents are whole, and which lags are zero.</remarks>
internal sealed class PreparedModel
{
    private static readonly ConditionalWeakTable<Model, PreparedModel> OfLivingModels = [];

    private readonly Model model;
    private readonly Expression[] formulas;
    private readonly Dictionary<Expression, int> positions = [];
    private readonly Expression[] lagsAndExponents;
    private readonly Tape constants;
    private volatile Variant? latest;

    public PreparedModel(Model model, IEnumerable<Expression> formulas)
    {
        (this.model, this.formulas) = (model, [.. formulas]);
        for (var i = model.Size; i < this.formulas.Length; i++)
        {
            positions[this.formulas[i]] = i;
        }

        var nodes = Formulas.BottomUp(this.formulas);
        Delays = [.. nodes.OfType<Delayed>()];
        lagsAndExponents =
        [
            .. Delays.Select(delayed => delayed.Lag),
            .. Exponents(nodes).Where(exponent => exponent.Kind == FormulaKind.Constant)
                .Concat(Exponents(Formulas.BottomUp(model.History)).Where(exponent => !exponent.Nodes().OfType<Time>().Any()))
                .Distinct(),
        ];
        constants = TapeBuilder.OfConstants(model, lagsAndExponents);
    }

    /// <summary>The delayed values in the formulas.</summary>
    public Delayed[] Delays { get; }

    /// <summary>The model's equations, and then the formulas of its events.</summary>
    public static PreparedModel Of(Model model) => OfLivingModels.GetValue(
        model, key => new(key, key.Field.Equations.Concat(key.Events.SelectMany(happening => happening.Formulas))));

    /// <summary>The start time, the parameters and the initial values, with the derived ones in full precision.</summary>
    public static DoubleDouble[] Inputs(Problem problem, Perturbation perturbation = default)
    {
        var inputs = Array.ConvertAll<double, DoubleDouble>(
            [problem.Start, .. problem.Parameters, .. problem.Initial], DoubleDouble.FromDecimal);
        if (problem.Model.Parameters.Concat(problem.Model.Variables).Any(quantity => quantity.Formula is not null))
        {
            var values = problem.ExactValues();
            var derived = TapeBuilder.OfConstants(problem.Model, values).ConstantResults([], perturbation);
            for (var i = 0; i < values.Length; i++)
            {
                inputs[i + 1] = values[i] is Number ? inputs[i + 1] : derived[i];
            }
        }

        return inputs;
    }

    /// <summary>Where one of the events' formulas stands among the tape's results.</summary>
    public int PositionOf(Expression formula) => positions[formula];

    /// <summary>The tape for these inputs, and the lag of each of the <see cref="Delays"/>.</summary>
    public (Tape Tape, DoubleDouble[] Lags) For(DoubleDouble[] inputs)
    {
        var values = lagsAndExponents.Length == 0 ? [] : constants.ConstantResults(inputs);
        var wholes = new int?[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            wholes[i] = values[i].AsWhole();
        }

        // Only the latest tape is kept, so that nothing grows however many problems a model is given.
        var variant = latest;
        if (variant is null || !variant.Wholes.AsSpan().SequenceEqual(wholes))
        {
            var builder = new TapeBuilder(
                model, Delays, formula => Array.IndexOf(lagsAndExponents, formula) is >= 0 and var i ? wholes[i] : null);
            latest = variant = new(wholes, builder.Build(formulas));
        }

        return (variant.Tape, values[..Delays.Length]);
    }

    private static IEnumerable<Expression> Exponents(List<Expression> nodes) =>
        nodes.OfType<Binary>().Where(binary => binary.Operator == Operator.Power).Select(power => power.Right);

    private sealed record Variant(int?[] Wholes, Tape Tape);
}

using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Turns expression trees into a <see cref="Tape"/>.</summary>
/// <param name="model">Whose variables, parameters and history the formulas speak of.</param>
/// <param name="delays">The delayed values in the formulas.</param>
/// <param name="wholeValue">
/// The value of a constant exponent or lag if it is whole. Such a power is smooth at any base, and a lag of 0 is no lag.
/// </param>
internal sealed class TapeBuilder(Model model, Delayed[] delays, Func<Expression, int?> wholeValue)
{
    private const int LargestSteppedWhole = 6;

    private readonly TapeLayout layout = new(model.Size, delays.Length, model.Parameters.Length);
    private readonly TapeWriter code = new(new(model.Size, delays.Length, model.Parameters.Length));
    private readonly Dictionary<int, Expression> switches = [];
    private readonly Dictionary<TimeSeries, SeriesTables> tables = [];

    /// <summary>
    /// A tape of formulas in which t is 0 and a variable stands for its initial value, so that all are constant.
    /// </summary>
    public static Tape OfConstants(Model model, IReadOnlyList<Expression> formulas)
    {
        var builder = new TapeBuilder(model, [], _ => null);
        return builder.code.ToTape(builder.Lower(formulas, builder.code.Literal(0)), builder.switches);
    }

    public Tape Build(IReadOnlyList<Expression> formulas) => code.ToTape(Lower(formulas, null), switches);

    private static Opcode OpcodeOf(Operator op) => op switch
    {
        Operator.Add => Opcode.Add,
        Operator.Subtract => Opcode.Subtract,
        Operator.Multiply => Opcode.Multiply,
        _ => Opcode.Divide,
    };

    private static Comparator Mirrored(Comparator comparator) => comparator switch
    {
        Comparator.Less => Comparator.Greater,
        Comparator.Greater => Comparator.Less,
        Comparator.AtMost => Comparator.AtLeast,
        Comparator.AtLeast => Comparator.AtMost,
        _ => comparator,
    };

    /// <summary>The formulas' slots. Inside a history, <paramref name="pastTime"/> is the slot of its time.</summary>
    private int[] Lower(IReadOnlyList<Expression> formulas, int? pastTime) =>
        Formulas.Fold<int>(formulas, (node, slot) => Lower(node, slot, pastTime));

    private int Lower(Expression node, Func<Expression, int> slot, int? pastTime) => node switch
    {
        Number number => code.Literal(DoubleDouble.FromDecimal(number.Value)),
        Pi => code.Literal(DoubleDouble.Pi),
        Time => pastTime ?? code.Emit(Opcode.Add, layout.Elapsed, layout.Start),
        Variable variable => pastTime is null ? variable.Index : layout.Initial(variable.Index),
        Parameter parameter => layout.Parameter(parameter.Index),
        Delayed delayed => LowerDelayed(delayed),
        Negation negation => Negated(slot(negation.Operand)),
        Application { Function: Function.Abs } abs => LowerAbs(abs, slot(abs.Argument)),
        Application application => code.Apply(application.Function, slot(application.Argument)),
        Binary { Operator: Operator.Power } power => LowerPower(power, slot(power.Left), slot(power.Right)),
        Binary(Operator.Divide, var left, var right) when right.SigmoidExponent() is { } exponent =>
            LowerSigmoid(left, exponent, slot),
        Binary binary => code.Emit(OpcodeOf(binary.Operator), slot(binary.Left), slot(binary.Right)),
        Relation relation => LowerRelation(relation, slot(relation.Left), slot(relation.Right)),
        Choice choice => code.Select(slot(choice.Condition), slot(choice.Then), slot(choice.Otherwise)),
        Floor floor => code.Entry(Switch(floor, new(Opcode.Locate, slot(floor.Argument), code.Literal(0))), null),
        Lookup lookup => LowerLookup(lookup, slot(lookup.Argument)),
        _ => throw new ArgumentOutOfRangeException(nameof(node)),
    };

    private int Negated(int slot) => code.Emit(Opcode.Subtract, code.Literal(0), slot);

    private int Switch(Expression formula, Instruction locate)
    {
        var slot = code.Emit(locate);
        switches.TryAdd(slot, formula);
        return slot;
    }

    /// <summary>The operands are put in a fixed order, so that x &lt; y and y &lt;= x are one switch.</summary>
    private int LowerRelation(Relation relation, int left, int right) => code.Entry(
        Switch(relation, new(Opcode.Locate, Math.Min(left, right), Math.Max(left, right)) { Table = SwitchLevels.OfComparison }),
        SwitchLevels.TruthTable(left <= right ? relation.Comparator : Mirrored(relation.Comparator)));

    private int LowerAbs(Application abs, int argument)
    {
        var sign = Switch(abs, new(Opcode.Locate, argument, code.Literal(0), Function.Abs) { Table = SwitchLevels.OfComparison });
        return code.Select(code.Entry(sign, SwitchLevels.TruthTable(Comparator.Less)), Negated(argument), argument);
    }

    private int LowerLookup(Lookup lookup, int time)
    {
        var series = tables.GetValueOrDefault(lookup.Series) ?? (tables[lookup.Series] = new(lookup.Series));
        var level = Switch(lookup, new(Opcode.Locate, time, code.Literal(0)) { Table = series.Boundaries });
        if (lookup.Series.IsStaircase)
        {
            return code.Entry(level, series.Values);
        }

        var since = code.Emit(Opcode.Subtract, time, code.Entry(level, series.Origins));
        var rise = code.Emit(Opcode.Multiply, code.Entry(level, series.Slopes), since);
        return code.Emit(Opcode.Add, code.Entry(level, series.Values), rise);
    }

    private int LowerDelayed(Delayed delayed)
    {
        if (wholeValue(delayed.Lag) == 0)
        {
            return delayed.Index;
        }

        var index = Array.IndexOf(delays, delayed);
        var history = model.History.IsEmpty
            ? layout.Initial(delayed.Index)
            : Lower([model.History[delayed.Index]], code.Emit(Opcode.Subtract, layout.Elapsed, Lower([delayed.Lag], null)[0]))[0];
        return code.Select(layout.HasLeftHistory(index), layout.Delayed(index), history);
    }

    /// <summary>numerator / (1 + exp(exponent)), where the numerator may end in that same exponential.</summary>
    private int LowerSigmoid(Expression numerator, Expression exponent, Func<Expression, int> slot)
    {
        var (u, growth) = (slot(exponent), Expression.Exp(exponent));
        return numerator switch
        {
            _ when numerator == growth => code.Emit(Opcode.Rise, u, u),
            Binary(Operator.Multiply, var factor, var last) when last == growth =>
                code.Emit(Opcode.Multiply, slot(factor), code.Emit(Opcode.Rise, u, u)),
            _ => code.Emit(Opcode.Multiply, slot(numerator), code.Emit(Opcode.Fall, u, u)),
        };
    }

    private int LowerPower(Binary power, int basis, int exponent)
    {
        if (code.IsConstant(exponent) && !code.IsConstant(basis) && wholeValue(power.Right) is { } whole)
        {
            return code.WholePower(basis, whole);
        }

        var result = code.Emit(new(Opcode.Power, basis, exponent));
        if (code.IsConstant(exponent))
        {
            return result;
        }

        // An exponent that moves needs the logarithm, and a base that has none gives at most a value, as 0^t does.
        if (!code.IsStepwise(exponent, variable => model.Field.Equations[variable].IsZero()))
        {
            var moving = code.Apply(Function.Exp, code.Emit(Opcode.Multiply, exponent, code.Apply(Function.Log, basis)));
            return code.Select(LowerRelation(new(Comparator.Greater, power.Left, 0), basis, code.Literal(0)), moving, result);
        }

        // One that only events set may be whole at times, and is then smooth where the base changes its sign.
        for (var k = 0; k <= LargestSteppedWhole; k++)
        {
            var isWhole = LowerRelation(new(Comparator.Equal, power.Right, k), exponent, code.Literal(k));
            result = code.Select(isWhole, code.WholePower(basis, k), result);
        }

        return result;
    }
}

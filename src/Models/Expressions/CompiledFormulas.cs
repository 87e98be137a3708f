using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PopVerify.Models;

/// <summary>A list of formulas as machine code. Safe to call from several threads.</summary>
/// <remarks>
/// The code is emitted as IL because LINQ expression trees cannot index spans. It reads without bounds
/// checks, so <see cref="Evaluate"/> checks the lengths once.
/// </remarks>
internal sealed class CompiledFormulas
{
    private const short TimeArgument = 1, StateArgument = 2, ParameterArgument = 3, DelayedArgument = 4, ResultArgument = 5;

    // Beyond this many operations, compiling takes longer than it is likely to save.
    private const int MostCompiled = 10_000;

    // Up to this many operations, an input that is used again is kept in a local. Beyond, that doubles the time to compile.
    private const int MostWithKeptInputs = 1000;

    // A value is stored at every so many levels, which bounds the recursion here and in the JIT compiler.
    private const int LevelsBetweenStores = 64;

    private readonly ImmutableArray<Delayed> delays;
    private readonly List<Compound> switches = [];
    private readonly Code code;
    private readonly int resultCount;
    private readonly int stateCount;
    private readonly int parameterCount;

    /// <param name="formulas">What to compute.</param>
    /// <param name="delays">The delayed values that they use, in the order in which callers will pass them.</param>
    public CompiledFormulas(IReadOnlyList<Expression> formulas, ImmutableArray<Delayed> delays = default)
    {
        this.delays = delays.IsDefault ? [] : delays;
        var nodes = Formulas.BottomUp(formulas);
        resultCount = formulas.Count;
        stateCount = nodes.OfType<Variable>().Select(variable => variable.Index + 1).DefaultIfEmpty().Max();
        parameterCount = nodes.OfType<Parameter>().Select(parameter => parameter.Index + 1).DefaultIfEmpty().Max();
        code = nodes.Count + formulas.Count <= MostCompiled ? Compile(formulas, nodes) : Interpret(new(formulas, this.delays));
    }

    private delegate void Code(double t, ref double state, ref double parameters, ref double delayed, ref double results);

    /// <summary>Writes each formula's value to <paramref name="results"/>, which must not overlap the inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(
        double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, ReadOnlySpan<double> delayed, Span<double> results)
    {
        if (state.Length < stateCount || results.Length < resultCount
            || parameters.Length < parameterCount || delayed.Length < delays.Length)
        {
            ThrowTooShort();
        }

        code(
            t,
            ref MemoryMarshal.GetReference(state),
            ref MemoryMarshal.GetReference(parameters),
            ref MemoryMarshal.GetReference(delayed),
            ref MemoryMarshal.GetReference(results));
    }

    private static void EmitAddress(ILGenerator il, short argument, int index)
    {
        il.Emit(OpCodes.Ldarg, argument);
        il.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private static void EmitElement(ILGenerator il, short argument, int index)
    {
        EmitAddress(il, argument, index);
        il.Emit(OpCodes.Ldind_R8);
    }

    private void ThrowTooShort() => throw new ArgumentException(
        $"The equations need {stateCount} variables, {parameterCount} parameters, {delays.Length} delayed values "
        + $"and room for {resultCount} results; an array is shorter than that.");

    private static double ApplySwitch(double first, double second, double third, CompiledFormulas owner, int index) =>
        owner.switches[index].Apply(first, second, third);

    private Code Interpret(FlatFormulas flat) =>
        (double t, ref double state, ref double parameters, ref double delayed, ref double results) => flat.Evaluate(
            t,
            MemoryMarshal.CreateReadOnlySpan(ref state, stateCount),
            MemoryMarshal.CreateReadOnlySpan(ref parameters, parameterCount),
            MemoryMarshal.CreateReadOnlySpan(ref delayed, delays.Length),
            MemoryMarshal.CreateSpan(ref results, resultCount));

    private Code Compile(IReadOnlyList<Expression> formulas, List<Expression> nodes)
    {
        var (owner, array) = (typeof(CompiledFormulas), typeof(double).MakeByRefType());

        // A delegate closed over its first argument is called without a shuffling stub.
        var method = new DynamicMethod("formulas", null, [owner, typeof(double), array, array, array, array], owner);
        var il = method.GetILGenerator();
        var uses = nodes.SelectMany(node => node.Operands).Concat(formulas).CountBy(node => node).ToDictionary();

        // The JIT compiler cannot know that writing a result leaves the inputs alone, so it would read an input at each use.
        HashSet<Expression> kept =
            nodes.Count <= MostWithKeptInputs ? [.. nodes.Where(node => node is Variable or Parameter && uses[node] > 1)] : [];
        var stored = new Dictionary<Expression, LocalBuilder>();
        foreach (var node in nodes.Where(node => node is Compound && (uses[node] > 1 || node.Height % LevelsBetweenStores == 0)))
        {
            Emit(il, node, kept, stored);
            il.Emit(OpCodes.Stloc, stored[node] = il.DeclareLocal(typeof(double)));
        }

        for (var i = 0; i < formulas.Count; i++)
        {
            EmitAddress(il, ResultArgument, i);
            Emit(il, formulas[i], kept, stored);
            il.Emit(OpCodes.Stind_R8);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Code>(this);
    }

    private void Emit(ILGenerator il, Expression formula, HashSet<Expression> kept, Dictionary<Expression, LocalBuilder> stored)
    {
        if (stored.TryGetValue(formula, out var local))
        {
            il.Emit(OpCodes.Ldloc, local);
            return;
        }

        foreach (var operand in formula.Operands)
        {
            Emit(il, operand, kept, stored);
        }

        switch (formula)
        {
            case Number or Pi:
                il.Emit(OpCodes.Ldc_R8, formula.Evaluate(0, [], []));
                break;
            case Time:
                il.Emit(OpCodes.Ldarg, TimeArgument);
                break;
            case Variable variable:
                EmitElement(il, StateArgument, variable.Index);
                break;
            case Parameter parameter:
                EmitElement(il, ParameterArgument, parameter.Index);
                break;
            case Delayed delayed:
                var position = delays.IndexOf(delayed);
                ArgumentOutOfRangeException.ThrowIfNegative(position, nameof(delays));
                EmitElement(il, DelayedArgument, position);
                break;
            case Negation:
                il.Emit(OpCodes.Neg);
                break;
            case Application application:
                il.Emit(OpCodes.Call, typeof(Math).GetMethod(application.Function.ToString(), [typeof(double)])!);
                break;
            case Binary binary:
                EmitOperator(il, binary.Operator);
                break;
            case Compound other:
                EmitSwitch(il, other);
                break;
        }

        if (kept.Contains(formula))
        {
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Stloc, stored[formula] = il.DeclareLocal(typeof(double)));
        }
    }

    private void EmitSwitch(ILGenerator il, Compound node)
    {
        for (var i = node.Operands.Length; i < Compound.MostOperands; i++)
        {
            il.Emit(OpCodes.Ldc_R8, 0.0);
        }

        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, switches.Count);
        il.Emit(OpCodes.Call, ((Delegate)ApplySwitch).Method);
        switches.Add(node);
    }

    private static void EmitOperator(ILGenerator il, Operator op)
    {
        if (op == Operator.Power)
        {
            il.Emit(OpCodes.Call, typeof(Math).GetMethod(nameof(Math.Pow))!);
            return;
        }

        il.Emit(op switch
        {
            Operator.Add => OpCodes.Add,
            Operator.Subtract => OpCodes.Sub,
            Operator.Multiply => OpCodes.Mul,
            _ => OpCodes.Div,
        });
    }
}

using System.Runtime.CompilerServices;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The Taylor series of a solution about one point, computed one order at a time by running a tape.</summary>
/// <remarks>
/// The series are in s = (t - origin) / unit, with a unit close to the step, so that coefficients neither overflow nor
/// underflow whatever the problem's time scale. A negative unit runs time backward.
/// </remarks>
internal sealed class TaylorExpansion
{
    private static readonly DoubleDouble[] Reciprocals = [.. Enumerable.Range(0, 64).Select(k => (DoubleDouble)1 / k)];

    private readonly DoubleDouble[][] series;
    private readonly DoubleDouble[] values;
    private double unit;

    public TaylorExpansion(Tape tape, DoubleDouble[] constants, int maximumOrder)
    {
        (Tape, values) = (tape, constants);
        series = new DoubleDouble[constants.Length][];
        for (var slot = 0; slot < series.Length; slot++)
        {
            series[slot] = new DoubleDouble[maximumOrder + 1];
            series[slot][0] = constants[slot];
        }
    }

    public Tape Tape { get; }

    /// <summary>The degree of the variables' series. Other slots are known to one order less.</summary>
    public int Order { get; private set; }

    /// <summary>Where the caller writes a delayed value's series before <see cref="Begin"/>.</summary>
    public Span<DoubleDouble> Delayed(int index) => series[Tape.Layout.Delayed(index)];

    public ReadOnlySpan<DoubleDouble> Variable(int index) => series[index].AsSpan(0, Order + 1);

    public ReadOnlySpan<DoubleDouble> Operand(OperandStepLimit limit) => series[limit.Slot].AsSpan(0, Order);

    /// <summary>Expands to first order.</summary>
    public void Begin(DoubleDouble elapsed, ReadOnlySpan<DoubleDouble> state, double signedUnit)
    {
        unit = signedUnit;
        series[Tape.Layout.Elapsed][0] = elapsed;
        series[Tape.Layout.Elapsed][1] = unit;
        for (var i = 0; i < state.Length; i++)
        {
            series[i][0] = state[i];
        }

        foreach (var instruction in Tape.Body)
        {
            series[instruction.Result][0] = instruction.Evaluate(series[instruction.Left][0], series[instruction.Right][0]);
        }

        Order = 0;
        Integrate();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExtendTo(int order)
    {
        var slots = series;
        while (Order < order)
        {
            var k = Order;
            foreach (ref readonly var instruction in Tape.Body.AsSpan())
            {
                var (left, right, result) = (slots[instruction.Left], slots[instruction.Right], slots[instruction.Result]);
                result[k] = instruction.Opcode switch
                {
                    Opcode.Add => left[k] + right[k],
                    Opcode.Subtract => left[k] - right[k],
                    Opcode.Multiply => DoubleDouble.Convolve(left, right, 0, k),
                    Opcode.Divide => (left[k] - DoubleDouble.Convolve(right, result, 1, k)) / right[0],
                    Opcode.Scale => left[k] * right[0],
                    Opcode.Shrink => left[k] / right[0],
                    Opcode.Differentiate => left[k] * k,
                    _ when instruction.IsFunction(Function.Abs) => StartsNegative(left, k) ? -left[k] : left[k],
                    _ => DoubleDouble.Convolve(slots[instruction.Inner], slots[instruction.Outer], 1, k) * Reciprocals[k],
                };
            }

            Integrate();
        }
    }

    /// <summary>Evaluates the equations afresh at s, where the variables are <paramref name="state"/>.</summary>
    public void EvaluateAt(DoubleDouble s, ReadOnlySpan<DoubleDouble> state)
    {
        state.CopyTo(values);
        for (var slot = state.Length; slot < Tape.Layout.Elapsed; slot++)
        {
            values[slot] = Polynomial.Value(series[slot], s);
        }

        values[Tape.Layout.Elapsed] = series[Tape.Layout.Elapsed][0] + s.Scaled(unit);
        foreach (var instruction in Tape.Body)
        {
            values[instruction.Result] = instruction.Evaluate(values[instruction.Left], values[instruction.Right]);
        }
    }

    /// <summary>A variable's derivative by s, from the last <see cref="EvaluateAt"/>.</summary>
    public DoubleDouble Slope(int variable) => values[Tape.Results[variable]].Scaled(unit);

    /// <summary>How far each <see cref="Slope"/> may be off when every input and operation has this relative error.</summary>
    public double[] SlopeNoise(double s, double relativeError)
    {
        var noise = new double[values.Length];
        for (var slot = 0; slot <= Tape.Layout.Elapsed; slot++)
        {
            noise[slot] = relativeError * Polynomial.Magnitude(series[slot].AsSpan(0, Order + 1), s) + StepSize.Negligible;
        }

        foreach (var instruction in Tape.Body)
        {
            var (left, right, result) = (Size(instruction.Left), Size(instruction.Right), Size(instruction.Result));
            var (leftNoise, rightNoise) = (noise[instruction.Left], noise[instruction.Right]);
            noise[instruction.Result] = relativeError * result + StepSize.Underflow + instruction.Opcode switch
            {
                Opcode.Add or Opcode.Subtract => leftNoise + rightNoise,
                Opcode.Multiply or Opcode.Scale => leftNoise * right + rightNoise * left,
                Opcode.Divide or Opcode.Shrink => (leftNoise + rightNoise * result) / right,
                _ when instruction.Opcode == Opcode.Differentiate || instruction.IsFunction(Function.Abs) => leftNoise,
                _ => leftNoise * Size(instruction.Outer),
            };
        }

        return [.. Tape.Results.Select(slot => noise[slot] * Math.Abs(unit))];

        double Size(int slot) => Math.Abs(values[slot].Hi);
    }

    private static bool StartsNegative(DoubleDouble[] coefficients, int k)
    {
        var first = 0;
        while (first < k && coefficients[first].Hi == 0)
        {
            first++;
        }

        return coefficients[first].Hi < 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate()
    {
        var k = Order++;
        var factor = Reciprocals[Order].Scaled(unit);
        var results = Tape.Results;
        for (var i = 0; i < results.Length; i++)
        {
            series[i][k + 1] = series[results[i]][k] * factor;
        }
    }
}

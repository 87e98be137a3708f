using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Every slot of a piece at all 16 stages of a step. One pass over the tape computes them all.</summary>
internal sealed class StageValues
{
    private readonly SmoothPiece piece;
    private readonly DoubleDouble8[] values;
    private readonly Vector512<double>[] noise;

    public StageValues(SmoothPiece piece)
    {
        (this.piece, values) = (piece, new DoubleDouble8[2 * piece.Values.Length]);
        noise = new Vector512<double>[values.Length];
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = piece.Values[k / 2];
        }
    }

    /// <summary>A slot's first eight stages, and its last eight.</summary>
    public Span<DoubleDouble8> this[int slot] => values.AsSpan(2 * slot, 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        var slots = values;
        foreach (ref readonly var instruction in piece.Body.AsSpan())
        {
            for (var half = 0; half < 2; half++)
            {
                ref readonly var left = ref slots[2 * instruction.Left + half];
                ref readonly var right = ref slots[2 * instruction.Right + half];
                slots[2 * instruction.Result + half] = instruction.Opcode switch
                {
                    Opcode.Add => left + right,
                    Opcode.Subtract => left - right,
                    Opcode.Multiply or Opcode.Scale => left * right,
                    Opcode.Divide or Opcode.Shrink => left / right,
                    Opcode.Copy => left,
                    _ => Transcendental(instruction, left, right),
                };
            }
        }
    }

    /// <summary>Writes each slot's value at the middle of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyMiddle(double[] middle)
    {
        for (var slot = 0; slot < middle.Length; slot++)
        {
            middle[slot] = values[2 * slot].Hi[DoubleDouble8.Count - 1];
        }
    }

    /// <summary>
    /// The error of a delayed value: that of the step which gave it, and what the rounding of the time makes of it.
    /// </summary>
    private double PastError(int slot, double relativeError, double step)
    {
        const int Last = DoubleDouble8.Count - 1;
        var (first, last, time) = (this[slot][0][0], this[slot][1][Last], this[piece.Layout.Elapsed][1][Last]);
        return relativeError * Collocation.Largest(this[slot][0].Hi, this[slot][1].Hi)
            + DoubleDouble.Epsilon * Math.Abs(time.Hi * (last - first).Hi / step);
    }

    /// <summary>Writes samples of the rates' rounding errors, times the step, one for each stage.</summary>
    /// <remarks>
    /// Each operation is given a random error, which is followed through the tape with its sign. A bound would not do: the error
    /// of a fast flux leaves one species and enters another, and hardly touches their sum, on which the slow motion depends.
    /// </remarks>
    /// <param name="jacobian">Holds the derivatives of the instructions at <paramref name="middle"/>.</param>
    /// <param name="middle">Each slot's value at the middle of the step.</param>
    /// <param name="pastError">The relative error of a delayed value.</param>
    /// <param name="step">The length of the step.</param>
    /// <param name="samples">Two vectors for each rate.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SampleNoise(SparseJacobian jacobian, double[] middle, double pastError, double step, Vector512<double>[] samples)
    {
        var seeds = Vector512.CreateSequence(0x9E3779B97F4A7C15UL, 0xD1B54A32D192ED03UL);
        for (var k = 0; k < 2 * piece.Layout.Start; k++)
        {
            var isDelayed = k / 2 >= piece.Layout.Variables && k / 2 < piece.Layout.Elapsed;
            var size = StepSize.Underflow
                + (isDelayed ? PastError(k / 2, pastError, step) : DoubleDouble.Epsilon * Math.Abs(middle[k / 2]));
            noise[k] = Random(ref seeds) * (piece.IsSteady[k / 2] ? 0 : size);
        }

        for (var k = 0; k < piece.Body.Length; k++)
        {
            ref readonly var instruction = ref piece.Body[k];
            var (left, right, result) = (instruction.Left, instruction.Right, instruction.Result);

            // A power passes through a logarithm, whose error grows with its size.
            var roundings = instruction.IsChained ? 4 + Math.Abs(Math.ILogB(Math.Abs(middle[result]) + double.Epsilon)) : 1;
            var own = instruction.OwnError(middle[left], middle[right], middle[result], roundings * DoubleDouble.Epsilon);
            for (var half = 0; half < 2; half++)
            {
                noise[2 * result + half] = noise[2 * left + half] * jacobian.ByLeft[k]
                    + noise[2 * right + half] * jacobian.ByRight[k] + Random(ref seeds) * own;
            }
        }

        for (var k = 0; k < samples.Length; k++)
        {
            samples[k] = noise[2 * piece.Rates[k / 2] + k % 2] * step;
        }
    }

    /// <summary>Numbers between -1 and 1, from Marsaglia's xorshift generator in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Random(ref Vector512<ulong> seeds)
    {
        seeds ^= seeds << 13;
        seeds ^= seeds >>> 7;
        seeds ^= seeds << 17;
        return ((seeds >>> 12) | Vector512.Create(2.0).AsUInt64()).AsDouble() - Vector512.Create(3.0);
    }

    private static DoubleDouble8 Transcendental(in Instruction instruction, in DoubleDouble8 left, in DoubleDouble8 right)
    {
        if ((instruction.Opcode == Opcode.Power && DoubleDouble8.TryPow(left, right, out var result))
            || (instruction.IsFunction(Function.Exp) && DoubleDouble8.TryExp(left, out result)))
        {
            return result;
        }

        if (instruction.IsSigmoid
            && DoubleDouble8.TryExp(instruction.Opcode == Opcode.Fall ? left : new(-left.Hi, -left.Lo), out result))
        {
            DoubleDouble8 one = (DoubleDouble)1;
            return one / (one + result);
        }

        return LaneByLane(instruction, left, right);
    }

    private static DoubleDouble8 LaneByLane(Instruction instruction, DoubleDouble8 left, DoubleDouble8 right) =>
        DoubleDouble8.Of(lane => instruction.Evaluate(left[lane], right[lane]));
}

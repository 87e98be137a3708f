using System.Runtime.CompilerServices;

namespace PopVerify.Oracles;

/// <summary>The Taylor series of a solution about one point, computed one order at a time by running a tape.</summary>
/// <remarks>
/// The series are in s = (t - origin) / unit, with a unit close to the step, so that coefficients neither overflow nor
/// underflow whatever the problem's time scale. A negative unit runs time backward.
/// </remarks>
internal sealed class TaylorExpansion
{
    /// <summary>Below this exponent, the power of a base that underflows is still too large to be taken as zero.</summary>
    private const double SmallestFlatExponent = 0.125;

    private static readonly DoubleDouble[] Reciprocals = TabulateReciprocals();

    private readonly DoubleDouble[][] series;
    private readonly DoubleDouble[] values;
    private readonly bool[] isFlat;
    private readonly bool flattensRoots;
    private double unit;

    /// <param name="piece">The equations.</param>
    /// <param name="maximumOrder">The highest degree that will be asked for.</param>
    /// <param name="flattensRoots">Whether a root of zero counts as the constant 0. If not, it has no series.</param>
    public TaylorExpansion(SmoothPiece piece, int maximumOrder, bool flattensRoots)
    {
        (Piece, values, isFlat, this.flattensRoots) = (piece, [.. piece.Values], new bool[piece.Values.Length], flattensRoots);
        series = new DoubleDouble[values.Length][];
        void Provide(int slot) => (series[slot] ??= new DoubleDouble[maximumOrder + 1])[0] = values[slot];
        for (var slot = 0; slot <= piece.Layout.Elapsed; slot++)
        {
            Provide(slot);
        }

        Array.ForEach(piece.Rates, Provide);
        foreach (var instruction in (Instruction[])[.. piece.SeriesBody, .. piece.Watched])
        {
            Provide(instruction.Left);
            Provide(instruction.Right);
            Provide(instruction.Result);
            Provide(instruction.Outer);
        }
    }

    public SmoothPiece Piece { get; }

    /// <summary>The degree of the variables' series. Other slots are known to one order less.</summary>
    public int Order { get; private set; }

    /// <summary>Whether a root was taken to be constant, so that only the test at a step's end can show it growing.</summary>
    public bool HasFlatRoot { get; private set; }

    /// <summary>Each slot's value from the last <see cref="EvaluateAt"/>.</summary>
    public DoubleDouble[] Values => values;

    /// <summary>Where the caller writes a delayed value's series before <see cref="Begin"/>.</summary>
    public Span<DoubleDouble> Delayed(int index) => series[Piece.Layout.Delayed(index)];

    public ReadOnlySpan<DoubleDouble> Variable(int index) => series[index].AsSpan(0, Order + 1);

    public ReadOnlySpan<DoubleDouble> Series(int slot) => series[slot].AsSpan(0, Order);

    public bool IsFlat(in Instruction instruction) => isFlat[instruction.Result];

    /// <summary>Expands to first order.</summary>
    /// <param name="elapsed">The time since the start.</param>
    /// <param name="state">The variables.</param>
    /// <param name="signedUnit">The time at which s is 1.</param>
    /// <param name="margins">At a switch, how far each slot may be from zero and still be zero.</param>
    public void Begin(DoubleDouble elapsed, ReadOnlySpan<DoubleDouble> state, double signedUnit, double[]? margins)
    {
        (unit, HasFlatRoot) = (signedUnit, false);
        series[Piece.Layout.Elapsed][0] = elapsed;
        series[Piece.Layout.Elapsed][1] = unit;
        for (var i = 0; i < state.Length; i++)
        {
            series[i][0] = state[i];
        }

        foreach (ref readonly var instruction in Piece.SeriesBody.AsSpan())
        {
            var (left, right) = (series[instruction.Left][0], series[instruction.Right][0]);
            var flat = flattensRoots && instruction.IsRoot
                && IsZeroRoot(Math.Abs(left.Hi), instruction.Exponent(right.Hi), margins?[instruction.Left] ?? 0);
            (isFlat[instruction.Result], HasFlatRoot) = (flat, HasFlatRoot || flat);
            series[instruction.Result][0] = flat ? 0 : instruction.Evaluate(left, right);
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
            foreach (ref readonly var instruction in Piece.SeriesBody.AsSpan())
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
                    Opcode.Copy => left[k],
                    _ when isFlat[instruction.Result] => 0,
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
        for (var slot = state.Length; slot < Piece.Layout.Elapsed; slot++)
        {
            values[slot] = Polynomial.Value(series[slot], s);
        }

        values[Piece.Layout.Elapsed] = series[Piece.Layout.Elapsed][0] + s.Scaled(unit);
        Piece.Evaluate(values);
    }

    /// <summary>A variable's derivative by s, from the last <see cref="EvaluateAt"/>.</summary>
    public DoubleDouble Slope(int variable) => values[Piece.Rates[variable]].Scaled(unit);

    /// <summary>
    /// How far each of the <see cref="Values"/> may be off when every input and operation has this relative error.
    /// </summary>
    public double[] Errors(double s, double relativeError)
    {
        var errors = new double[values.Length];
        for (var slot = 0; slot <= Piece.Layout.Elapsed; slot++)
        {
            errors[slot] = relativeError * Polynomial.Magnitude(series[slot].AsSpan(0, Order + 1), s) + StepSize.Negligible;
        }

        RunningError.Propagate(Piece.Body, values, errors, relativeError);
        return errors;
    }

    private static bool IsZeroRoot(double basis, double exponent, double margin) =>
        (exponent > 0 && basis <= margin) || (exponent >= SmallestFlatExponent && basis < StepSize.SmallestFullPrecision);

    private static DoubleDouble[] TabulateReciprocals()
    {
        var table = new DoubleDouble[64];
        for (var k = 1; k < table.Length; k++)
        {
            table[k] = (DoubleDouble)1 / k;
        }

        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate()
    {
        var k = Order++;
        var factor = Reciprocals[Order].Scaled(unit);
        var rates = Piece.Rates;
        for (var i = 0; i < rates.Length; i++)
        {
            series[i][k + 1] = series[rates[i]][k] * factor;
        }
    }
}

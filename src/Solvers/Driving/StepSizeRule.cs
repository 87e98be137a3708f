using System.Runtime.CompilerServices;

namespace PopVerify.Solvers;

/// <summary>The usual controller: aim a little below the tolerance, and never change the step abruptly.</summary>
/// <param name="order">The power of the step to which the error estimate is proportional.</param>
internal readonly struct StepSizeRule(int order)
{
    public const double GreatestFactor = 6;

    private const double LeastFactor = 0.2;

    // The bits of a positive double, read as an integer, rise by 2^52 each time that it doubles.
    private const long BitsOfOne = 1023L << 52;
    private const double BitsPerDoubling = 1L << 52;

    // The next step is this share of the one that would just meet the tolerance, and 0.9 is usual. At a high order the estimate
    // swings so far that up to one step in six is then rejected, and 0.7 reaches the same error with a tenth fewer evaluations.
    private readonly double safety = order > 5 ? 0.7 : 0.9;

    // What a unit in the bits of the squared error adds to x/8, where exp(x) = error^(-1/order).
    private readonly double perBit = -Math.Log(2) / BitsPerDoubling / (2 * order) / 8;

    /// <summary>The next step as a multiple of the last: about safety / error^(1/order), within limits.</summary>
    /// <param name="squaredError">The square of the last step's error, in tolerances.</param>
    /// <param name="ceiling">The greatest factor allowed.</param>
    /// <remarks>
    /// The next step waits for this, and on a small system <see cref="Math.Pow"/> would take a tenth of the whole time. So the
    /// logarithm is read from the number's bits, and exp(x) is taken as (1 + x/8)^8. That is within 3% where the step changes
    /// by less than a quarter. Where it changes by more, the step comes out somewhat shorter, which is the safe side.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Factor(double squaredError, double ceiling)
    {
        var root = 1 + perBit * (BitConverter.DoubleToInt64Bits(squaredError) - BitsOfOne);
        var square = root * root;
        var factor = safety * (square * square) * (square * square);
        return double.IsNaN(squaredError) || root < 0 || factor < LeastFactor ? LeastFactor : factor > ceiling ? ceiling : factor;
    }
}

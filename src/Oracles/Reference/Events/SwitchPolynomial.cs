namespace PopVerify.Oracles;

/// <summary>The difference of a switch's operands over a step, as a polynomial in the step's own argument.</summary>
/// <param name="Switch">Which switch.</param>
/// <param name="Gap">The polynomial.</param>
/// <param name="Margin">
/// How far it must pass a boundary to have crossed it. Without this, a solution that only tends to a threshold would be carried
/// over by rounding.
/// </param>
internal sealed record SwitchPolynomial(Instruction Switch, DoubleDouble[] Gap, double Margin)
{
    /// <summary>An interval that has been halved this often is a single point in double-double arithmetic.</summary>
    private const int MostHalvings = 110;

    /// <summary>Covers the rounding of a bound that is computed in doubles.</summary>
    private const double BoundRounding = 1 + 1e-14;

    public static SwitchPolynomial Of(
        Instruction locate, ReadOnlySpan<DoubleDouble> left, ReadOnlySpan<DoubleDouble> right, double margin)
    {
        var gap = new DoubleDouble[Math.Max(2, Math.Max(left.Length, right.Length))];
        for (var k = 0; k < gap.Length; k++)
        {
            gap[k] = (k < left.Length ? left[k] : 0) - (k < right.Length ? right[k] : 0);
        }

        return new(locate, gap, margin);
    }

    /// <summary>The side, 1 or -1, to which it first moves by more than its margin. It is 0 if it does not.</summary>
    public int Departure(double length)
    {
        var power = length;
        for (var k = 1; k < Gap.Length; k++, power *= length)
        {
            if (Math.Abs(Gap[k].Hi) * power > Margin)
            {
                return Math.Sign(Gap[k].Hi);
            }
        }

        return 0;
    }

    /// <summary>How far it is beyond a boundary on this side, as a polynomial.</summary>
    /// <param name="boundary">The boundary's value.</param>
    /// <param name="side">1 for a boundary above, -1 for one below.</param>
    /// <param name="startsOnIt">Whether the step is known to begin on the boundary, whatever rounding has left.</param>
    public DoubleDouble[] Beyond(DoubleDouble boundary, int side, bool startsOnIt)
    {
        var excess = new DoubleDouble[Gap.Length];
        for (var k = 0; k < excess.Length; k++)
        {
            excess[k] = (k > 0 ? Gap[k] : startsOnIt ? 0 : Gap[0] - boundary).Scaled(side);
        }

        return excess;
    }

    /// <summary>
    /// The zero through which <paramref name="excess"/> first rises above the margin, if it does by the given end.
    /// </summary>
    /// <remarks>
    /// An interval is passed over only when a bound on the whole polynomial shows that nothing happens in it, so no excursion is
    /// too brief to be found.
    /// </remarks>
    public DoubleDouble? FirstCrossing(DoubleDouble[] excess, DoubleDouble end)
    {
        DoubleDouble? inside = null;
        return FirstAbove(excess, 0, end, 0, ref inside) is not { } outside ? null
            : inside is { } from ? Zero(excess, from, outside)
            : 0;
    }

    /// <summary>Newton's method, kept between a point where the polynomial is at most zero and one where it is above.</summary>
    private static DoubleDouble Zero(DoubleDouble[] polynomial, DoubleDouble low, DoubleDouble high)
    {
        var s = (low + high).Scaled(0.5);
        for (var iteration = 0; iteration < 2 * MostHalvings; iteration++)
        {
            var (value, slope) = Polynomial.ValueAndSlope(polynomial, s);
            (low, high) = value.Hi > 0 ? (low, s) : (s, high);
            var next = s - value / slope;
            if (Math.Abs((next - s).Hi) <= DoubleDouble.Epsilon * s.Hi || (high - low).Hi <= DoubleDouble.Epsilon * high.Hi)
            {
                break;
            }

            s = next >= low && next < high ? next : (low + high).Scaled(0.5);
            if (s.Hi == 0)
            {
                break;
            }
        }

        return s;
    }

    /// <summary>
    /// A point above the margin, just past the first such. <paramref name="inside"/> is left at a point before it.
    /// </summary>
    private DoubleDouble? FirstAbove(
        DoubleDouble[] excess, DoubleDouble from, DoubleDouble to, int depth, ref DoubleDouble? inside)
    {
        DoubleDouble[] local = [.. excess];
        Polynomial.Recentre(local, from, 1);
        inside = local[0].Hi <= 0 ? from : inside;
        var (width, rise, bend) = ((to - from).Hi, 0.0, 0.0);
        for (var k = local.Length - 1; k >= 1; k--)
        {
            rise = (rise + Math.Max(local[k].Hi, 0)) * width;
            bend = k > 1 ? (bend + k * Math.Abs(local[k].Hi)) * width : bend;
        }

        if (!(local[0].Hi + BoundRounding * rise > Margin))
        {
            return null;
        }

        if (local[0].Hi > Margin)
        {
            return from;
        }

        if (Math.Abs(local[1].Hi) > bend || depth == MostHalvings)
        {
            return Polynomial.Value(excess, to).Hi > Margin ? to : null;
        }

        var middle = (from + to).Scaled(0.5);
        return FirstAbove(excess, from, middle, depth + 1, ref inside) ?? FirstAbove(excess, middle, to, depth + 1, ref inside);
    }
}

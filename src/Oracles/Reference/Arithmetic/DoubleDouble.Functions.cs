using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>The functions of the expression tree. Outside its domain a function gives a number that is not finite.</summary>
internal readonly partial record struct DoubleDouble
{
    // Reducing an argument cancels the leading digits of these constants, so it needs their third parts.
    private const double Ln2Rest = 5.707708438416212e-34, HalfPiRest = -1.4973849048591698e-33;

    /// <summary>Enough terms for the exponential series up to pi/4, and so for the sine and cosine.</summary>
    private const int SeriesTerms = 29;

    private static readonly DoubleDouble[] InverseFactorials = TabulateInverseFactorials();

    public static DoubleDouble Pi => new(Math.PI, 1.2246467991473532e-16);

    public static DoubleDouble Ln2 => new(0.6931471805599453, 2.3190468138462996e-17);

    public static DoubleDouble InverseFactorial(int k) => InverseFactorials[k];

    public static DoubleDouble Apply(Function function, DoubleDouble x) => function switch
    {
        Function.Sqrt => Sqrt(x),
        Function.Exp => Exp(x),
        Function.Log => Log(x),
        Function.Sin => Sin(x),
        Function.Cos => Cos(x),
        Function.Tan => Tan(x),
        Function.Sinh => Sinh(x),
        Function.Cosh => Cosh(x),
        Function.Tanh => Tanh(x),
        Function.Atan => Atan(x),
        _ => Abs(x),
    };

    public static DoubleDouble Sqrt(DoubleDouble x)
    {
        var root = Math.Sqrt(x.Hi);
        return root == 0 ? 0 : Normalise(root, (x - (DoubleDouble)root * root).Hi / (2 * root));
    }

    public static DoubleDouble Exp(DoubleDouble x)
    {
        if (!(Math.Abs(x.Hi) < 750))
        {
            return Math.Exp(x.Hi);
        }

        var doublings = Math.Round(x.Hi / Ln2.Hi);
        return (1 + ExpMinusOne(Reduce(x, doublings, Ln2, Ln2Rest))).Doubled((int)doublings);
    }

    public static DoubleDouble Log(DoubleDouble x)
    {
        if (!(x.Hi > 0 && x.IsFinite))
        {
            return Math.Log(x.Hi);
        }

        // One Newton step from the double's logarithm, arranged to keep its digits when x is near 1.
        var doublings = Math.Round(Math.Log2(x.Hi));
        var near1 = x.Doubled(-(int)doublings);
        var guess = Math.Log(near1.Hi) + near1.Lo / near1.Hi;
        var growth = ExpMinusOne(guess);
        return guess + (near1 - 1 - growth) / (1 + growth) + Ln2 * doublings;
    }

    public static DoubleDouble Sin(DoubleDouble x) => ShiftedSine(x, 0);

    public static DoubleDouble Cos(DoubleDouble x) => ShiftedSine(x, 1);

    public static DoubleDouble Tan(DoubleDouble x) => Sin(x) / Cos(x);

    public static DoubleDouble Sinh(DoubleDouble x) =>
        Math.Abs(x.Hi) < 0.75 ? x * Series(x * x, 1, 2) : (Exp(x) - Exp(-x)).Scaled(0.5);

    public static DoubleDouble Cosh(DoubleDouble x) => (Exp(x) + Exp(-x)).Scaled(0.5);

    public static DoubleDouble Tanh(DoubleDouble x) => Math.Abs(x.Hi) > 300 ? Math.Sign(x.Hi) : Sinh(x) / Cosh(x);

    public static DoubleDouble Logistic(DoubleDouble x)
    {
        var tail = Exp(-Abs(x));
        return (x.Hi < 0 ? tail : 1) / (1 + tail);
    }

    public static DoubleDouble Atan(DoubleDouble x)
    {
        // The correction is the tangent of the double's error, which is too small to differ from the error itself.
        var guess = Math.Atan(x.Hi);
        var (sin, cos) = (Sin(guess), Cos(guess));
        return guess + (x * cos - sin) / (cos + x * sin);
    }

    /// <summary>A whole exponent takes any base, as <see cref="Math.Pow"/> does.</summary>
    public static DoubleDouble Pow(DoubleDouble basis, DoubleDouble exponent)
    {
        if (exponent.AsWhole() is not { } whole)
        {
            return basis.Hi == 0 ? Math.Pow(0, exponent.Hi) : Exp(exponent * Log(basis));
        }

        DoubleDouble power = 1;
        basis = whole < 0 ? 1 / basis : basis;
        for (var bits = Math.Abs(whole); bits > 0; bits >>= 1, basis *= basis)
        {
            power = bits % 2 == 1 ? power * basis : power;
        }

        return power;
    }

    /// <summary>The whole number that this is, up to the rounding of a few operations, if it fits an int.</summary>
    public int? AsWhole()
    {
        var whole = Math.Round(Hi);
        return Math.Abs(whole) < int.MaxValue && Math.Abs((this - whole).Hi) <= 4 * Epsilon * Math.Abs(whole) ? (int)whole : null;
    }

    private static DoubleDouble ExpMinusOne(DoubleDouble small) => small * Series(small, 1, 1);

    /// <summary>sin(x + quarters pi/2).</summary>
    private static DoubleDouble ShiftedSine(DoubleDouble x, int quarters)
    {
        var halfPi = Pi.Scaled(0.5);
        var turns = Math.Round((x / halfPi).Hi);
        if (!(Math.Abs(turns) < 1L << 52))
        {
            return double.NaN;
        }

        var small = Reduce(x, turns, halfPi, HalfPiRest);
        var quadrant = ((long)turns + quarters) & 3;
        var value = quadrant % 2 == 0 ? small * Series(-small * small, 1, 2) : Series(-small * small, 0, 2);
        return quadrant < 2 ? value : -value;
    }

    private static DoubleDouble Reduce(DoubleDouble x, double count, DoubleDouble unit, double unitRest) =>
        x - (DoubleDouble)count * unit.Hi - (DoubleDouble)count * unit.Lo - count * unitRest;

    /// <summary>The sum of x^j / (first + stride j)!.</summary>
    private static DoubleDouble Series(DoubleDouble x, int first, int stride)
    {
        DoubleDouble sum = 0;
        for (var k = SeriesTerms - (SeriesTerms - first) % stride; k >= first; k -= stride)
        {
            sum = MultiplyAdd(sum, x, InverseFactorials[k]);
        }

        return sum;
    }

    private static DoubleDouble[] TabulateInverseFactorials()
    {
        var table = new DoubleDouble[SeriesTerms + 1];
        table[0] = 1;
        for (var k = 1; k < table.Length; k++)
        {
            table[k] = table[k - 1] / k;
        }

        return table;
    }

    private DoubleDouble Doubled(int times) => new(Math.ScaleB(Hi, times), Math.ScaleB(Lo, times));
}

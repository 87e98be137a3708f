namespace PopVerify.Oracles;

/// <summary>How long a step an expansion supports, in its own units.</summary>
internal static class StepSize
{
    /// <summary>Below this, the low part of a double-double is subnormal.</summary>
    public const double SmallestFullPrecision = 1e-290;

    /// <summary>An absolute error that no step needs to beat. Without it, a variable that is zero could never move.</summary>
    public const double Negligible = 1e-305;

    /// <summary>The rounding error of a few operations on subnormal numbers.</summary>
    public const double Underflow = 1e-322;

    /// <summary>A step below this share of the distance covered means a singularity just ahead.</summary>
    public const double Stalled = 1e-21;

    /// <summary>What a step is multiplied by when it proves too long.</summary>
    public const double Shortening = 0.7;

    /// <summary>
    /// The error need not be small beside a first term that is below this share of the whole series. An example is what remains
    /// of one dose when the next is given.
    /// </summary>
    private const double NegligibleTerm = 1e-40;

    /// <summary>
    /// The step at which the last two terms of every variable reach the tolerance, relative to its first term that is not
    /// zero. Infinite when they all vanish, and NaN when a series has overflowed.
    /// </summary>
    public static double FromLastTerms(TaylorExpansion expansion, double tolerance)
    {
        var step = double.PositiveInfinity;
        for (var i = 0; i < expansion.Piece.Layout.Variables; i++)
        {
            var terms = expansion.Variable(i);
            var size = Polynomial.Magnitude(terms, 1);
            if (!double.IsFinite(size))
            {
                return double.NaN;
            }

            var (first, leading) = (FirstAbove(terms, 0), FirstAbove(terms, NegligibleTerm * size));
            for (var k = terms.Length - 2; k < terms.Length; k++)
            {
                if (terms[k].Hi != 0)
                {
                    var allowed = FromTerm(terms, first, k, tolerance);
                    step = Math.Min(step, leading == first ? allowed : Math.Max(allowed, FromTerm(terms, leading, k, tolerance)));
                }
            }
        }

        return step;
    }

    /// <summary>The step, shortened until every operand allows it.</summary>
    public static double WithinOperandLimits(TaylorExpansion expansion, double step)
    {
        foreach (var limit in expansion.Piece.Limits)
        {
            var operand = expansion.Series(limit.Slot);
            var allowed = expansion.IsFlat(limit.Instruction) ? double.PositiveInfinity : limit.AllowedChange(operand[0].Hi);
            while (step > Negligible && !(step * Polynomial.Magnitude(operand[1..], step) <= allowed))
            {
                step *= Shortening;
            }
        }

        return step;
    }

    /// <summary>Whether a mode that has died out, and not the solution's own shape, keeps a step this short.</summary>
    /// <remarks>
    /// At a step that follows a mode or nears a singularity, each of the last terms is about a tenth of the one before. At the
    /// limit of the method's stability it is about 0.4.
    /// </remarks>
    public static bool IsLimitedByStability(TaylorExpansion expansion, double step)
    {
        const double StiffRatio = 0.2;
        var (largest, ratio) = (0.0, 0.0);
        for (var i = 0; i < expansion.Piece.Layout.Variables; i++)
        {
            var terms = expansion.Variable(i);
            var last = Polynomial.Magnitude(terms[^2..], step);
            var share = last / (Polynomial.Magnitude(terms, step) + SmallestFullPrecision);
            if (share > largest)
            {
                (largest, ratio) = (share, step * Math.Sqrt(last / Polynomial.Magnitude(terms[^4..^2], step)));
            }
        }

        return ratio > StiffRatio;
    }

    public static double PowerOfTwoAbove(double length) => Math.ScaleB(2, Math.Clamp(Math.ILogB(length), -1000, 1000));

    private static int FirstAbove(ReadOnlySpan<DoubleDouble> terms, double size)
    {
        var first = 0;
        while (first < terms.Length - 1 && Math.Abs(terms[first].Hi) <= size)
        {
            first++;
        }

        return first;
    }

    private static double FromTerm(ReadOnlySpan<DoubleDouble> terms, int first, int k, double tolerance)
    {
        var logTerm = Math.Log(Math.Abs(terms[k].Hi));
        var relative = k > first
            ? (Math.Log(Math.Abs(terms[first].Hi)) + Math.Log(tolerance) - logTerm) / (k - first)
            : double.MinValue;
        return Math.Exp(Math.Max(relative, (Math.Log(Negligible) - logTerm) / k));
    }
}

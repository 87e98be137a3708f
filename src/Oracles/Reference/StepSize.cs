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

    /// <summary>What a step is multiplied by when it proves too long.</summary>
    public const double Retreat = 0.7;

    /// <summary>
    /// The step at which the last two terms of every variable reach the tolerance, relative to its first term that is not
    /// zero. Infinite when they all vanish, and NaN when a series has overflowed.
    /// </summary>
    public static double FromLastTerms(TaylorExpansion expansion, double tolerance)
    {
        var step = double.PositiveInfinity;
        for (var i = 0; i < expansion.Tape.Layout.Variables; i++)
        {
            var terms = expansion.Variable(i);
            if (!double.IsFinite(Polynomial.Magnitude(terms, 1)))
            {
                return double.NaN;
            }

            var first = 0;
            while (first < terms.Length - 1 && terms[first].Hi == 0)
            {
                first++;
            }

            for (var k = terms.Length - 2; k < terms.Length; k++)
            {
                if (terms[k].Hi != 0)
                {
                    step = Math.Min(step, FromTerm(terms, first, k, tolerance));
                }
            }
        }

        return step;
    }

    /// <summary>
    /// The step, shortened until every operand allows it. Corners of abs count only if <paramref name="corners"/>.
    /// </summary>
    public static double WithinOperandLimits(TaylorExpansion expansion, double step, bool corners)
    {
        foreach (var limit in expansion.Tape.OperandLimits)
        {
            while ((corners || !limit.IsCorner) && step > Negligible && !limit.Allows(expansion.Operand(limit), step))
            {
                step *= Retreat;
            }
        }

        return step;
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

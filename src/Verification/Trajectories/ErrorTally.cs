namespace PopVerify.Verification;

/// <summary>One value of a file, beside what it should be.</summary>
/// <param name="Row">Its row, from 0.</param>
/// <param name="Column">Its column.</param>
/// <param name="Value">What the file holds.</param>
/// <param name="Truth">What it should hold.</param>
/// <param name="Share">The difference, as a share of the column's range.</param>
internal readonly record struct ValueError(int Row, int Column, double Value, double Truth, double Share);

/// <summary>The largest errors among all the values of a file, by each measure that a verdict quotes.</summary>
internal sealed class ErrorTally(Recording recording, ImmutableArray<ColumnScale> scales)
{
    /// <summary>The largest error for its column's range. Null if rounding accounts for every error.</summary>
    public ValueError? Worst { get; private set; }

    /// <summary>The least rtol at which every value is within its allowance, with atol as it is.</summary>
    public double NeededRtol { get; private set; }

    /// <summary>The least atol at which every value is within its allowance, with rtol as it is.</summary>
    public double NeededAtol { get; private set; }

    /// <summary>Whether some value is outside the tolerance before its rounding is allowed for.</summary>
    public bool NeedsRounding { get; private set; }

    /// <summary>The values whose allowance comes mostly from rtol.</summary>
    public DigitCount Large { get; } = new();

    /// <summary>The values whose allowance comes mostly from atol.</summary>
    public DigitCount Small { get; } = new();

    public void Add(int row, ReadOnlySpan<double> expected)
    {
        for (var column = 0; column < expected.Length; column++)
        {
            var (value, truth, scale) = (recording.Columns[column][row], expected[column], scales[column]);
            if (!double.IsFinite(truth) || (value == 0 && truth == 0))
            {
                continue;
            }

            var (error, rounding, size) = (Math.Abs(value - truth), scale.Rounding(value, truth), Math.Abs(truth));
            var excess = Math.Max(0, error - rounding);
            (scale.IsSmall(truth) ? Small : Large).Add(column, excess / size, 2 * rounding / size);
            NeededRtol = double.MaxNumber(NeededRtol, (excess - scale.Tolerance.Atol) / size);
            NeedsRounding |= error > scale.Tolerance.Around(truth);
            NeededAtol = Math.Max(NeededAtol, excess - scale.Tolerance.Rtol * size);
            if (excess > 0 && !(Worst?.Share >= error / scale.Range))
            {
                Worst = new(row, column, value, truth, error / scale.Range);
            }
        }
    }

    /// <summary>How many significant digits are right in every one of some values.</summary>
    internal sealed class DigitCount
    {
        // The most that a double holds, and so the most that a comparison in doubles can confirm.
        private const int MostDigits = 15;

        private double coarsestUnit;

        public long Values { get; private set; }

        /// <summary>The largest relative error that rounding does not account for.</summary>
        public double LargestError { get; private set; }

        /// <summary>The column of the value with the fewest right digits.</summary>
        public int WorstColumn { get; private set; }

        /// <summary>The fewest significant digits that any of them is printed with.</summary>
        public int Printed => (int)Math.Clamp(Math.Floor(-Math.Log10(coarsestUnit) + 1e-9) + 1, 0, MostDigits + 1);

        /// <summary>The digits that <see cref="LargestError"/> leaves right, whether or not they are printed.</summary>
        public int AccurateDigits => (int)Math.Clamp(Math.Floor(-Math.Log10(LargestError)), 0, MostDigits);

        public int Right => Math.Min(Printed, AccurateDigits);

        public void Add(int column, double relativeError, double relativeUnit)
        {
            WorstColumn = Math.Max(relativeError, relativeUnit) > Math.Max(LargestError, coarsestUnit) ? column : WorstColumn;
            (LargestError, coarsestUnit) = (double.MaxNumber(LargestError, relativeError), Math.Max(coarsestUnit, relativeUnit));
            Values++;
        }
    }
}

using PopVerify.Oracles;

namespace PopVerify.Verification;

/// <summary>How one row of a file compares with the truth.</summary>
/// <param name="Row">Its number, from 0.</param>
/// <param name="Time">The time at which it fits best, of those that it may stand for.</param>
/// <param name="Column">The column that is furthest off.</param>
/// <param name="Truth">What that column should hold.</param>
/// <param name="Ratio">That column's error over its allowance.</param>
/// <param name="Share">The row's largest error that rounding does not account for, as a share of its column's range.</param>
internal readonly record struct RowError(int Row, double Time, int Column, double Truth, double Ratio, double Share)
{
    public bool IsWrong => !(Ratio <= 1);

    /// <summary>Whether it is right only because an event may have come a little early or late.</summary>
    public bool IsShifted { get; init; }
}

/// <summary>Holds rows against a solution. Where a row's time is in doubt, all its values must fit one time.</summary>
internal sealed class RowComparer(
    Recording recording, TimeWindows windows, ImmutableArray<ColumnScale> scales, ColumnTruth truth, EventTiming events)
{
    // Each round narrows the window fourfold, so the last is a billionth of the first.
    private const int SearchRounds = 15, SearchPoints = 8;

    // Once so many rows have failed the thorough search, the verdict is settled and the quick estimate will do.
    private const int MostFailedSearches = 1000;

    private readonly double[] values = new double[scales.Length];
    private readonly double[] early = new double[scales.Length];
    private readonly double[] bestValues = new double[scales.Length];
    private RowError best;
    private int failedSearches;

    public ColumnTruth Truth => truth;

    /// <summary>Added to each time, to test whether the rows are out of step.</summary>
    public double Shift { get; init; }

    /// <summary>The true values against which the last row was measured.</summary>
    public ReadOnlySpan<double> Expected => bestValues;

    /// <summary>Whether the row has a time, and a finite value wherever the truth has one.</summary>
    public bool IsComplete(int row) => recording.IsComplete(row)
        || (double.IsFinite(recording.Times[row]) && truth.TryAt(recording.Times[row] + Shift, values)
            && values.Index().All(exact => double.IsFinite(recording.Columns[exact.Index][row]) || !double.IsFinite(exact.Item)));

    /// <summary>
    /// Whether a test of shifted times leaves a row out: it is the start, or <see cref="Shift"/> moves it beyond the solution.
    /// </summary>
    public bool IsExempt(int row) =>
        Shift != 0 && (row == 0 || recording.Times[row] + Shift < truth.Curve.Earliest
            || recording.Times[row] + Shift > truth.Curve.Latest);

    /// <summary>Null where the truth is not known.</summary>
    public RowError? Compare(int row)
    {
        best = new(row, recording.Times[row], 0, double.NaN, double.NaN, double.NaN);
        if (!Try(best.Time))
        {
            return null;
        }

        var (low, high) = windows.Of(row);
        Fit(low, high);
        if (best.Share > 0 && !truth.Curve.Discontinuities.IsEmpty)
        {
            AllowForJumps(low, high);
        }

        return best;
    }

    private void AllowForJumps(double low, double high)
    {
        var t = recording.Times[best.Row];
        foreach (var jump in events.Near(t + Shift, (high - low) / 2))
        {
            truth.Evaluate(jump.Time, jump.Before.AsSpan(), values);
            Consider(t);

            // The other side of the jump, continued in a straight line to the row's time.
            foreach (var edge in (double[])[SolutionSampling.JustBefore(jump.Time), SolutionSampling.JustAfter(jump.Time)])
            {
                var mirrored = edge < jump.Time ? Math.Min(edge, 2 * edge - t - Shift) : Math.Max(edge, 2 * edge - t - Shift);
                if (truth.TryAt(edge, values) && truth.TryAt(mirrored, early))
                {
                    Consider(t);
                    for (var column = 0; column < values.Length; column++)
                    {
                        values[column] += values[column] - early[column];
                    }

                    Consider(t);
                }
            }
        }

        if (best.IsWrong && events.ShiftAt(t + Shift) is > 0 and var shift)
        {
            Fit(low - shift, high + shift);
            best = best with { IsShifted = !best.IsWrong };
        }
    }

    private void Fit(double low, double high)
    {
        if (low == high || best.Share == 0)
        {
            return;
        }

        Refine(low, high);
        if (best.IsWrong && failedSearches < MostFailedSearches)
        {
            Search(low, high);
            failedSearches += best.IsWrong ? 1 : 0;
        }
    }

    private bool Try(double t)
    {
        var isKnown = truth.TryAt(t + Shift, values);
        if (isKnown)
        {
            Consider(t);
        }

        return isKnown;
    }

    // Measures the row against the values just computed, and keeps them if they fit best so far.
    private void Consider(double t)
    {
        var (worst, ratio, share) = (0, 0.0, 0.0);
        for (var column = 0; column < values.Length; column++)
        {
            var (value, exact, scale) = (recording.Columns[column][best.Row], values[column], scales[column]);
            if (double.IsFinite(exact))
            {
                var (error, rounding) = (Math.Abs(value - exact), scale.Rounding(value, exact));
                var excess = error / (scale.Tolerance.Around(exact) + rounding);
                (worst, ratio) = excess > ratio ? (column, excess) : (worst, ratio);
                share = double.MaxNumber(share, (error - rounding) / scale.Range);
            }
        }

        if (!(best.Ratio <= ratio))
        {
            best = new(best.Row, t, worst, values[worst], ratio, share);
            values.CopyTo(bestValues, 0);
        }
    }

    // Adjusts the row's time by Gauss-Newton steps, for as long as each halves the error.
    private void Refine(double low, double high)
    {
        const double Progress = 2, NudgeShare = 1e-3;
        var before = double.PositiveInfinity;
        while (best.Share > 0 && Progress * best.Ratio < before)
        {
            before = best.Ratio;
            Try(Math.Clamp(best.Time + Correction(best.Time, NudgeShare * (high - low)), low, high));
        }
    }

    private double Correction(double t, double nudge)
    {
        if (!truth.TryAt(t + Shift, early) || !truth.TryAt(t + nudge + Shift, values))
        {
            return 0;
        }

        var (along, length) = (0.0, 0.0);
        for (var column = 0; column < values.Length; column++)
        {
            var value = recording.Columns[column][best.Row];
            if (double.IsFinite(value + early[column]))
            {
                var allowance = scales[column].Allowance(value, early[column]);
                var change = (values[column] - early[column]) / allowance;
                along += change * (value - early[column]) / allowance;
                length += change * change;
            }
        }

        return double.IsFinite(along / length) ? nudge * along / length : 0;
    }

    private void Search(double low, double high)
    {
        for (var round = 0; round < SearchRounds && best.IsWrong; round++)
        {
            var spacing = (high - low) / SearchPoints;
            for (var k = 0; k <= SearchPoints; k++)
            {
                Try(low + k * spacing);
            }

            (low, high) = (Math.Max(low, best.Time - spacing), Math.Min(high, best.Time + spacing));
        }
    }
}

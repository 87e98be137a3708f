using PopVerify.Models;

namespace PopVerify.Oracles;

/// <summary>Says where the difference of a switch's operands lies among its boundaries, by one number.</summary>
/// <remarks>
/// Level 2k is on boundary k, and level 2k + 1 between it and the next. A comparison has the one boundary 0, so its level is the
/// sign of the difference. A series has a boundary at each of its times, and floor at each whole number.
/// </remarks>
internal static class SwitchLevels
{
    /// <summary>Beyond this, a double cannot hold the level of a whole number.</summary>
    private const double LargestWhole = 1L << 51;

    private static readonly DoubleDouble[][] TruthTables = Array.ConvertAll(
        Enum.GetValues<Comparator>(), comparator => Array.ConvertAll<double, DoubleDouble>(
            [-1, 0, 1, double.NaN], sign => comparator.Holds(sign, 0) ? 1 : 0));

    public static DoubleDouble[] OfComparison { get; } = [0];

    public static DoubleDouble[] TruthTable(Comparator comparator) => TruthTables[(int)comparator];

    public static bool IsOnBoundary(double level) => level % 2 == 0;

    /// <summary>The boundary at an even level. It is infinite beyond the first and the last.</summary>
    public static DoubleDouble Boundary(in Instruction locate, double level) => locate.Table is not { } table ? level / 2
        : level < 0 ? double.NegativeInfinity
        : level / 2 < table.Length ? table[(int)(level / 2)]
        : double.PositiveInfinity;

    /// <summary>The level, where a difference within <paramref name="margin"/> of a boundary is on it.</summary>
    public static double Of(in Instruction locate, DoubleDouble left, DoubleDouble right, double margin)
    {
        var gap = left - right;
        if (!gap.IsFinite)
        {
            return locate.Table is null || double.IsNaN(left.Hi) || double.IsNaN(right.Hi) ? double.NaN
                : left.Hi > right.Hi ? 2 * locate.Table.Length - 1
                : left.Hi.CompareTo(right.Hi);
        }

        if (locate.Table is null && Math.Abs(gap.Hi) > LargestWhole)
        {
            return double.NaN;
        }

        var below = 2 * LastBoundaryUpTo(locate.Table, gap);
        return (gap - Boundary(locate, below)).Hi <= margin ? below
            : (Boundary(locate, below + 2) - gap).Hi <= margin ? below + 2
            : below + 1;
    }

    private static double LastBoundaryUpTo(DoubleDouble[]? table, DoubleDouble gap)
    {
        if (table is null)
        {
            return Math.Floor(gap.Hi) - (double.IsInteger(gap.Hi) && gap.Lo < 0 ? 1 : 0);
        }

        var (low, high) = (-1, table.Length - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = table[middle] <= gap ? (middle, high) : (low, middle - 1);
        }

        return low;
    }
}

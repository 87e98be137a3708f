namespace PopVerify.Subjects;

/// <summary>A column of numbers from a file, and the precision with which it was printed. A missing value is NaN.</summary>
/// <remarks>
/// Precision belongs to the column and not to the cell, since most programs print 30.0000 as 30.
/// The values are kept in blocks so that a long column is never copied.
/// </remarks>
internal sealed class PrintedColumn
{
    private const int BlockBits = 12, BlockLength = 1 << BlockBits;

    // A column shows its precision once it has more than this many different values. The chance that all of them end in a
    // zero that was dropped is then below 1e-5.
    private const int EnoughChanges = 5;

    private readonly List<double[]> blocks = [];
    private int changes;
    private bool keepsZeros;

    public int Count { get; private set; }

    public Precision Precision { get; private set; } = Precision.None;

    /// <summary>False for a column such as 4, 4, 0, 0, whose digits say nothing about the format that printed it.</summary>
    public bool ShowsPrecision => keepsZeros || changes > EnoughChanges;

    public double this[int row] => blocks[row >> BlockBits][row & (BlockLength - 1)];

    /// <param name="value">The number.</param>
    /// <param name="precision">The digits of this one cell.</param>
    /// <param name="padded">Whether it ends in a zero that a program which drops zeros would not have printed.</param>
    public void Add(double value, Precision precision, bool padded = false)
    {
        if (double.IsFinite(value))
        {
            Precision = Precision.Finest(precision);
            keepsZeros |= padded;
            changes += Count == 0 || value != this[Count - 1] ? 1 : 0;
        }

        if (Count % BlockLength == 0)
        {
            blocks.Add(new double[BlockLength]);
        }

        blocks[^1][Count++ % BlockLength] = value;
    }
}

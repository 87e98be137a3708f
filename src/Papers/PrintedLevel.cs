using System.Globalization;

namespace PopVerify.Papers;

/// <summary>A column of the tables of Gamez and Lopez (2002): x1, x2 and y at one level, with the digits of our copy.</summary>
internal sealed record PrintedLevel(int Level, ImmutableArray<string> Values)
{
    public static ImmutableArray<PrintedLevel> FirstExample { get; } =
    [
        new(1, ["0.746", "0.690", "0.0763"]),
        new(2, ["0.481", "0.253", "0.0005"]),
        new(3, ["0.745", "0.687", "0.0758"]),
        new(4, ["0.482", "0.256", "0.001"]),
        new(47, ["0.6181", "0.479", "0.0397"]),
        new(48, ["0.6088", "0.463", "0.0369"]),
        new(49, ["0.6180", "0.478", "0.0396"]),
        new(50, ["0.6088", "0.463", "0.0369"]),
    ];

    /// <summary>Level 50 is printed twice, with the same values, among the odd levels and among the even ones.</summary>
    public static ImmutableArray<PrintedLevel> SecondExample { get; } =
    [
        new(1, ["1.094", "0.609", "0.009"]),
        new(2, ["0.006", "0.003", "0.0239"]),
        new(3, ["0.832", "0.463", "0.081"]),
        new(4, ["0.205", "0.114", "0.0378"]),
        new(48, ["0.475443", "0.26489", "0.0565307"]),
        new(49, ["0.475445", "0.264891", "0.0565309"]),
        new(50, ["0.475444", "0.26489", "0.0565308"]),
    ];

    public double this[int species] => double.Parse(Values[species], CultureInfo.InvariantCulture);

    /// <summary>Whether a value is within one unit of the last printed digit.</summary>
    public bool Agrees(int species, double value) =>
        Math.Abs(value - this[species]) <= Math.Pow(10, -Values[species].Split('.')[1].Length);
}

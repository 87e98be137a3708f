namespace PopVerify.Verification;

/// <summary>Lays a measured tableau out as Butcher did, in fractions where they are exact.</summary>
internal static class TableauTable
{
    public static EvidenceTable Of(MethodReading.RungeKutta reading, int order, StabilityRegion region)
    {
        var (tableau, stages) = (reading.Measured.Tableau, reading.Measured.Tableau.Stages);
        string[] Row(int row) =>
        [
            row < stages ? $"{row + 1}" : "b",
            row < stages ? Text(reading, new('c', row, 0)) : "",
            .. Enumerable.Range(0, stages).Select(column =>
                column < row ? Text(reading, new(row < stages ? 'a' : 'b', row, column)) : ""),
        ];
        return new(
            $"Its tableau, as read from its calls. It meets the conditions of order {order}, and is stable on a decay "
                + $"y' = -ky for steps up to {Figures.Brief(region.RealLimit())}/k.",
            ["Stage", "c", .. Enumerable.Range(1, tableau.Stages).Select(column => $"a[i,{column}]")],
            [.. Enumerable.Range(0, stages + 1).Select(Row)]);
    }

    // A coefficient that agrees with the published one is written as published, which may be a longer fraction than was measured.
    private static string Text(MethodReading.RungeKutta reading, Coefficient place)
    {
        var (value, uncertainty) = (reading.Measured.Tableau[place], reading.Measured.Uncertainty[place]);
        if (reading.Nearest is not { } near)
        {
            return Fractions.Format(value, uncertainty);
        }

        return near.Differences.FirstOrDefault(difference => difference.Place == place) is { } different
            ? $"{different.MeasuredText} ({near.Form.Method.Name}: {different.PublishedText})"
            : Fractions.Format(near.Form.Tableau[place]);
    }
}

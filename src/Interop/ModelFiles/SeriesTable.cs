using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Reads one entry of a model file's [series].</summary>
internal sealed class SeriesTable(TomlSource source, TomlEntry table, TomlFormulas formulas)
{
    public const int MostPoints = 1_000_000;

    private static readonly string[] Keys = ["times", "values", "file", "column", "between", "unit", "description"];

    public TimeSeries Read()
    {
        source.RefuseUnknownKeys(table, Keys);
        var isStaircase = table["between"] is { } between && between.Text switch
        {
            "constant" => true,
            "linear" => false,
            _ => throw source.Fault(between, "'between' is \"linear\" or \"constant\"."),
        };
        var (times, values) = (table["times"], table["values"], table["file"], table["column"]) switch
        {
            ({ Items: not null } t, { Items: not null } v, null, null) => Listed(t, v),
            (null, null, { Text: not null } file, null or { Text: not null }) => FromFile(file),
            _ => throw source.Fault(
                table.Offset, "Write a series as { times = [0, 10], values = [5, 15] }, or as { file = \"data.csv\" }."),
        };
        return new(table.Name, [.. times], [.. values], isStaircase);
    }

    private (List<double>, List<double>) Listed(TomlEntry timeList, TomlEntry valueList)
    {
        var (times, values) = (timeList.Items!.ConvertAll(formulas.Constant), valueList.Items!.ConvertAll(formulas.Constant));
        if (times.Count != values.Count || times.Count == 0)
        {
            throw source.Fault(
                valueList,
                $"'{table.Name}' has {Figures.Count(times.Count, "time")} and {Figures.Count(values.Count, "value")}. "
                + "It needs at least one time, and a value for each.");
        }

        var late = Enumerable.Range(1, times.Count - 1).FirstOrDefault(k => times[k] <= times[k - 1]);
        return late == 0
            ? (times, values)
            : throw source.Fault(timeList.Items![late], SeriesFile.NotRising(times[late], times[late - 1]));
    }

    private (List<double>, List<double>) FromFile(TomlEntry file)
    {
        // A file written on Windows may part its folders with backslashes.
        var path = Path.Combine(Path.GetDirectoryName(source.Name) ?? "", file.Text!.Replace('\\', '/'));
        try
        {
            return SeriesFile.Read(path, table.Name, table["column"]?.Text, formulas.Literal);
        }
        catch (InputException fault)
        {
            throw source.Fault(file, fault.Message);
        }
    }
}

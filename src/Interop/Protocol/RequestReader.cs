using System.Text.Json;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>The inverse of <see cref="RequestWriter"/>, for a process of ours that serves a .NET solver.</summary>
internal sealed class RequestReader
{
    // Compiling equations takes longer than most solves.
    private readonly Dictionary<string, VectorField> fields = [];

    public (long Id, Problem Problem, StepControl Control) Read(string line)
    {
        using var document = JsonDocument.Parse(line);
        var request = document.RootElement;
        var (parameters, initial, times) = (Numbers(request, "p"), Numbers(request, "initial"), Numbers(request, "times"));
        var delays = Array.ConvertAll(
            request.Field("delays")?.Items() ?? [],
            delay => new Delay(delay.GetProperty("variable").GetInt32() - 1, Number(delay, "lag")));
        var parser = ExpressionParser.ForProtocol(initial.Length, parameters.Length, delays);
        IEnumerable<Expression> Formulas(JsonElement message, string key) =>
            (message.Field(key)?.Items() ?? []).Select(text => parser.Parse(text.GetString()!));

        var identity = request.GetProperty("rhs").GetRawText() + request.Field("delays")?.GetRawText();
        if (!fields.TryGetValue(identity, out var field))
        {
            fields[identity] = field = new VectorField(Formulas(request, "rhs"));
        }

        var name = request.GetProperty("model").GetString()!;
        var model = new Model(name, Quantities('y', initial), Quantities('p', parameters), field)
        {
            // A request's history is in absolute time, and a model's in the time since the start.
            History =
            [
                .. Formulas(request, "history").Select(past => past.ReplaceLeaves(leaf => leaf is Time ? leaf + times[0] : leaf)),
            ],
        };
        var control = new StepControl(Number(request, "step"), Number(request, "rtol"), Number(request, "atol"))
        {
            MaxStep = request.Field("max_step")?.AsNumber(),
            Stops = Numbers(request, "stops"),
            Events = Array.ConvertAll(request.Field("events")?.Items() ?? [], crossing => new EventFormula(
                Formulas(crossing, "formula").Single(),
                crossing.GetProperty("direction").GetInt32(),
                crossing.Field("set") is null ? null : [.. Formulas(crossing, "set")])),
            Record = request.Field("record")?.GetInt32() ?? 0,
        };
        return (request.GetProperty("id").GetInt64(), model.At(times), control);
    }

    private static double Number(JsonElement message, string key) => message.Field(key)?.AsNumber() ?? double.NaN;

    private static double[] Numbers(JsonElement message, string key) =>
        Array.ConvertAll(message.Field(key)?.Items() ?? [], value => value.AsNumber() ?? double.NaN);

    private static ImmutableArray<Quantity> Quantities(char letter, double[] values) =>
        [.. values.Select((value, index) => new Quantity($"{letter}{index + 1}", value))];
}

using System.Text.Json;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>A solver's answer to one request.</summary>
internal static class Reply
{
    private const int LongestReason = 1000;

    // How our own server reports that the solver it serves returned the wrong shape.
    private const string FaultKey = "popverify_fault";

    /// <exception cref="ProtocolException">It is not an answer to this request, or has the wrong shape.</exception>
    public static Outcome Read(byte[] line, long id, Problem problem, StepControl control = default)
    {
        using var document = MessageJson.Parse(line, "reply");
        var reply = document.RootElement;
        if (reply.Scalar("id")?.AsWhole() != id)
        {
            throw new ProtocolException($"Its reply does not carry the request's \"id\": {Excerpt.Line(line)}");
        }

        if (reply.Field(FaultKey)?.AsText() is { } fault)
        {
            return new Outcome.Broke(Excerpt.Line(fault));
        }

        // Programs that always write both keys leave "error" null, false or empty on success.
        if (reply.Scalar("error") is { ValueKind: not (JsonValueKind.False or JsonValueKind.Null) } error
            && (error.AsText() ?? error.GetRawText()) is var reason
            && (reason.Length > 0 || reply.Field("y") is null))
        {
            return new Outcome.GaveUp(reason.Length > 0 ? Excerpt.Line(reason, LongestReason) : "no reason given")
            {
                Calls = ReadCalls(reply, problem.Size, control.Record),
            };
        }

        var y = reply.Field("y")
            ?? throw new ProtocolException($"Its reply has neither \"y\" nor \"error\": {Excerpt.Line(line)}");
        return new Outcome.Solved(
            new Trajectory(problem.Times, ReadRows(y, problem)),
            reply.Scalar("evaluations")?.AsWhole() is > 0 and var evaluations ? evaluations : null,
            reply.Scalar("inputs_changed")?.ValueKind == JsonValueKind.True)
        {
            Events = ReadEvents(reply, control.Events.Count),
            Calls = ReadCalls(reply, problem.Size, control.Record),
        };
    }

    public static byte[] ToLine(long id, Outcome outcome) => MessageJson.Line(json =>
    {
        json.WriteNumber("id", id);
        switch (outcome)
        {
            case Outcome.Solved solved:
                WriteRows(json, "y", solved.Trajectory.Rows);
                WriteRows(json, "events", solved.Events);
                json.WriteNumber("evaluations", solved.Evaluations ?? 0);
                json.WriteBoolean("inputs_changed", solved.InputsChanged);
                break;
            case Outcome.GaveUp gaveUp:
                json.WriteString("error", gaveUp.Reason);
                break;
            case Outcome.Broke broke:
                // As an error it would count as an honest refusal.
                json.WriteString(FaultKey, broke.Description);
                break;
        }

        WriteRows(json, "calls", outcome.Calls ?? []);
    });

    private static void WriteRows(Utf8JsonWriter json, string key, IReadOnlyList<double[]> rows)
    {
        if (rows.Count > 0)
        {
            json.WriteList(key, rows, row =>
            {
                json.WriteStartArray();
                Array.ForEach(row, json.WriteReal);
                json.WriteEndArray();
            });
        }
    }

    // A program that knows nothing of recording may use this key for something else, so what does not fit is no fault.
    private static double[][]? ReadCalls(JsonElement reply, int size, int asked)
    {
        var calls = (reply.Field("calls")?.Items() ?? []).Take(asked).Select(call => call.Items()).ToList();
        return calls.Count > 0 && calls.All(call => call.Length == size + 1 && call.All(value => value.AsNumber() is not null))
            ? [.. calls.Select(call => Array.ConvertAll(call, value => value.AsNumber()!.Value))]
            : null;
    }

    private static double[][] ReadEvents(JsonElement reply, int asked)
    {
        if (asked == 0 || reply.Field("events")?.Items() is not { Length: > 0 } lists)
        {
            return [.. Enumerable.Repeat<double[]>([], asked)];
        }

        return lists.Length == asked
            ? Array.ConvertAll(lists, ReadTimes)
            : throw WrongShape(
                $"\"events\" has {Figures.Count(lists.Length, "item")} for {Figures.Count(asked, "event")}",
                " Each event needs a list of its times.");
    }

    private static double[] ReadTimes(JsonElement times) => times.IsNothing() ? [] : Array.ConvertAll(
        times.Items(),
        time => time.AsNumber() ?? throw WrongShape($"\"events\" holds {MessageJson.Shown(time)}, which is not a time"));

    private static double[][] ReadRows(JsonElement y, Problem problem)
    {
        var count = y.ValueKind == JsonValueKind.Array
            ? y.GetArrayLength()
            : throw WrongShape($"\"y\" is {MessageJson.Shown(y)}, not a list of rows");
        if (count != problem.Times.Length)
        {
            var hint = count == problem.Times.Length - 1 ? " The start needs a row too."
                : count == problem.Size ? " It may be transposed: each time needs a row."
                : "";
            throw WrongShape($"\"y\" has {Figures.Count(count, "row")} for {problem.Times.Length} times", hint);
        }

        return [.. y.EnumerateArray().Select((row, index) => ReadRow(row, index + 1, problem.Size))];
    }

    private static double[] ReadRow(JsonElement row, int number, int size)
    {
        var count = row.ValueKind == JsonValueKind.Array ? row.GetArrayLength() : 1;
        if (count != size)
        {
            throw WrongShape($"row {number} of \"y\" has {Figures.Count(count, "value")} for {Figures.Count(size, "variable")}");
        }

        return Array.ConvertAll(row.Items(), value => value.AsNumber()
            ?? throw WrongShape($"row {number} of \"y\" holds {MessageJson.Shown(value)}, which is not a number"));
    }

    private static ProtocolException WrongShape(string fault, string hint = "") =>
        new($"Its reply has the wrong shape: {fault}.{hint}");
}

using System.Runtime.CompilerServices;
using System.Text.Json;
using PopVerify.Models;

namespace PopVerify.Interop;

/// <summary>Turns a problem into a request of the protocol.</summary>
internal static class RequestWriter
{
    // The same equations are sent hundreds of times.
    private static readonly ConditionalWeakTable<VectorField, string[]> Printed = [];

    public static byte[] ToLine(long id, Problem problem, StepControl control) => MessageJson.Line(json =>
    {
        var model = problem.Model;
        json.WriteNumber("id", id);

        // The default encoder keeps the request in ASCII, which every locale reads alike.
        json.WriteString("model", JsonEncodedText.Encode(model.Name));
        json.WriteList("rhs", Printed.GetValue(model.Field, field => Print(field.Equations, model)), json.WriteStringValue);
        json.WriteList("p", problem.Parameters, json.WriteReal);
        json.WriteList("initial", problem.Initial, json.WriteReal);
        json.WriteList("times", problem.Times, json.WriteReal);
        if (control.IsFixed)
        {
            json.WriteReal("step", control.Step);
        }
        else
        {
            json.WriteReal("rtol", control.Rtol);
            json.WriteReal("atol", control.Atol);
        }

        if (model.HasDelays)
        {
            json.WriteList("delays", problem.Delays, delay =>
            {
                json.WriteStartObject();
                json.WriteNumber("variable", delay.Variable + 1);
                json.WriteReal("lag", delay.Lag);
                json.WriteEndObject();
            });
            json.WriteList("history", Print(problem.History, model), json.WriteStringValue);
        }

        WriteOptional(json, control, model);
    });

    private static void WriteOptional(Utf8JsonWriter json, StepControl control, Model model)
    {
        if (control.MaxStep is { } longest)
        {
            json.WriteReal("max_step", longest);
        }

        if (control.Stops.Count > 0)
        {
            json.WriteList("stops", control.Stops, json.WriteReal);
        }

        if (control.Events.Count > 0)
        {
            json.WriteList("events", control.Events, crossing =>
            {
                json.WriteStartObject();
                json.WriteString("formula", ExpressionPrinter.ToProtocol(crossing.Formula, model));
                json.WriteNumber("direction", crossing.Direction);
                if (crossing.Set is { } set)
                {
                    json.WriteList("set", Print(set, model), json.WriteStringValue);
                }

                json.WriteEndObject();
            });
        }

        if (control.Record > 0)
        {
            json.WriteNumber("record", control.Record);
        }
    }

    private static string[] Print(IEnumerable<Expression> formulas, Model model) =>
        [.. formulas.Select(formula => ExpressionPrinter.ToProtocol(formula, model))];
}

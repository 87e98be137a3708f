using System.Text;
using PopVerify.Interop;
using PopVerify.Models;

namespace PopVerify.Tests.Property;

/// <summary>A model in one line, for tests: "x' = y; y' = -x".</summary>
internal static class WrittenModel
{
    public static Model Of(string equations, params double[] initial)
    {
        var sides = equations.Split(';').Select(equation => equation.Split("' =", StringSplitOptions.TrimEntries)).ToList();
        var parser = new ExpressionParser(sides.Select(side => side[0]), []);
        return new(
            "written",
            [.. sides.Zip(initial, (side, value) => new Quantity(side[0], value))],
            [],
            new(sides.Select(side => parser.Parse(side[1]))));
    }

    public static Model FromToml(string text) =>
        ModelFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "written.toml").Model;

    /// <summary>An event in one line: "x > 1" and "x = 0; y = -y".</summary>
    public static ModelEvent When(this Model model, string trigger, string assignments, string name = "the event")
    {
        var sides = assignments.Split(';').Select(assignment => assignment.Split(" = ", StringSplitOptions.TrimEntries));
        Assignment Read(string[] side) => new(((Variable)model.Formula(side[0])).Index, model.Formula(side[1]));
        return new(name, [.. sides.Select(Read)])
        {
            Trigger = model.Formula(trigger),
        };
    }

    public static Expression Formula(this Model model, string text) => ExpressionParser.For(model).Parse(text);

    public static Model With(this Model model, params ModelEvent[] events) => model with { Events = [.. events] };

    /// <summary>"trigger: assignments" for each event.</summary>
    public static Model WithEvents(this Model model, string events) => model.With(
    [
        .. events.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(text => text.Split(':'))
            .Select((parts, index) => model.When(parts[0], parts[1], $"event {index + 1}")),
    ]);

    public static Model WithHistory(this Model model, params string[] formulas) =>
        model with { History = [.. formulas.Select(formula => ExpressionParser.For(model).Parse(formula))] };
}

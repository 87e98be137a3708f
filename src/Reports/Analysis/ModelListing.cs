using PopVerify.Models;

namespace PopVerify.Reports;

/// <summary>A model's equations, definitions, series and events, a line for each.</summary>
internal static class ModelListing
{
    public static Block.Code Of(Model model)
    {
        string Print(Expression formula) => ExpressionPrinter.ToText(formula, model);
        string Describe(EventText happening)
        {
            var when = happening.When is { } condition ? $"when {condition}" : $"at t = {string.Join(", ", happening.At!)}";
            string Clause(string words, string? formula) => formula is null ? "" : $", {words} {formula}";
            string Value(EventText.Change set) => set.Scale is null ? set.Value : $"({set.Value})*({set.Scale})";
            var changes = happening.Set.Select(set => $"{model.Variables[set.Variable].Name} becomes {Value(set)}");
            return $"{happening.Name}, {when}{Clause("then every", happening.Every)}{Clause("until", happening.Until)}"
                + $"{Clause("after a delay of", happening.Delay)}: {string.Join(", ", changes)}";
        }

        string[] lines =
        [
            .. model.Variables.Zip(model.Field.Equations, (variable, rate) => $"{variable.Name}' = {Print(rate)}"),
            .. from definition in model.Definitions
               let formula = ExpressionPrinter.ToText(definition, model)
               where formula != definition.Name // A series is printed as its own name, and has its line below.
               select $"{definition.Name} = {formula}",
            .. from series in Formulas.BottomUp(model.Formulas).OfType<Lookup>().Select(lookup => lookup.Series).Distinct()
               select $"{series.Name} is a series of {Figures.Count(series.Times.Length, "point")}, "
                   + $"from t = {Figures.Exact(series.Times[0])} to {Figures.Exact(series.Times[^1])}",
            .. model.Events.Select(happening => Describe(EventText.From(happening, Print))),
        ];
        return new(string.Join('\n', lines));
    }
}

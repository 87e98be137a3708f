namespace PopVerify.Models;

/// <summary>The names under which a printer writes leaves, series and shared parts of formulas.</summary>
internal sealed class FormulaNames
{
    // A stored formula must stay within the parser's limits, even if each level adds two brackets and each name is long.
    private const int TallestPart = 45, LargestPart = 500;

    private readonly Dictionary<Expression, string> names = new() { [Expression.Time] = "t" };
    private readonly HashSet<string> taken = [];
    private readonly List<Definition> parts = [];
    private readonly Dictionary<TimeSeries, string> series = [];

    public IReadOnlyList<Definition> Parts => parts;

    public IReadOnlyDictionary<TimeSeries, string> Series => series;

    public string Pi => taken.Contains("pi") ? "\u03c0" : "pi";

    public string Not => taken.Contains("not") ? "!" : "not ";

    /// <summary>The protocol's names: y1..., p1... and, for these delayed values, d1...</summary>
    public static FormulaNames Numbered(ImmutableArray<Delayed> delays)
    {
        var result = new FormulaNames();
        foreach (var (index, delayed) in delays.Index())
        {
            result.names[delayed] = $"d{index + 1}";
        }

        return result;
    }

    public static FormulaNames Of(Model model)
    {
        var result = new FormulaNames();
        var definitions = model.Definitions.ToHashSet();
        foreach (var output in model.Outputs)
        {
            result.taken.Add(output.Name);

            // A definition that is only a number or another name would rename every use of that.
            if (output.Formula is Compound || !definitions.Contains(output))
            {
                result.names.TryAdd(output.Formula, FormulaLexer.Spelled(output.Name));
            }
        }

        return result;
    }

    /// <summary>The model's names, and a new one for each series and for each part that is too large to write in place.</summary>
    public static FormulaNames ForStorage(Model model)
    {
        var result = Of(model);
        List<Expression> all =
        [
            .. model.Formulas, .. model.History, .. model.Exact.Values,
            .. model.Invariants.Select(invariant => invariant.Formula),
            .. model.Parameters.Concat(model.Variables).Select(quantity => quantity.Formula).OfType<Expression>(),
        ];
        all.AddRange(Formulas.BottomUp(all).OfType<Delayed>().Select(delayed => delayed.Lag));
        Formulas.Fold<(int Size, int Height)>(all, (node, below) =>
        {
            if (node is Lookup lookup && !result.series.ContainsKey(lookup.Series))
            {
                result.series[lookup.Series] = result.Fresh($"{lookup.Series.Name}.data");
            }

            var size = 1 + node.Operands.Sum(operand => below(operand).Size);
            var height = 1 + node.Operands.Select(operand => below(operand).Height).DefaultIfEmpty().Max();
            if ((size > LargestPart || height > TallestPart) && !result.names.ContainsKey(node))
            {
                result.parts.Add(new(result.names[node] = result.Fresh($"part.{result.parts.Count + 1}"), node));
            }

            return result.names.ContainsKey(node) ? (1, 1) : (size, height);
        });
        return result;
    }

    /// <summary>Null for a formula that is written out.</summary>
    public string? Of(Expression formula) => names.GetValueOrDefault(formula) ?? formula switch
    {
        Variable variable => $"y{variable.Index + 1}",
        Parameter parameter => $"p{parameter.Index + 1}",
        _ => null,
    };

    public string Of(TimeSeries table) => series.GetValueOrDefault(table, table.Name);

    private string Fresh(string name)
    {
        while (!taken.Add(name))
        {
            name += "_";
        }

        return name;
    }
}

namespace PopVerify.Models;

/// <summary>The functions that a formula may call.</summary>
internal static class FormulaFunctions
{
    private static readonly Dictionary<string, Entry> All = Create();

    public static IEnumerable<string> Names => All.Keys;

    public static Entry? Find(string name) => All.GetValueOrDefault(name);

    private static Dictionary<string, Entry> Create()
    {
        static Entry Unary(Func<Expression, Expression> build) => new("x", arguments => build(arguments[0]));
        var all = Enum.GetValues<Function>().ToDictionary(
            function => function.ToString().ToLowerInvariant(), function => Unary(x => new Application(function, x)));
        all["ln"] = all["log"];
        all["log10"] = Unary(x => Expression.Log(x) / Expression.Log(10));
        all["pow"] = new("x, exponent", x => Expression.Pow(x[0], x[1])) { YieldsToVariable = true };
        (string Name, Entry Entry)[] switching =
        [
            ("if", new("condition, a, b", x => Switches.If(x[0], x[1], x[2])) { TakesCondition = true }),
            ("min", new("a, b", x => x.Aggregate(Switches.Min)) { TakesMore = true }),
            ("max", new("a, b", x => x.Aggregate(Switches.Max)) { TakesMore = true }),
            ("mod", new("a, b", x => Switches.Mod(x[0], x[1]))),
            ("floor", Unary(x => new Floor(x))),
            ("ceil", Unary(Switches.Ceil)),
            ("sign", Unary(Switches.Sign)),
        ];
        foreach (var (name, entry) in switching)
        {
            all[name] = entry with { YieldsToVariable = true };
        }

        (all["ifelse"], all["ceiling"]) = (all["if"], all["ceil"]);
        return all;
    }

    /// <param name="Usage">Its arguments, as a message shows them.</param>
    /// <param name="Build">Makes its formula.</param>
    public sealed record Entry(string Usage, Func<IReadOnlyList<Expression>, Expression> Build)
    {
        public int Arity => Usage.Count(character => character == ',') + 1;

        public bool TakesMore { get; init; }

        public bool TakesCondition { get; init; }

        /// <summary>
        /// Whether name(t - lag) is the past of a variable with this name. Otherwise that is refused as ambiguous.
        /// </summary>
        public bool YieldsToVariable { get; init; }
    }
}
